"""The one way from a host into the functions. It always answers with rows, and never raises."""

import logging
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from coordxl.errors import Faults, InputError, RangeError, each_fault
from coordxl_udfs import trace
from coordxl_udfs.cells import Grid
from coordxl_udfs.registry import FUNCTIONS

VALUE_ERROR, NUM_ERROR, NAME_ERROR = "#VALUE!", "#NUM!", "#NAME?"


class Answer(NamedTuple):
    """Rows of numbers and text, or the error value that the cell has to show."""

    rows: Grid
    error: str = ""


def dispatch(name: str, args: Sequence[Any]) -> Answer:
    """A wrong kind of input gives #VALUE!, and one out of range #NUM!. COORD_WHY tells the reason."""
    if name not in FUNCTIONS:
        return Answer([], NAME_ERROR)
    try:
        with trace.listening():  # a cell has no place for cautions: COORD_WHY shows them
            result = FUNCTIONS[name](*args)
    except (InputError, Faults) as error:
        return Answer([], NUM_ERROR if all(isinstance(f, RangeError) for f in each_fault(error)) else VALUE_ERROR)
    except Exception:
        logging.getLogger(__name__).exception("%s failed", name)
        return Answer([], VALUE_ERROR)
    rows = result if isinstance(result, list) else [[result]]
    rows = [[cell if isinstance(cell, str) else float(cell) for cell in row] for row in rows]
    if any(isinstance(cell, float) and not math.isfinite(cell) for row in rows for cell in row):
        return Answer([], NUM_ERROR)
    return Answer(rows)
