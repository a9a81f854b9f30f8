"""Result workbooks: their formulas, recalculated by two other engines, against the backend's figures."""

import re

import ironcalc
import openpyxl
import pytest

from books import assert_recalculates, band, differences, members, named, shown_in, stored, stripped, write_result
from coordxl.studies import STUDIES
from coordxl.zones import Segment
from coordxl_udfs.registry import FUNCTIONS

MIXED = [
    (360, -0.3, (Segment("A", 30), Segment("B", 200), Segment("A", 100), Segment("C"))),
    (72.5, 2, (Segment("C", 900), Segment("A"))),
    (200, -1, (Segment("A", 400), Segment("B"))),
]
PATTERN = [(0, 53.5), (1, 30), (20, -8), (50, 2), (70, -12), (180, -10)]
TRACKING = {"orbit": "NON-GSO", "min_elevation_deg": 5}
ORBIT = {**TRACKING, "altitude_km": 1414, "inclination_deg": 52}
AP28_CASES = {
    "transmit": ("ap28-transmit", {}),
    "receive": ("ap28-receive", {}),
    "mixed paths at their limits": ("ap28-transmit", {"horizon": MIXED, "power_dbw": 70}),
    "coordinates alone": ("ap28-transmit", {"horizon": None, "stations": [("Porto", 41.15, -8.61, 150)]}),
    "blank angles": ("ap28-transmit", {"horizon": [(0, None, None), (90, 1, None), (200, None, (Segment("C"),))]}),
    "mobile": ("ap28-transmit", {"mobile_area": [(42, -9), (43.5, -9), (43, -7)], "area_step_km": 100}),
    "least distances": ("ap28-transmit", {"power_dbw": -40, "emission_bandwidth_hz": None, "p_percent": 5}),
    "southern, small dish": ("ap28-transmit", {"latitude_deg": -33, "max_gain_dbi": 38, "diameter_m": None}),
    "overhead": ("ap28-transmit", {"latitude_deg": 0, "satellite_longitude_deg": -8.5}),
    "30 GHz, S.465": (
        "ap28-transmit",
        {
            "band": "27-37.5 GHz",
            "modulation": "N",
            "freq_ghz": 30,
            "diameter_m": 0.45,
            "max_gain_dbi": 41,
            "pattern": "S465",
        },
    ),
    "own pattern on an arc": (
        "ap28-transmit",
        {"pattern": "TABLE", "pattern_table": PATTERN, "arc_end_longitude_deg": 20},
    ),
    "overrides": ("ap28-transmit", {"te_k": 300, "rain_correction_db": -2, "sensitivity_dbw": 190, "p_percent": 0.05}),
    "tracking": ("ap28-transmit", {**TRACKING, "pattern": "SF1485"}),
    "known orbit": ("ap28-transmit", ORBIT),
    "narrow band": ("ap28-receive", {"narrowband_hz": 3e4, "line_loss_db": None, "arc_end_longitude_deg": None}),
    "deep space": (
        "ap28-receive",
        {
            "band": "8.4-8.5 GHz deep space",
            "freq_ghz": 8.42,
            "diameter_m": None,
            "orbit": "SLOW",
            "min_elevation_deg": 10,
        },
    ),
}
COASTS = [
    (0, -0.3, (Segment("A2", 60), Segment("A1", 30), Segment("B", 50), Segment("A2", 120), Segment("C")), None),
    (100, 2, (Segment("C", 150), Segment("A1")), 3),
    (230, -1, (Segment("A2"),), 9),
]
OWN = {"band": "other (own values)", "p_percent": 2, "pr_dbw": -139, "terrestrial_gain_dbi": 16, "bandwidth_hz": 12_500}
SMALL = {"horizon": COASTS, "diameter_m": None, "max_gain_dbi": 30, "avoidance_deg": None, "gso_inclination_deg": None}
SUPPLIED = [(0, -10, 0.9), (0, 4.26, 0.1), (180, -10, 0.5), (180, 12, 0.5)]
CASES = AP28_CASES | {
    **{study: (study, {}) for study in STUDIES if not study.startswith("ap28")},
    "450 MHz": (
        "ap7-transmit",
        {**OWN, **SMALL, "freq_ghz": 0.45, "latitude_deg": -20, "terrestrial_service": "FIXED"},
    ),
    "Table 10": ("ap7-transmit", {**SMALL, "predetermined_row": 8}),
    "70 GHz": ("ap7-transmit", {**OWN, **SMALL, "freq_ghz": 70, "power_dbw": 60, "step_km": 0.5}),
    "far, at 14 GHz": (
        "ap7-transmit",
        {
            **SMALL,
            "band": band("7b.16"),
            "freq_ghz": 14,
            "power_dbw": 70,
            "rain_zone": "A",
            "te_k": 100,
            "interferers": 3,
        },
    ),
    "receiving from the GSO": (
        "ap7-receive",
        {
            **SMALL,
            "band": band("8b.14"),
            "freq_ghz": 4,
            "orbit": "GSO",
            "satellite_longitude_deg": 0,
            "rain_zone": "L",
            "antenna_temp_k": 30,
            "receiver_temp_k": 50,
            "service_area": "YES",
        },
    ),
    "horizon in the box": (
        "ap7-transmit",
        {
            "horizon": COASTS,
            "latitude_deg": 75,
            "longitude_deg": 0,
            "satellite_longitude_deg": 0,
            "gso_inclination_deg": 12,
            "avoidance_deg": None,
        },
    ),
    "unknown orbit": ("ap7-receive", {"altitude_km": None, "inclination_deg": None, "latitude_deg": 78}),
    "into non-GSO stations": ("ap7-bidirectional", {"band": band("9b.9"), "freq_ghz": 19.4, "power_dbw": 60}),
    "bidirectional, tracking": ("ap7-bidirectional", {**ORBIT, "power_dbw": 70, "receiver_pattern": "S465"}),
    "supplied gains": ("sf1485-transmit", {"gain_table": SUPPLIED, "horizon": COASTS, "method": "COMPOSITE"}),
    "two shells, own pattern": (
        "sf1485-receive",
        {
            "shells": [(800, 150, 3, 4)],
            "pattern": "TABLE",
            "pattern_table": PATTERN,
            "max_gain_dbi": 53.5,
            "latitude_deg": -35,
        },
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_stripped_of_its_values_a_result_recalculates_to_the_backends_figures(case, plain_calc, tmp_path):
    study, changes = CASES[case]
    assert_recalculates(plain_calc, write_result(tmp_path / "result.xlsx", study, **changes))


@pytest.mark.parametrize(
    ("study", "changes"),
    [
        ("ap28-transmit", {"power_dbw": 34.5}),
        ("ap28-transmit", {"freq_ghz": 6.9, "latitude_deg": 55, "satellite_longitude_deg": 10, "rain_zone": 1}),
        ("ap28-transmit", {"te_k": 2000, "interferers": 5, "terrestrial_gain_dbi": 50}),
        ("ap28-receive", {"terrestrial_power_dbw": -5, "antenna_temp_k": 120, "arc_end_longitude_deg": 10}),
    ],
)
def test_after_an_edit_it_gives_what_the_backend_gives_for_the_new_inputs(study, changes, plain_calc, tmp_path):
    typed = {"horizon": MIXED} if "latitude_deg" in changes else {}  # zones from the map do not follow the position
    plain_calc.open(stripped(write_result(tmp_path / "before.xlsx", study, **typed)))
    for name, value in changes.items():
        plain_calc.set(name, value)
    plain_calc.recalculate()
    after = stored(write_result(tmp_path / "after.xlsx", study, **typed, **changes))
    assert differences(after["Contour"], stored(tmp_path / "before.xlsx")["Contour"])
    for sheet in ("Contour", "Paths", "Rain", "Satellite", "Plot"):
        assert differences(shown_in(plain_calc, sheet, after[sheet]), after[sheet])[:5] == [], sheet
    assert plain_calc.value("check").startswith("EDITED")


def test_so_it_does_after_a_horizon_angle_is_changed(plain_calc, tmp_path):
    before = write_result(tmp_path / "before.xlsx", "ap28-transmit")
    horizon = list(STUDIES["ap28-transmit"].example["horizon"])
    horizon[50] = (250, 1.5, horizon[50][2])
    plain_calc.open(stripped(before))
    plain_calc.set(f"Horizon!B{named(openpyxl.load_workbook(before), 'horizon').row + 50}", 1.5)
    plain_calc.recalculate()
    after = stored(write_result(tmp_path / "after.xlsx", "ap28-transmit", horizon=horizon))["Contour"]
    assert differences(after, stored(before)["Contour"])
    assert differences(shown_in(plain_calc, "Contour", after), after) == []
    assert plain_calc.value("check").startswith("EDITED")


@pytest.mark.parametrize(
    ("changes", "cell", "value", "state"),
    [
        ({}, "band", "7.9-8.4 GHz", "STALE"),  # no formula reads it
        ({}, "freq_ghz", 14, "STALE"),  # outside the band
        ({}, "power_dbw", "", "STALE"),
        ({}, "power_dbw", "much", "STALE"),
        ({}, "rain_zone", 2.5, "STALE"),
        ({}, "satellite_longitude_deg", 130, "STALE"),  # below the horizon
        ({}, "Horizon!C5", "B", "STALE"),
        ({}, "Horizon!B5", "", "STALE"),
        ({}, "latitude_deg", 43, "STALE"),  # behind the map's zones
        ({"horizon": [(0, None, None), (90, 1, None)]}, "Horizon!B5", 2, "STALE"),
        (ORBIT, "min_elevation_deg", 8, "STALE"),  # behind the integrated gains
        (ORBIT, "Horizon!B5", 2, "STALE"),
        (ORBIT, "power_dbw", 30, "EDITED"),
    ],
)
def test_the_check_cell_tells_an_edit_that_the_formulas_cannot_follow(
    changes, cell, value, state, plain_calc, tmp_path
):
    plain_calc.open(write_result(tmp_path / "result.xlsx", "ap28-transmit", **changes))
    plain_calc.set(cell, value)
    plain_calc.recalculate()
    assert plain_calc.value("check").startswith(state)


@pytest.mark.parametrize(
    ("study", "changes", "cell", "value", "state"),
    [
        ("ap7-transmit", {"avoidance_deg": None}, "power_dbw", 33.000001, "EDITED"),  # the proofs still hold
        ("ap7-transmit", {"avoidance_deg": None}, "power_dbw", 35, "STALE"),
        ("ap7-transmit", {"avoidance_deg": None}, "power_dbw", 31, "STALE"),
        ("ap7-transmit", {"avoidance_deg": None}, "Horizon!B5", 2, "STALE"),
        ("sf1485-transmit", {}, "altitude_km", 1400, "STALE"),
    ],
)
def test_an_edit_that_moves_a_searched_distance_makes_it_stale(
    study, changes, cell, value, state, plain_calc, tmp_path
):
    plain_calc.open(write_result(tmp_path / "result.xlsx", study, **changes))
    plain_calc.set(cell, value)
    plain_calc.recalculate()
    assert plain_calc.value("check").startswith(state)


def test_a_second_engine_gives_the_same_contour(tmp_path):
    path = write_result(tmp_path / "result.xlsx", "ap28-transmit", horizon=MIXED)
    model = ironcalc.load_from_xlsx(str(stripped(path)), "en", "UTC")
    model.evaluate()
    sheets = stored(path)
    rows, index = sheets["Contour"], list(sheets).index("Contour")
    found = [[model.get_cell_value(index, r + 1, c + 1) for c in range(len(row))] for r, row in enumerate(rows)]
    assert differences(found, rows) == []


@pytest.mark.parametrize("study", STUDIES)
def test_a_result_holds_nothing_that_a_locked_down_pc_would_lack(study, tmp_path):
    parts = members(write_result(tmp_path / "result.xlsx", study))
    assert not [name for name in parts if re.search("vba|external|metadata", name, re.IGNORECASE)]
    formulas = " ".join(re.findall(r"<f[^>]*>([^<]*)", b"".join(parts.values()).decode()))
    called = set(re.findall(r"([\w.]+)\(", re.sub(r'"[^"]*"', "", formulas)))
    assert "LOG10" in called
    assert not [name for name in called if name in {*FUNCTIONS, "LET", "LAMBDA", "INDIRECT", "OFFSET"} or "." in name]


@pytest.mark.parametrize("name", ['=HYPERLINK("x","y")', "+1", "http://example.invalid", "<r><t>a</r>"])
def test_a_users_text_stays_text(name, tmp_path):
    book = openpyxl.load_workbook(write_result(tmp_path / "result.xlsx", "ap28-transmit", station_name=name))
    for cell in (named(book, "station_name"), book["Summary"]["A2"]):
        assert (cell.value.strip(), cell.data_type, cell.hyperlink) == (name, "s", None)


def test_an_override_shows_in_the_inputs_and_on_the_summary(tmp_path):
    sheets = stored(write_result(tmp_path / "result.xlsx", "ap28-transmit", te_k=300))
    assert "OVERRIDE by the user; the table has 750" in str(sheets["Inputs"])
    assert "te_k = 300 (table: 750)" in str(sheets["Summary"])


def test_the_same_inputs_give_the_same_file_and_other_inputs_another_hash(tmp_path):
    first, again, other = (
        write_result(tmp_path / f"{index}.xlsx", "ap28-transmit", power_dbw=power)
        for index, power in enumerate((27, 27.0, 28))
    )
    assert first.read_bytes() == again.read_bytes()
    assert len({named(openpyxl.load_workbook(path), "coordxl_inputs_hash").value for path in (first, other)}) == 2
