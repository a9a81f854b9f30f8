"""The repository as a whole: generated files, saved formats, and the wheel."""

import json
import os
import re
import subprocess
import sys
import zipfile
from io import BytesIO
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

from books import command, members, named, peek, result_content, template_content
from coordxl.studies import STUDIES
from coordxl_addin.sheets.layouts import LAYOUTS
from coordxl_addin.workbook.identity import FORMAT_VERSION
from coordxl_addin.workbook.template import template_workbook
from generate import ROOT, pages, study_files, validation_files

SAMPLES = Path(__file__).parent / "formats"
NUMBER = re.compile(rb"(?<=v>)-?\d[\d.eE+-]*(?=</)")
SHEETS = re.compile(r"xl/(worksheets/.*|charts/.*|workbook|sharedStrings)\.xml")


def words_and_numbers(file):
    """A workbook's text, and apart from it its stored numbers, whose last digits vary between machines."""
    text = b"".join(part for name, part in sorted(members(file).items()) if SHEETS.fullmatch(name))
    return NUMBER.sub(b"", text), [float(number) for number in NUMBER.findall(text)]


def assert_fresh(files):
    for path, content in files:
        advice = f"{path.name} is stale: run python tools/generate.py"
        if path.suffix == ".xlsx":
            (words, numbers), (new_words, new_numbers) = words_and_numbers(path), words_and_numbers(BytesIO(content))
            fresh = words == new_words and all(abs(a - b) < 1e-6 for a, b in zip(numbers, new_numbers, strict=True))
        else:
            fresh = path.read_text(encoding="utf-8") == content.decode()
        assert fresh, advice


def test_no_generated_page_is_stale():
    assert_fresh(pages())


def test_nor_is_the_validation(chapters):
    assert_fresh(validation_files(chapters))


@pytest.mark.parametrize("study", STUDIES)
def test_nor_are_a_studys_workbooks(study):
    assert_fresh(
        study_files(study, template_workbook(LAYOUTS[study], {}), template_content(study), result_content(study))
    )


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_the_templates_of_each_format_version_still_give_what_they_gave(version, tmp_path):
    folder = SAMPLES / str(version)
    recorded = json.loads((folder / "results.json").read_text(encoding="utf-8"))
    assert command("run", *(folder / f"{study}.xlsx" for study in recorded), "-o", tmp_path, "-j", 1).exit_code == 0
    for study, figures in recorded.items():
        book = peek(tmp_path / f"{study}.result.xlsx")
        assert {name: named(book, name).value for name in figures} == pytest.approx(figures, abs=1e-6)
    (saved,) = folder.glob("*.result.xlsx")
    assert set(peek(saved).defined_names) <= set(peek(tmp_path / saved.name).defined_names)


def test_the_wheel_holds_all_that_the_commands_need_outside_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")

    def python(*arguments):
        env = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
        return subprocess.check_output([sys.executable, *arguments], cwd=tmp_path, env=env, text=True)

    assert python("-c", "import coordxl; print(coordxl.__file__)").startswith(str(tmp_path))
    for arguments in (["new", "ap28-transmit", "a.xlsx"], ["run", "a.xlsx"], ["addin", "build"]):
        assert "Wrote" in python("-m", "coordxl_addin", *arguments)
