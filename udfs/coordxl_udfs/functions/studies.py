"""The regulation's tables, and whole contours, in cells."""

from functools import lru_cache
from itertools import zip_longest
from typing import Annotated

from coordxl.ap28 import tables
from coordxl.ap28.inputs import MODULATION
from coordxl.errors import InputError
from coordxl.fields import Choice, Field, Kind, Number, Text
from coordxl.regulation import Column
from coordxl.studies import STUDIES
from coordxl_udfs.cells import Grid, is_blank, read_cell, read_study
from coordxl_udfs.registry import worksheet_function
from coordxl_udfs.trace import caution, step

CUADRO = Choice("Table", ("I", "II"), aliases={"TRANSMIT": "I", "RECEIVE": "II", "CUADROI": "I", "CUADROII": "II"})


def _column(table: str, band: str, modulation: str | None) -> Column:
    """The column for a band's name, or for a frequency that lies in only one band."""
    names = tables.bands(table)[:-1]
    try:
        freq_ghz = read_cell(Field("band", Number("Frequency", "GHz", 0, 1e12)), band)
    except InputError:
        return tables.column_for(table, read_cell(Field("band", Choice("Band", names)), band), modulation)
    holding = dict.fromkeys(
        column.band
        for column in tables.columns(table)[:-1]
        if any(low <= freq_ghz <= high for low, high in column.ranges_ghz)
    )
    if len(holding) != 1:
        allowed = f"a frequency in GHz inside just one band, or {Choice('Band', tuple(holding) or names).allowed}"
        raise InputError("band", freq_ghz, allowed)
    return tables.column_for(table, next(iter(holding)), modulation)


@worksheet_function("a table, or one number", "Appendix 28 Cuadros I and II", broadcasts=False)
def AP28_TABLE(
    table: Annotated[str, CUADRO],
    band: Annotated[str, Text("Band", help='A frequency in GHz, or a name such as "3.4-4.2 GHz".')],
    modulation: Annotated[str | None, MODULATION] = None,
    parameter: Annotated[str | None, Text("Parameter", help='A name from the table, such as "pr_dbw".')] = None,
) -> Grid | float:
    """A band's column of Cuadro I (transmitting) or II (receiving, a reconstruction).

    Rows of parameter | value | confidence | source; with a parameter, that value alone.
    """
    column = _column(table, band, modulation)
    if parameter is None:
        rows = [[name, entry.value, str(entry.mark), entry.source] for name, entry in column.entries.items()]
        return [["parameter", "value", "confidence", "source"], *rows]
    name = read_cell(Field("parameter", Choice("Parameter", tuple(column.entries))), parameter)
    entry = column.entries[name]
    step(name, entry.value, source=f"{column.title}: {entry.source}", mark=entry.mark)
    return entry.value


@worksheet_function("a table", "Appendix 28", broadcasts=False)
def COORD_CONTOUR(
    study: Annotated[str, Choice("Study", tuple(STUDIES))],
    inputs: Annotated[Grid, Kind("Inputs", help="Rows of name | value, with the names that the template shows.")],
    horizon: Annotated[Grid, Kind("Horizon and zones", help="Rows of azimuth_deg | horizon_deg | zones.")],
    pattern_table: Annotated[Grid | None, Kind("Antenna pattern", help="Rows of off_axis_deg | gain_dbi.")] = None,
) -> Grid:
    """A study's whole contour, as `coordxl run` computes it. The templates draw their live chart from it.

    A header row, then for each azimuth the horizon gain, required loss, both modes, the coordination distance and
    the auxiliary contours.
    """
    if len(inputs[0]) != 2:
        raise InputError("inputs", inputs, "two columns: name | value")
    grids = {"horizon": horizon, "pattern_table": pattern_table or [[None]]}
    for row, (name, cell) in enumerate(inputs):
        if (is_blank(name) and is_blank(cell)) or (row == 0 and str(name).lower() in ("name", "input", "parameter")):
            continue
        if str(name).strip().lower() in grids:
            raise InputError("inputs", name, "each name once", (row, 0))
        grids[str(name).strip().lower()] = [[cell]]
    rows, cautions = _computed(study, read_study(STUDIES[study], grids))
    caution(cautions)
    return [list(row) for row in rows]


@lru_cache(maxsize=4)  # a template asks twice: for the contour, and through COORD_WHY for its warnings
def _computed(name: str, inputs: object) -> tuple[Grid, list[str]]:
    study = STUDIES[name]
    result = study.compute(inputs)
    arrays = [output.values(result) for output in study.outputs]
    columns: Grid = [[] if values is None else values.tolist() for values in arrays]
    rows = [list(row) for row in zip_longest(*columns, fillvalue="")]
    return [[output.name for output in study.outputs], *rows], study.cautions(result)
