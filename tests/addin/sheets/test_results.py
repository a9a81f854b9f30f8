"""Result workbooks: their formulas, recalculated by two other engines, against the backend's figures."""

import re
from functools import partial

import ironcalc
import openpyxl
import pytest

from books import assert_recalculates, differences, members, named, peek, shown_in, stored, stripped, write_result
from contour_cases import CASES, MIXED, ORBIT
from coordxl.studies import STUDIES
from coordxl_udfs.registry import FUNCTIONS

# Every case is recalculated in CI. These few, which between them have most kinds of sheet, are in every run.
ALWAYS = ("own pattern on an arc", "an arc, S.580", "station on an inclined arc, with blanks")

slow = partial(pytest.param, marks=pytest.mark.hosts)


@pytest.fixture(scope="module")
def result_of(tmp_path_factory):
    """Each result is written once."""
    folder, written = tmp_path_factory.mktemp("results"), {}

    def path_of(study, **changes):
        if (key := repr((study, changes))) not in written:
            written[key] = write_result(folder / f"{len(written)}.xlsx", study, **changes)
        return written[key]

    return path_of


def assert_needs_nothing_that_a_locked_down_pc_would_lack(path):
    parts = members(path)
    assert not [name for name in parts if re.search("vba|external|metadata", name, re.IGNORECASE)]
    formulas = " ".join(set(re.findall(r"<f[^>]*>([^<]*)", b"".join(parts.values()).decode())))
    called = set(re.findall(r"\b([A-Z_][\w.]*)\(", re.sub(r'"[^"]*"', "", formulas), re.IGNORECASE))
    assert "LOG10" in called
    assert not [name for name in called if name in {*FUNCTIONS, "LET", "LAMBDA", "INDIRECT", "OFFSET"} or "." in name]


@pytest.mark.parametrize("case", [case if case in ALWAYS else slow(case) for case in CASES])
def test_stripped_of_its_values_a_result_recalculates_to_the_backends_figures(case, plain_calc, result_of):
    study, changes = CASES[case]
    assert_needs_nothing_that_a_locked_down_pc_would_lack(result_of(study, **changes))
    assert_recalculates(plain_calc, result_of(study, **changes))


@pytest.mark.parametrize(
    ("study", "changes"),
    [
        ("ap28-transmit", {"power_dbw": 34.5}),
        slow("ap28-transmit", {"freq_ghz": 6.9, "latitude_deg": 55, "satellite_longitude_deg": 10, "rain_zone": 1}),
        slow("ap28-transmit", {"te_k": 2000, "interferers": 5, "terrestrial_gain_dbi": 50}),
        slow("ap28-receive", {"terrestrial_power_dbw": -5, "antenna_temp_k": 120, "arc_end_longitude_deg": 10}),
    ],
)
def test_after_an_edit_it_gives_what_the_backend_gives_for_the_new_inputs(study, changes, plain_calc, result_of):
    typed = {"horizon": MIXED} if "latitude_deg" in changes else {}  # zones from the map do not follow the position
    plain_calc.open(stripped(result_of(study, **typed)))
    for name, value in changes.items():
        plain_calc.set(name, value)
    plain_calc.recalculate()
    after = stored(result_of(study, **typed, **changes))
    assert differences(after["Contour"], stored(result_of(study, **typed))["Contour"])
    for sheet in ("Contour", "Paths", "Rain", "Satellite", "Plot"):
        assert differences(shown_in(plain_calc, sheet, after[sheet]), after[sheet])[:5] == [], sheet
    assert plain_calc.value("check").startswith("EDITED")


@pytest.mark.hosts
def test_so_it_does_after_a_horizon_angle_is_changed(plain_calc, result_of):
    before = result_of("ap28-transmit")
    horizon = list(STUDIES["ap28-transmit"].example["horizon"])
    horizon[50] = (250, 1.5, horizon[50][2])
    plain_calc.open(stripped(before))
    plain_calc.set(f"Horizon!B{named(openpyxl.load_workbook(before), 'horizon').row + 50}", 1.5)
    plain_calc.recalculate()
    after = stored(result_of("ap28-transmit", horizon=horizon))["Contour"]
    assert differences(after, stored(before)["Contour"])
    assert differences(shown_in(plain_calc, "Contour", after), after) == []
    assert plain_calc.value("check").startswith("EDITED")


