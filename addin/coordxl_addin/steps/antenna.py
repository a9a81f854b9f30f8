"""An earth station's antenna pattern as formulas."""

from typing import Any

from coordxl.antennas import FAR_DEG, LIGHT_M_GHZ, SOURCES, Pattern, ReferencePattern, TablePattern
from coordxl.arrays import Array
from coordxl_addin.steps import lookup
from coordxl_addin.workbook.book import Book, Col, Sheet
from coordxl_addin.workbook.layout import Audit

_PLATEAU, _PLATEAU_END = "2+15*LOG10(wavelengths)", "15.85*wavelengths^(-0.6)"
# For each reference pattern: the end of the plateau, the plateau, the side-lobe law at 1 degree, and the floor.
_SHAPES = {
    "AP28": (
        f"IF(wavelengths<100,100/wavelengths,{_PLATEAU_END})",
        _PLATEAU,
        "IF(wavelengths<100,52-10*LOG10(wavelengths),32)",
        "IF(wavelengths<100,10-10*LOG10(wavelengths),-10)",
    ),
    "S465": (
        f"IF(wavelengths<50,MAX(2,114*wavelengths^(-1.09)),IF(wavelengths<100,100/wavelengths,{_PLATEAU_END}))",
        f"IF(wavelengths<100,32-25*LOG10(plateau_end_deg),{_PLATEAU})",
        "32",
        "-10",
    ),
    "SF1485": (_PLATEAU_END, _PLATEAU, "29", "-10"),
}


def write_pattern(sheet: Sheet, pattern: Pattern, inputs: Any, audit: Audit) -> None:
    """The constants of a reference pattern as steps, or the user's table in order on a sheet of its own."""
    if isinstance(pattern, TablePattern):
        _write_sorted_table(sheet.book, pattern)
        return
    source, mark = SOURCES[pattern.name]
    sheet.heading(f"Antenna pattern: {source}")
    size = "10^((max_gain_dbi-7.7)/20)" if inputs.diameter_m is None else f"diameter_m*freq_ghz/{LIGHT_M_GHZ}"
    plateau_end, plateau, side_lobe, far = _SHAPES[pattern.name]
    for name, label, formula, unit in (
        ("wavelengths", "Diameter in wavelengths, D/λ", size, ""),
        ("plateau_end_deg", "End of the plateau, φr", plateau_end, "deg"),
        ("plateau_dbi", "Plateau G1", plateau, "dBi"),
        ("main_lobe_deg", "End of the main lobe, φm", "20/wavelengths*SQRT(max_gain_dbi-plateau_dbi)", "deg"),
        ("side_lobe_dbi", "Side-lobe law at 1 deg", side_lobe, "dBi"),
        ("far_dbi", "Gain far from the axis", far, "dBi"),
    ):
        sheet.step(name, label, formula, getattr(pattern, name), unit, f"pattern {pattern.name}", mark)
    audit.ranges["max_gain_dbi"] = (15, 90)
    if inputs.diameter_m is not None:
        audit.guards["the gain suits the diameter"] = "ABS(20*LOG10(PI()*wavelengths)-5-max_gain_dbi)<=5"


def _write_sorted_table(book: Book, pattern: TablePattern) -> None:
    sheet = book.sheet("Antenna", "The user's antenna pattern, in order of angle")
    last = len(pattern.table_dbi) - 1
    sheet.table(
        "antenna",
        [
            Col("angle", "Off-axis angle (deg)", pattern.off_axis_deg),
            Col("gain", "Gain (dBi)", pattern.table_dbi),
            Col(
                "envelope",
                "Greatest here or beyond (dBi)",
                pattern.envelope_dbi,
                lambda index: "MAX([gain],[envelope+1])" if index < last else "[gain]",
            ),
        ],
        freeze=True,
    )


def gain_columns(pattern: Pattern, key: str, angle_key: str, angle_deg: Array, heading: str) -> list[Col]:
    """The pattern's gain at the angles in another column of the same table."""
    angle, gain_dbi = f"[{angle_key}]", pattern.gain_dbi(angle_deg)
    if isinstance(pattern, ReferencePattern):
        formula = (
            f"IF({angle}<main_lobe_deg,max_gain_dbi-0.0025*(wavelengths*{angle})^2,IF({angle}<plateau_end_deg,"
            f"plateau_dbi,IF({angle}<{FAR_DEG:g},side_lobe_dbi-25*LOG10({angle}),far_dbi)))"
        )
        return [Col(key, heading, gain_dbi, formula, f"pattern {pattern.name}")]
    rows = lookup.row_value(angle_deg, pattern.off_axis_deg)
    formula = lookup.interpolated(angle, "[antenna.angle]", "[antenna.gain]", f"[{key}_row]")
    return [
        Col(
            f"{key}_row", "Row of the pattern", rows, lookup.row_formula(angle, "[antenna.angle]"), "sheet Antenna", "0"
        ),
        Col(key, heading, gain_dbi, formula, "interpolated"),
    ]


def greatest_formula(pattern: Pattern, key: str) -> str:
    """The greatest gain at or beyond the angle of the column `key` that `gain_columns` made."""
    beyond = "far_dbi" if isinstance(pattern, ReferencePattern) else f"INDEX([antenna.envelope],[{key}_row]+1)"
    return f"MAX([{key}],{beyond})"
