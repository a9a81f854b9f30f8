"""The validation page, in Markdown."""

from collections.abc import Iterable, Iterator, Sequence

from coordxl.confidence import MEANINGS
from coordxl_addin.validation.figures import INTRODUCTION, Chapter, Comparison

FOLDED_ABOVE = 12  # rows
HEAD = f"""# Validation

<!-- Written by coordxl validate. -->

`coordxl validate` computes these figures afresh on your machine, and writes this page and a workbook of the same.
{INTRODUCTION}
"""


def validation_page(chapters: Sequence[Chapter]) -> str:
    overview = [
        (chapter.name, one.title, one.basis, len(one.rows), _span(one), _tolerance(one), _verdict(one))
        for chapter in chapters
        for one in chapter.comparisons
    ]
    lines = [
        HEAD,
        *_table(("Method", "Comparison", "Reference", "Figures", "Difference", "Allowed", "Verdict"), overview),
    ]
    lines += _table(("Mark", "Meaning"), [(mark, meaning) for mark, meaning in MEANINGS.items() if mark.weak])
    for chapter in chapters:
        lines += _chapter(chapter)
    return "\n".join(lines)


def _chapter(chapter: Chapter) -> Iterator[str]:
    yield f"## {chapter.name}\n"
    if chapter.gaps:
        yield from ("### Known gaps\n", *(f"- {gap}" for gap in chapter.gaps), "")
    for one in chapter.comparisons:
        yield f"### {one.title}\n\n" + f"Source: {one.source}. {one.note}".strip() + "\n"
        unit = f" ({one.unit})" * bool(one.unit)
        rows = [
            (row.case, _figure(one, row.reference), _figure(one, float(row.ours)), _signed(one, one.difference(row)))
            for row in one.rows
        ]
        yield from _folded(
            ("Case", f"Reference{unit}", f"Ours{unit}", "Difference" + (_unit(one) and f" ({_unit(one)})")), rows
        )
    if chapter.weak:
        yield "### Values that rest on a damaged or unverified source\n"
        weak = [(what, value if isinstance(value, str) else f"{value:g}", *rest) for what, value, *rest in chapter.weak]
        yield from _folded(("What", "Value", "Mark", "Source"), weak)


def _unit(one: Comparison) -> str:
    return "%" if one.relative else one.unit


def _figure(one: Comparison, value: float) -> str:
    return f"{value:.5g}" if one.relative else f"{value:z.{one.decimals}f}"


def _signed(one: Comparison, difference: float) -> str:
    return f"{difference * (100 if one.relative else 1):+z.{one.decimals}f}"


def _span(one: Comparison) -> str:
    ends = dict.fromkeys(_signed(one, end(one.differences)) for end in (min, max))
    return f"{' to '.join(ends)} {_unit(one)}".strip()


def _tolerance(one: Comparison) -> str:
    return "" if one.tolerance is None else f"{one.tolerance * (100 if one.relative else 1):g} {_unit(one)}".strip()


def _verdict(one: Comparison) -> str:
    return one.verdict if one.tolerance is not None and not one.fails else f"**{one.verdict}**"


def _folded(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> list[str]:
    table = _table(headings, rows)
    if len(rows) <= FOLDED_ABOVE:
        return table
    return [f"<details><summary>{len(rows)} rows</summary>\n", *table, "</details>\n"]


def _table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> list[str]:
    lines = ["| " + " | ".join(str(cell).replace("|", "\\|") for cell in row) + " |" for row in (headings, *rows)]
    return [lines[0], "|---" * len(headings) + "|", *lines[1:], ""]
