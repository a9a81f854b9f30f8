"""Write the generated files: templates/, workbooks/ and four pages of docs/. A test fails when one is stale."""

import re
from collections.abc import Iterator
from pathlib import Path

from coordxl.ap7.readings import READINGS
from coordxl.corrections.page import corrections_page
from coordxl_addin.files import write_atomically
from coordxl_addin.hosts.selftest.workbook import selftest_workbook
from coordxl_addin.sheets.layouts import LAYOUTS
from coordxl_addin.sheets.validation import validation_workbook
from coordxl_addin.validation.figures import Chapter, chapters
from coordxl_addin.validation.page import validation_page
from coordxl_addin.workbook.result import result_workbook
from coordxl_addin.workbook.template import template_workbook
from coordxl_udfs.registry import FUNCTIONS, describe

Files = Iterator[tuple[Path, bytes]]
ROOT = Path(__file__).parents[1]
REFERENCE_HEAD = """# Worksheet functions

<!-- Written by tools/generate.py from the functions' own declarations. -->

How cells are read, and what the errors mean, is in [add-ins.md](add-ins.md#cells). In Python, import the same names
from `coordxl_udfs`.
"""
READINGS_HEAD = """# Readings of Appendix 7

<!-- Written by tools/generate.py from coordxl.ap7.readings. -->

Where the text is ambiguous, coordxl takes these readings. They are not regulation. A result's summary names those that
touch it, and so does `COORD_WHY` for a cell.

| Name | Reading |
|---|---|
"""


def function_reference() -> str:
    lines = [REFERENCE_HEAD, "| Function | Gives |", "|---|---|"]
    lines += [f"| [{name}](#{name.lower()}) | {FUNCTIONS[name].summary} |" for name in sorted(FUNCTIONS)]
    for name, function in sorted(FUNCTIONS.items()):
        fields = [field for field in function.fields if not re.fullmatch(r"(arg|name|table)(?!1$)\d+", field.name)]
        usage = function.usage
        if len(fields) < len(function.fields):
            usage = usage[: usage.index(f"[{function.fields[len(fields)].name}]")] + "...)"
        source = f" Source: {function.source}." * bool(function.source)
        lines += ["", f"## {name}", "", f"    {usage}", "", f"{function.summary} {function.details}".strip()]
        lines += ["", f"Returns {function.returns}.{source}", ""]
        lines += [f"- `{field.name}`. {describe(field)}" for field in fields]
    return "\n".join(lines).replace("\n\n\n", "\n\n").rstrip() + "\n"


def readings_page() -> str:
    return READINGS_HEAD + "".join(f"| {key} | {text[0].upper()}{text[1:]} |\n" for key, text in READINGS.items())


def pages() -> Files:
    yield ROOT / "docs" / "functions.md", function_reference().encode()
    yield ROOT / "docs" / "appendix7-readings.md", readings_page().encode()
    yield ROOT / "docs" / "corrections.md", corrections_page().encode()
    yield ROOT / "workbooks" / "self-test.xlsx", selftest_workbook()


def validation_files(done: list[Chapter]) -> Files:
    yield ROOT / "docs" / "validation.md", validation_page(done).encode()
    yield ROOT / "workbooks" / "validation.xlsx", validation_workbook(done)


def study_files(name: str, blank: bytes, filled: bytes, result: bytes) -> Files:
    yield ROOT / "templates" / f"{name}.xlsx", blank
    yield ROOT / "workbooks" / f"{name}.xlsx", filled
    yield ROOT / "workbooks" / f"{name}.result.xlsx", result


def generated() -> Files:
    yield from pages()
    yield from validation_files(chapters())
    for name, layout in LAYOUTS.items():
        example = layout.study.example
        result = result_workbook(layout, layout.study.run(**example)).content
        yield from study_files(name, template_workbook(layout, {}), template_workbook(layout, example), result)


if __name__ == "__main__":
    for path, content in generated():
        write_atomically(path, content)
        print(path.relative_to(ROOT))
