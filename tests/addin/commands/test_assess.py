"""`coordxl assess`: its outputs, its workbook, and the stations that it takes."""

import csv
import json
from io import BytesIO

import openpyxl
import pandas
import pytest
from pypdf import PdfReader

from assess_cases import HOME, link, ridge
from books import address, assert_recalculates, band, command, named, peek, write_result, write_template
from coordxl_addin.jobs.assess import assess_frame
from coordxl_addin.jobs.assess_button import assess_workbook
from coordxl_addin.jobs.report.job import report

SITE = {"latitude_deg": HOME[0], "longitude_deg": HOME[1], "satellite_longitude_deg": HOME[1], "antenna_height_m": 10}
SHEET = {
    **SITE,
    "arc_end_longitude_deg": -30,
    "carriers": [("TX", 5925, 6425, "36M0G7W", 53.5, 80.5), ("RX", 3700, 4200, "36M0G7W", 50, None, None, None, 80)],
}
LINKS = [
    link(0, 20, 30, name="behind the ridge"),
    link(103, 30, 8, name="=1+1 Łódź"),
    link(200, 15, 50, name="sender", freq_mhz=3900),
    link(90, 10, name="elsewhere", freq_mhz=11_200),
    link(90, 10, name="misread", gain_dbi="high"),
]
WEATHER = "--delta-n", 45, "--n0", 325, "--jobs", 1


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """With a workbook whose terrain is gone."""
    folder = tmp_path_factory.mktemp("assess")
    write_template(folder / "station.xlsx", "station", **SHEET)
    pandas.DataFrame(LINKS).to_csv(folder / "links.csv", index=False)
    outcome = command("assess", folder / "station.xlsx", folder / "links.csv", "--terrain", ridge(folder), *WEATHER)
    assert outcome.exit_code == 1 and "row 6" in outcome.output
    assert "2 CASE, 1 CLEAR, 1 OUT OF BAND, 1 NOT ASSESSED" in outcome.output
    (folder / "N39W099.hgt").unlink()
    return folder


def test_the_workbook_verifies_and_is_reported_without_its_terrain(folder):
    path = folder / "links.assessed.xlsx"
    assert "AGREES" in command("verify", path).output
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(report(path).content)).pages).split())
    assert all(one["name"] in text for one in LINKS) and "bar RX 3885-3915 MHz" in text
    assert "Free of all cases, TX: 5925-5985, 6015-6425 MHz." in text and "Profiles of the worst cases" in text


def test_the_workbook_recalculates_and_follows_an_edited_objective(folder, plain_calc):
    path = folder / "links.assessed.xlsx"
    assert_recalculates(plain_calc, path)
    book = openpyxl.load_workbook(path, data_only=True)
    plain_calc.set(address(book, "long_i_n_db"), -13)
    plain_calc.recalculate()
    assert plain_calc.get(address(book, "least_margin_db"))[0][0] == pytest.approx(
        named(book, "least_margin_db").value - 3
    )
    assert plain_calc.get(address(book, "check"))[0][0].startswith("EDITED")


def test_csv_geojson_and_the_frame_hold_the_same_rows(folder, tmp_path):
    station, links = folder / "station.xlsx", folder / "links.csv"
    for name in ("a.csv", "a.geojson"):
        assert "the earth is smooth" in command("assess", station, links, *WEATHER, "-o", tmp_path / name).output
    rows = list(csv.DictReader((tmp_path / "a.csv").open(encoding="utf-8-sig")))
    features = json.loads((tmp_path / "a.geojson").read_text(encoding="utf-8"))["features"]
    frame = assess_frame(station, pandas.DataFrame(LINKS), delta_n=45, n0=325)
    assert list(rows[0]) == list(frame.columns) and frame.attrs["free_mhz"]["RX"] == [(3700, 3885), (3915, 4200)]
    assert list(frame.verdict) == [one["verdict"] for one in rows] == [one["properties"]["verdict"] for one in features]
    assert [float(one["long_margin_db"]) for one in rows[:3]] == pytest.approx(list(frame.long_margin_db[:3]))
    assert "'=1+1 Łódź" in [one["name"] for one in rows]
    assert features[-1]["geometry"]["coordinates"] == pytest.approx(
        [LINKS[3]["longitude_deg"], LINKS[3]["latitude_deg"]]
    )