@pytest.mark.parametrize(
    ("changes", "cell", "value", "state"),
    [
        ({}, "band", "7.9-8.4 GHz", "STALE"),  # no formula reads it
        ({}, "freq_ghz", 14, "STALE"),  # outside the band
        slow({}, "power_dbw", "", "STALE"),
        ({}, "power_dbw", "much", "STALE"),
        slow({}, "rain_zone", 2.5, "STALE"),
        ({}, "satellite_longitude_deg", 130, "STALE"),  # below the horizon
        slow({}, "Horizon!C5", "B", "STALE"),
        slow({}, "Horizon!B5", "", "STALE"),
        ({}, "latitude_deg", 43, "STALE"),  # behind the map's zones
        slow({"horizon": [(0, None, None), (90, 1, None)]}, "Horizon!B5", 2, "STALE"),
        slow(ORBIT, "min_elevation_deg", 8, "STALE"),  # behind the integrated gains
        slow(ORBIT, "Horizon!B5", 2, "STALE"),
        slow(ORBIT, "power_dbw", 30, "EDITED"),
    ],
)
def test_the_check_cell_tells_an_edit_that_the_formulas_cannot_follow(
    changes, cell, value, state, plain_calc, result_of
):
    plain_calc.open(result_of("ap28-transmit", **changes))
    plain_calc.set(cell, value)
    plain_calc.recalculate()
    assert plain_calc.value("check").startswith(state)


@pytest.mark.parametrize(
    ("study", "changes", "cell", "value", "state"),
    [
        ("ap7-transmit", {"avoidance_deg": None}, "power_dbw", 33.000001, "EDITED"),  # the proofs still hold
        ("ap7-transmit", {"avoidance_deg": None}, "power_dbw", 35, "STALE"),
        slow("ap7-transmit", {"avoidance_deg": None}, "power_dbw", 31, "STALE"),
        slow("ap7-transmit", {"avoidance_deg": None}, "Horizon!B5", 2, "STALE"),
        slow("sf1485-transmit", {}, "altitude_km", 1400, "STALE"),
    ],
)
def test_an_edit_that_moves_a_searched_distance_makes_it_stale(
    study, changes, cell, value, state, plain_calc, result_of
):
    plain_calc.open(result_of(study, **changes))
    plain_calc.set(cell, value)
    plain_calc.recalculate()
    assert plain_calc.value("check").startswith(state)


def test_a_second_engine_gives_the_same_contour(result_of):
    path = result_of("ap28-transmit", horizon=MIXED)
    model = ironcalc.load_from_xlsx(str(stripped(path)), "en", "UTC")
    model.evaluate()
    sheets = stored(path)
    rows, index = sheets["Contour"], list(sheets).index("Contour")
    found = [[model.get_cell_value(index, r + 1, c + 1) for c in range(len(row))] for r, row in enumerate(rows)]
    assert differences(found, rows) == []


@pytest.mark.parametrize("name", ['=HYPERLINK("x","y")', "+1", "http://example.invalid", "<r><t>a</r>"])
def test_a_users_text_stays_text(name, result_of):
    book = openpyxl.load_workbook(result_of("ap28-transmit", station_name=name))
    for cell in (named(book, "station_name"), book["Summary"]["A2"]):
        assert (cell.value.strip(), cell.data_type, cell.hyperlink) == (name, "s", None)


def test_an_override_shows_in_the_inputs_and_on_the_summary(result_of):
    sheets = stored(result_of("ap28-transmit", te_k=300))
    assert "OVERRIDE by the user; the table has 750" in str(sheets["Inputs"])
    assert "te_k = 300 (table: 750)" in str(sheets["Summary"])


def test_the_same_inputs_give_the_same_file_and_other_inputs_another_hash(tmp_path):
    first, again, other = (
        write_result(tmp_path / f"{index}.xlsx", "ap28-transmit", power_dbw=power)
        for index, power in enumerate((27, 27.0, 28))
    )
    assert first.read_bytes() == again.read_bytes()
    assert len({named(peek(path), "coordxl_inputs_hash").value for path in (first, other)}) == 2
