"""`coordxl new` and `coordxl run`, with templates filled in well and badly."""

import datetime
import os
import zipfile

import openpyxl
import pytest

from books import address, command, example, named, peek, write_template
from coordxl.readers import xlsx
from coordxl.studies import STUDIES
from coordxl.zones import Segment
from coordxl_addin.workbook.reader import read_template


@pytest.fixture(scope="module")
def content(tmp_path_factory):
    return write_template(tmp_path_factory.mktemp("template") / "station.xlsx", "ap28-transmit").read_bytes()


@pytest.fixture
def template(content, tmp_path):
    (tmp_path / "station.xlsx").write_bytes(content)
    return tmp_path / "station.xlsx"


def greatest_km(path):
    return named(peek(path), "greatest_km").value


def refused(path, *options):
    """The message of a run that must fail and leave the folder as it was."""
    before = {file: file.read_bytes() for file in path.parent.iterdir() if file.is_file()}
    done = command("run", path, *options)
    assert done.exit_code == 1
    assert {file: file.read_bytes() for file in path.parent.iterdir() if file.is_file()} == before
    return done.stderr


@pytest.mark.parametrize("name", STUDIES)
def test_a_new_template_holds_the_studys_example(name, tmp_path):
    assert command("new", name, tmp_path / "a.xlsx").exit_code == 0
    filled, study = read_template(tmp_path / "a.xlsx"), STUDIES[name]
    assert (filled.inputs, filled.cautions) == (study.inputs(study.example), ())


@pytest.mark.parametrize("study", ["ap28-transmit", "ap7-transmit"])
def test_a_new_template_runs_as_it_is_and_is_left_unchanged(study, tmp_path):
    path = tmp_path / "estación 1.xlsx"
    assert command("new", study, path).exit_code == 0
    before, expected_km = path.read_bytes(), example(study).distance_km.max()
    done = command("run", path)
    assert (done.exit_code, path.read_bytes()) == (0, before)
    assert f"{expected_km:.1f} km" in done.stdout
    assert greatest_km(tmp_path / "estación 1.result.xlsx") == pytest.approx(expected_km)


def test_inputs_are_read_as_people_type_them(template):
    book = openpyxl.load_workbook(template)
    typed = {"freq_ghz": "6 175 MHz", "latitude_deg": "42°54'N", "power_dbw": "60 dBm", "modulation": "analógica"}
    for name, text in typed.items():
        named(book, name).value = text
    book.save(template)
    assert command("run", template).exit_code == 0
    expected_km = example("ap28-transmit", power_dbw=30).distance_km.max()
    assert greatest_km(template.with_suffix(".result.xlsx")) == pytest.approx(expected_km)


def test_all_faults_come_at_once_each_with_its_sheet_and_cell(template):
    book = openpyxl.load_workbook(template)
    wrong = {
        "latitude_deg": (95, "is 95; allowed: a number from -90 to 90"),
        "freq_ghz": (14, "is 14; allowed: a frequency in GHz inside the chosen band"),
        "power_dbw": (None, "is blank"),
        "rain_zone": (True, "is TRUE"),
        "diameter_m": (datetime.date(2026, 5, 4), "is a date"),
        "max_gain_dbi": ("=50+3", "is a formula with no stored value"),
        "longitude_deg": ("#REF!", "is the error #REF!"),
        "p_percent": (0.0001, "is formatted as a percentage: it shows 0.01 %"),
    }
    for name, (value, _) in wrong.items():
        named(book, name).value = value
    named(book, "p_percent").number_format = "0.00%"
    named(book, "diameter_m").number_format = "d-mmm"
    book["Horizon"]["B9"], book["Horizon"]["C12"], book["Horizon"]["C13"] = "high", "Z", "Z"
    book["Cuadro I"]["G9"] = 12
    book.save(template)
    message = refused(template).replace("'Cuadro I'", "Cuadro I")
    for name, (_, said) in wrong.items():
        assert f"{address(book, name)} ({name}) {said}" in message
    for said in ("Horizon!B9 (horizon) is 'high'", "Horizon!C12, Horizon!C13 (horizon) is 'Z'", "Cuadro I!G9 is 12"):
        assert said in message