def test_a_data_sheet_and_the_single_study_of_its_column_give_the_same_budget(folder, tmp_path):
    """80.5 dBW less 53.5 dBi is 27 dBW, and column 7b.7 permits -131 dBW in 4 kHz for 0.005 %."""
    own = {"power_dbw": 27, "emission_bandwidth_hz": 36e6, "pattern": "REC-580-6", "gso_inclination_deg": None}
    single = write_result(tmp_path / "single.xlsx", "ap7-transmit", **SITE, **own, arc_end_longitude_deg=-30)
    links = pandas.DataFrame([LINKS[1], link(90, 10, freq_mhz=7000)])
    by_sheet, by_study = (assess_frame(path, links, delta_n=45, n0=325) for path in (folder / "station.xlsx", single))
    assert list(by_sheet.verdict) == ["CASE", "OUT OF BAND"] and list(by_study.verdict) == ["CASE", "CASE"]
    narrowed = assess_frame(single, links, band=(5925, 6425), delta_n=45, n0=325)
    assert list(narrowed.verdict) == ["CASE", "OUT OF BAND"]
    assert narrowed.long_margin_db[0] == pytest.approx(by_sheet.long_margin_db[0])
    assert list(narrowed.loc[0, ["short_objective_dbw", "short_hz", "short_percent"]]) == [-131, 4000, 0.005]


def test_a_receiving_study_gives_a_blank_link_the_power_of_its_table(tmp_path):
    """Column 8b.14's analogue station sends 13 dBW in 1 MHz."""
    own = {"band": band("8b.14"), "freq_ghz": 3.9, "te_k": 80, "max_gain_dbi": 47, "orbit": "GSO", "rain_zone": "K"}
    path = write_template(tmp_path / "r.xlsx", "ap7-receive", **SITE, **own)
    found = assess_frame(path, pandas.DataFrame([LINKS[2]])).iloc[0]
    assert (found.direction, found.long_power_dbw, found.noise_k) == ("RX", 13, 80)


def test_of_a_link_with_two_ends_the_one_that_each_carrier_concerns_is_taken(folder):
    ends = {"tx_latitude": 39.7, "tx_longitude": -98.5, "rx_latitude": 39.3, "rx_longitude": -98.2}
    links = pandas.DataFrame([{"name": "up", "freq_mhz": 6000, **ends}, {"name": "down", "freq_mhz": 3900, **ends}])
    found = assess_frame(folder / "station.xlsx", links).set_index("name")
    assert found.latitude_deg.to_dict() == {"up": 39.3, "down": 39.7}
    assert found.azimuth_deg.to_dict() == pytest.approx({"up": 330, "down": 150}, abs=0.3)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (("--delta-n", "-45"), "--delta-n is -45"),
        (("--terrain", "nowhere"), "nowhere does not exist"),
        (("--band", "6425-5925"), "two rising frequencies"),
        (("--objectives", "mine"), '"SF1006"'),
        (("-o", "a.kml"), ".geojson"),
        ((), "--force"),
    ],
)
def test_a_wrong_option_is_named(folder, tmp_path, options, said):
    output = ("-o", tmp_path / "a.csv") if options and options[0] != "-o" else ()
    outcome = command("assess", folder / "station.xlsx", folder / "links.csv", *options, *output)
    assert outcome.exit_code == 1 and said in outcome.output and not list(tmp_path.iterdir())


def test_the_button_assesses_a_sheet_of_links_or_gives_a_template_that_runs(folder, tmp_path):
    made = assess_workbook(folder / "station.xlsx", folder)
    book = openpyxl.load_workbook(BytesIO(made.content))
    for column, value in enumerate(list(LINKS[1].values())[:3]):
        named(book, "links").offset(1, column).value = value if column else "pasted"
    book.save(tmp_path / "filled.xlsx")
    assert made.advice and command("run", tmp_path / "filled.xlsx", "--jobs", 1).exit_code == 0
    assert named(peek(tmp_path / "filled.result.xlsx"), "cases").value == 1

    book = openpyxl.load_workbook(folder / "station.xlsx")
    sheet = book.create_sheet("Links")
    for cells in (LINKS[2], LINKS[0].values(), LINKS[2].values()):
        sheet.append(list(cells))
    book.save(tmp_path / "both.xlsx")
    made = assess_workbook(tmp_path / "both.xlsx", tmp_path)
    assert named(openpyxl.load_workbook(BytesIO(made.content), data_only=True), "cases").value == 2
