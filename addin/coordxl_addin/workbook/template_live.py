"""The part of a template that follows its inputs while the add-in is loaded: the contour, its chart and a status."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from coordxl.fields import Choice, Table
from coordxl_addin.workbook import identity
from coordxl_addin.workbook.book import Book, Col, Sheet, Value
from coordxl_addin.workbook.layout import CONTOUR, Layout
from coordxl_addin.workbook.polar import Curve, place_chart, polar_chart
from coordxl_udfs.registry import FUNCTIONS

LIVE_ROWS = 360
NO_ADDIN = (
    "Fill in the yellow cells, save, and run:  coordxl run THIS_FILE.xlsx    "
    "To see results here as you type, install the add-in:  coordxl addin install"
)
TOO_MANY = f"More than {LIVE_ROWS} azimuths are too many to show here. Save, and use coordxl run."
GREATEST = f'IF(COUNT([{CONTOUR}.distance_km])=0,"",MAX([{CONTOUR}.distance_km]))'


def _arguments(layout: Layout[Any]) -> str:
    """The arguments of COORD_CONTOUR. A table that the study lacks is an empty text, as Calc reads a gap as 0."""
    tables = {field.name for field in layout.study.fields if isinstance(field.kind, Table)}
    rest = [field.name if field.name in tables else '""' for field in FUNCTIONS["COORD_CONTOUR"].fields[2:]]
    while rest[-1] == '""':
        rest.pop()
    return ",".join([identity.STUDY, "coordxl_inputs", *rest])


def status_formula(layout: Layout[Any]) -> str:
    why = f'COORD_WHY("COORD_CONTOUR",{_arguments(layout)})'
    return f'IF(ISERROR(COORD_VERSION()),"{NO_ADDIN}",IF(coordxl_too_many,"{TOO_MANY}",{why}))'


def write_contour(book: Book, layout: Layout[Any]) -> None:
    outputs = layout.study.outputs
    sheet = book.sheet(
        "Contour", "Contour", "Live while the add-in is loaded. For a workbook to file, use coordxl run."
    )
    sheet.xlsx.set_portrait()
    chart_row = sheet.row
    sheet.row += 1

    def shown(key: str) -> Any:
        return lambda index: f'IF(AND(ISNUMBER([raw.{key}@{index}]),NOT(coordxl_too_many)),[raw.{key}@{index}],"")'

    columns = [
        Col(output.name, f"{output.label} ({output.unit})", [None] * LIVE_ROWS, shown(output.name), number="0.0")
        for output in outputs
    ]
    first = sheet.table(CONTOUR, columns)
    sheet.name("contour", first, 0, first + LIVE_ROWS - 1, len(outputs) - 1)
    nothing = np.zeros(LIVE_ROWS)
    chart = polar_chart(book, CONTOUR, nothing, [Curve(key, label, nothing) for key, label in layout.curves.items()])
    sheet.row = chart_row
    place_chart(sheet, chart, "Polar chart of the contours; the figures are below")


def write_link(book: Book, layout: Layout[Any], printed: Sequence[Sequence[Value]]) -> None:
    """The hidden sheet: what the workbook is, the drop-downs' options, the call to the add-in, the table's copy."""
    study = layout.study
    sheet = book.sheet("Link", "What coordxl reads and computes. Do not edit.")
    sheet.xlsx.hide()
    for name, value in (
        (identity.STUDY, study.name),
        (identity.KIND, identity.TEMPLATE),
        (identity.FORMAT, identity.FORMAT_VERSION),
    ):
        _named(sheet, name, value)
    _named(sheet, "coordxl_too_many", 0, f"1*ISNUMBER([raw.azimuth_deg@{LIVE_ROWS}])")

    first = sheet.row
    for field in study.fields:
        if not isinstance(field.kind, Table):
            # A logical value goes as its name: inside a range, Calc would pass it as 0 or 1.
            given = f'IF(ISBLANK({field.name}),"",IF(ISLOGICAL({field.name}),"a logical value",{field.name}))'
            sheet.put(sheet.row, 0, field.name)
            sheet.put(sheet.row, 1, None, "", given)
            sheet.row += 1
    sheet.name("coordxl_inputs", first, 0, sheet.row - 1, 1)

    choices = [field for field in study.fields if isinstance(field.kind, Choice)]
    for field in choices:
        options = getattr(field.kind, "options", ())
        first = sheet.table(f"{field.name}_options", [Col("option", field.name, options)])
        sheet.name(f"{field.name}_options", first, 0, sheet.row - 1, 0)

    if printed:
        sheet.name(identity.TABLE_COPY, sheet.row, 0, sheet.row + len(printed) - 1, len(printed[0]) - 1)
    for values in printed:
        for column, cell in enumerate(values):
            sheet.put(sheet.row, column, cell)
        sheet.row += 1

    first = sheet.table("raw", [Col(output.name, output.name, [None] * (LIVE_ROWS + 1)) for output in study.outputs])
    call = f"{{=COORD_CONTOUR({_arguments(layout)})}}"
    sheet.xlsx.write_array_formula(first - 1, 0, sheet.row - 1, len(study.outputs) - 1, call, None, "")


def _named(sheet: Sheet, name: str, value: Value, formula: str | None = None) -> None:
    sheet.put(sheet.row, 0, name)
    sheet.put(sheet.row, 1, value, "", formula, name=name)
    sheet.row += 1