@pytest.mark.parametrize("study", STUDIES)
def test_a_blank_template_lists_what_is_required(study, tmp_path):
    command("new", study, tmp_path / "blank.xlsx", "--blank")
    message = refused(tmp_path / "blank.xlsx")
    assert all(f"({field.name}) is blank" in message for field in STUDIES[study].fields if field.required)


def test_a_fault_found_only_in_the_computing_also_names_its_cell(tmp_path):
    hidden = {"latitude_deg": 0, "inclination_deg": 0, "gso_avoid_deg": 30, "horizon": [(0, 0, (Segment("A2"),))]}
    path = write_template(tmp_path / "hidden.xlsx", "sf1485-transmit", **hidden)
    assert f"{address(openpyxl.load_workbook(path), 'gso_avoid_deg')} (gso_avoid_deg) is 30" in refused(path)


def test_a_deleted_name_a_repeated_azimuth_and_a_row_past_the_table_are_faults(template):
    book = openpyxl.load_workbook(template)
    del book.defined_names["diameter_m"]
    book["Horizon"]["A6"], book["Horizon"]["B6"] = 360, 7
    book["Pattern"]["A9000"] = 5
    book.save(template)
    message = refused(template)
    assert all(said in message for said in ("diameter_m is missing", "Horizon!A6", "Pattern!A9000"))


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda content: b"", "not an .xlsx"),
        (lambda content: b"azimuth,horizon\n", "not an .xlsx"),
        (lambda content: content[: len(content) // 2], "cut short"),
        (lambda content: content[:3000] + bytes(500) + content[3500:], "damaged"),
        (lambda content: xlsx.OLE_SIGNATURE + content, "password"),
        (lambda content: content + bytes(xlsx.MAX_FILE_MB * 10**6), "larger than"),
    ],
)
def test_a_spoilt_file_is_refused(spoil, said, template):
    template.write_bytes(spoil(template.read_bytes()))
    assert said in refused(template)


def test_a_file_that_unpacks_to_too_much_is_refused(template, monkeypatch):
    monkeypatch.setattr(xlsx, "MAX_UNPACKED_MB", 3)
    with zipfile.ZipFile(template, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(3_000_000))
    assert "unpacks" in refused(template)


def test_other_workbooks_and_later_formats_are_refused(template, tmp_path):
    assert "cannot be read" in refused(tmp_path / "absent.xlsx")
    openpyxl.Workbook().save(tmp_path / "other.xlsx")
    assert "not a coordxl template" in refused(tmp_path / "other.xlsx")
    command("run", template)
    assert "is a result" in refused(template.with_suffix(".result.xlsx"))
    book = openpyxl.load_workbook(template)
    named(book, "coordxl_format").value = 99
    book.save(template)
    assert "Upgrade coordxl" in refused(template)


def test_only_an_unedited_result_is_replaced_unasked(template):
    result = template.with_suffix(".result.xlsx")
    assert [command("run", template).exit_code for _ in range(2)] == [0, 0]
    book = openpyxl.load_workbook(result)
    book["Summary"]["E1"] = "my notes"
    book.save(result)
    assert "--force" in refused(template)
    assert command("run", template, "--force").exit_code == 0
    assert "would replace the input" in refused(template, "-o", template, "--force")
    assert "exists already" in command("new", "ap28-receive", template).stderr


def test_a_full_disk_leaves_no_partial_file(template, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in refused(template)


def test_one_bad_template_does_not_stop_the_others(template, tmp_path):
    done = command("run", tmp_path / "absent.xlsx", template, "-o", tmp_path / "results")
    assert done.exit_code == 1
    assert [file.name for file in (tmp_path / "results").iterdir()] == ["station.result.xlsx"]
