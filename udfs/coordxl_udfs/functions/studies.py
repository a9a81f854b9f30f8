"""Whole contours in cells. The studies are imported when first asked for, to keep the add-in's start quick."""

from functools import lru_cache
from itertools import zip_longest
from typing import Annotated, Any

from coordxl.errors import InputError
from coordxl.fields import Choice, Field, Kind, Text
from coordxl.study import Study
from coordxl_udfs.cells import Grid, is_blank, read_cell, read_study
from coordxl_udfs.registry import worksheet_function
from coordxl_udfs.trace import caution


@worksheet_function("a table", broadcasts=False)
def COORD_CONTOUR(
    study: Annotated[str, Text("Study", help='As for `coordxl new`, such as "ap7-transmit".')],
    inputs: Annotated[Grid, Kind("Inputs", help="Rows of name | value, with the names that the template shows.")],
    horizon: Annotated[Grid, Kind("Horizon and zones", help="Rows of azimuth_deg | horizon_deg | zones.")],
    pattern_table: Annotated[Grid | None, Kind("Antenna pattern", help="Rows of off_axis_deg | gain_dbi.")] = None,
    shells: Annotated[Grid | None, Kind("Further shells", help="As on the template's sheet Shells.")] = None,
    gain_table: Annotated[
        Grid | None, Kind("Supplied gains", help="Rows of azimuth_deg | gain_dbi | probability.")
    ] = None,
) -> Grid:
    """A study's whole contour, as `coordxl run` computes it. The templates draw their live chart from it.

    A header row, then a row for each azimuth. A column that does not apply to the options chosen is empty.
    """
    if len(inputs[0]) != 2:
        raise InputError("inputs", inputs, "two columns: name | value")
    tables = {"horizon": horizon, "pattern_table": pattern_table, "shells": shells, "gain_table": gain_table}
    grids = {name: grid for name, grid in tables.items() if grid}
    for row, (name, cell) in enumerate(inputs):
        if (is_blank(name) and is_blank(cell)) or (row == 0 and str(name).lower() in ("name", "input", "parameter")):
            continue
        if str(name).strip().lower() in grids:
            raise InputError("inputs", name, "each name once", (row, 0))
        grids[str(name).strip().lower()] = [[cell]]
    rows, cautions = _computed(study, read_study(_study(study), grids))
    caution(cautions)
    return [list(row) for row in rows]


def _study(name: str) -> Study[Any, Any]:
    from coordxl.studies import STUDIES

    return STUDIES[read_cell(Field("study", Choice("Study", tuple(STUDIES))), name)]


@lru_cache(maxsize=4)  # a template asks twice: for the contour, and through COORD_WHY for its warnings
def _computed(name: str, inputs: object) -> tuple[Grid, list[str]]:
    study = _study(name)
    result = study.compute(inputs)
    arrays = [output.values(result) for output in study.outputs]
    columns: Grid = [[] if values is None else values.tolist() for values in arrays]
    rows = [list(row) for row in zip_longest(*columns, fillvalue="")]
    return [[output.name for output in study.outputs], *rows], study.cautions(result)
