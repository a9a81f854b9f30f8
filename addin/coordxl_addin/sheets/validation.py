"""The validation workbook. Differences and verdicts are formulas, so a reader may type in a reference of their own."""

from collections.abc import Sequence
from typing import Any

import coordxl
from coordxl.confidence import MEANINGS
from coordxl_addin.validation.figures import INTRODUCTION, Chapter, Comparison
from coordxl_addin.workbook.book import Book, Col, Sheet


def validation_workbook(chapters: Sequence[Chapter]) -> bytes:
    book = Book("Validation")
    listed = [(chapter.name, one) for chapter in chapters for one in chapter.comparisons]
    _write_overview(book, listed)
    _write_figures(book, listed)
    gaps = book.sheet("Known gaps", "Known gaps", widths=(110,))
    for chapter in filter(lambda chapter: chapter.gaps, chapters):
        gaps.heading(chapter.name)
        for gap in chapter.gaps:
            gaps.paragraph(gap)
    meanings = " ".join(f"{mark}: {meaning}." for mark, meaning in MEANINGS.items() if mark.weak)
    widths = {"Method": 18, "What": 60, "Value": 30, "Mark": 13, "Source": 60}
    weak = book.sheet("Unverified", "Values that rest on a damaged or unverified source", meanings, [*widths.values()])
    _text_table(weak, widths, [(chapter.name, *one) for chapter in chapters for one in chapter.weak])
    return book.finish()


def _text_table(sheet: Sheet, widths: dict[str, int], rows: Sequence[Sequence[Any]], more: Sequence[Col] = ()) -> int:
    columns = [
        Col(heading, heading, [row[place] for row in rows], number="General", style="left wrap", width=width)
        for place, (heading, width) in enumerate(widths.items())
    ]
    first = sheet.table(sheet.xlsx.name, [*columns, *more], freeze=True)
    for number, row in enumerate(rows, first):
        sheet.fit(number, *zip(map(str, row), widths.values(), strict=True))
    return first


def _scale(one: Comparison) -> int:
    return 100 if one.relative else 1


def _write_overview(book: Book, listed: Sequence[tuple[str, Comparison]]) -> None:
    widths = {"Method": 18, "Comparison": 46, "Source": 56, "Reference": 16}
    title = f"Validation of coordxl {coordxl.__version__}"
    sheet = book.sheet("Overview", title, INTRODUCTION, [*widths.values(), *[Col.width] * 6])
    ones = [one for _, one in listed]

    def extreme(key: str, heading: str, pick: Any) -> Col:
        values = [_scale(one) * pick(one.differences) for one in ones]
        return Col(
            key, heading, values, lambda at: f"{pick.__name__.upper()}([figures{at}.difference])", number="0.0000"
        )

    verdict = 'IF(ISBLANK([allowed]),"known gap",IF(MAX(-[least],[greatest])<=[allowed],"agrees","FAILS"))'
    more = [
        Col("count", "Figures", [len(one.rows) for one in ones], number="0"),
        extreme("least", "Least difference", min),
        extreme("greatest", "Greatest difference", max),
        Col("allowed", "Allowed", [one.tolerance and _scale(one) * one.tolerance for one in ones], number="General"),
        Col("unit", "Unit", ["%" if one.relative else one.unit for one in ones]),
        Col("verdict", "Verdict", [one.verdict for one in ones], verdict),
    ]
    first = _text_table(sheet, widths, [(name, one.title, one.source, one.basis) for name, one in listed], more)
    for word, style in (("agrees", "good"), ("known gap", "amber"), ("FAILS", "red")):
        sheet.highlight((first, 9, sheet.row - 1, 9), f'=$J{first + 1}="{word}"', style)


def _write_figures(book: Book, listed: Sequence[tuple[str, Comparison]]) -> None:
    sheet = book.sheet("Figures", "Every figure", widths=(70, 17, 17, 17))
    sheet.xlsx.set_portrait()
    for index, (name, one) in enumerate(listed):
        sheet.heading(f"{name}: {one.title}")
        sheet.paragraph(f"Source: {one.source}. {one.note}", "note top")
        unit, fixed = f" ({one.unit})" * bool(one.unit), "0." + "0" * one.decimals
        number, formula = fixed, "[ours]-[reference]"
        if one.relative:
            small = any(abs(row.reference) < 0.1 for row in one.rows)
            number, formula = "0.0000E+00" if small else "0.0000", "100*([ours]/[reference]-1)"
        differences = [_scale(one) * difference for difference in one.differences]
        columns = [
            Col("case", "Case", [row.case for row in one.rows], style="left"),
            Col("reference", f"Reference{unit}", [row.reference for row in one.rows], number=number, width=17),
            Col("ours", f"Ours{unit}", [row.ours for row in one.rows], number=number, style="data", width=17),
            Col(
                "difference", "Difference" + (" (%)" if one.relative else unit), differences, formula, "", fixed, "", 17
            ),
        ]
        sheet.table(f"figures{index}", columns)
