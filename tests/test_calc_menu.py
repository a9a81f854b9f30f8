"""The coordxl menu in a real LibreOffice."""

from pathlib import Path

import openpyxl
import psutil
import pytest
import xlsxwriter

from books import example, named, stored, write_template
from waiting import LONG, all_end, until


@pytest.fixture
def office(calc):
    yield calc
    calc.close_all()


def newly_opened(office, *titles):
    """Choose a menu entry, wait for the workbook that it opens, and turn to that."""
    before = office.opened()
    office.choose(*titles)
    (path,) = until(lambda: set(office.opened()) - set(before))
    office.turn_to(path)
    return Path(path)


def bar_with(office, words):
    return until(lambda: next((text for text in office.bars() if words in text), None))


def test_new_study_then_run_with_an_unsaved_input_then_verify(office, tmp_path):
    office.open(write_template(tmp_path / "any.xlsx", "ap28-receive"), False)
    template = newly_opened(office, "New study", "ap28-transmit")
    assert (template.parent, office.value("status")[:2]) == (office.folder / "documents" / "coordxl", "OK")
    before = template.read_bytes()
    office.set("power_dbw", 35)
    result = newly_opened(office, "Run")
    assert (result, template.read_bytes()) == (template.with_suffix(".result.xlsx"), before)
    found_km = named(openpyxl.load_workbook(result, data_only=True), "greatest_km").value
    assert found_km == pytest.approx(example("ap28-transmit", power_dbw=35).distance_km.max())
    office.choose("Verify")
    assert "AGREES" in bar_with(office, "signature")
    office.turn_to(template)
    assert office.modified()
    assert newly_opened(office, "Run").name == "ap28-transmit.result-2.xlsx"  # the first is still open


def test_a_long_run_shows_progress_leaves_calc_usable_and_is_cancelled(office, tmp_path):
    def percent():
        return int(bar_with(office, "Stepping through time").split(": ")[2].partition("%")[0])

    office.open(write_template(tmp_path / "año 1.xlsx", "sf1485-transmit", **LONG), False)
    office.recalculate()
    assert "press Run" in office.value("status")
    office.choose("Run")
    first = percent()
    until(lambda: percent() > first)
    office.set("Inputs!H1", "=NOISE_TEMP(35;45)")
    assert office.value("Inputs!H1") == 80
    below = psutil.Process(office.driver.pid).children(recursive=True)
    (job,) = [process for process in below if "coordxl_addin.buttons.job_process" in process.cmdline()]
    computing = [job, *job.children()]
    office.choose("Cancel")
    assert [bar_with(office, "Cancelled")] == office.bars()
    assert all_end(computing)
    assert [file.name for file in tmp_path.glob("[!.]*")] == ["año 1.xlsx"]


def test_explain_this_cell(office, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "cells.xlsx") as book:
        sheet = book.add_worksheet("S")
        sheet.write_column("A1", ["=COORD_DISTANCE(180,B1,0.01)", "=2*NOISE_TEMP(35,45)", "=NOISE_TEMP(A2,1)", "=1+1"])
        sheet.write("B1", 6175)
        sheet.write_array_formula("C1:D3", '{=COORD_HELP("NO_SUCH")}')
    office.open(tmp_path / "cells.xlsx", False)
    for address, said in (("S!A1", "freq_ghz is 6175"), ("S!D2", "function is 'NO_SUCH'"), ("S!A4", "calls no")):
        office.select(address)
        office.choose("Explain")
        assert said in office.bars()[0]
    office.select("S!A2")
    rows = stored(newly_opened(office, "Explain"))["Steps"]
    assert [row[1] for row in rows if row[0] == "Result"] == [80]
    office.turn_to(tmp_path / "cells.xlsx")
    assert not office.modified()


def test_self_test_passes_at_a_click(office, tmp_path):
    office.open(write_template(tmp_path / "any.xlsx", "ap28-receive"), False)
    newly_opened(office, "Self-test")
    assert office.value("verdict") == "PASS"


def test_a_formula_cannot_press_a_button(office, tmp_path):
    office.open(write_template(tmp_path / "received.xlsx", "ap28-receive"), False)
    office.set("Inputs!H1", '=CoordxlCall("press";{"help";"";"";""})')
    assert (office.value("Inputs!H1"), office.opened()) == ("#NAME?", [str(tmp_path / "received.xlsx")])
