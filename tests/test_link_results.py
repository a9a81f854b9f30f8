"""The result workbooks of F.1108 and M.1143, recalculated in LibreOffice with no add-in."""

import pytest

from books import assert_recalculates, differences, shown_in, stored, write_result

SHORT = {"days": 1.5, "azimuth_step_deg": 30}
HOPS = {"hops": [(38, -8, 90, 45, 50), (38, -7.5, 80, 50, 5)], "cni_db": 20, "cni_percent": 0.1}
PRESET = {"pfd_mask": "M.1141 2.16-2.2 GHz in 1 MHz", "pfd_low": None, "pfd_high": None, "freq_ghz": 2.18}
CASES = {
    "digital": ("f1108-digital", {}),
    "diversity, a preset": ("f1108-digital", {**PRESET, "diversity": "COMBINED", "azimuth_step_deg": 45}),
    "stepped, own mask": (
        "f1108-digital",
        {
            **SHORT,
            "solver": "STEP",
            "azimuth_deg": 33,
            "pfd_low": None,
            "pfd_high": None,
            "mask": [(0, -140), (90, -120)],
        },
    ),
    "Molniya": (
        "f1108-digital",
        {"apogee_km": 39_500, "perigee_deg": 270, "planes": 1, "noise_figure_db": None, "noise_dbw": -139},
    ),
    "analogue": ("f1108-analog", {"routes": 3, "hops": 8, "days": 2}),
    "analogue, seldom seen": (
        "f1108-analog",
        {"routes": 3, "hops": 8, "days": 2, "altitude_km": 800, "planes": 1, "sats_per_plane": 1},
    ),
    "standard": ("m1143", SHORT),
    "a real link": ("m1143", {**SHORT, **HOPS, "links": "DIGITAL"}),
    "out of sight in the north": (
        "m1143",
        {**SHORT, "altitude_km": 600, "inclination_deg": 20, "north_deg": 70, "latitude_step_deg": 30},
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_stripped_of_its_values_a_result_recalculates_to_the_backends_figures(case, plain_calc, tmp_path):
    study, changes = CASES[case]
    assert_recalculates(plain_calc, write_result(tmp_path / "result.xlsx", study, **changes))


@pytest.mark.parametrize(
    ("case", "edits", "verdict"),
    [
        ("digital", {"feeder_loss_db": 4, "noise_figure_db": 5, "occurrence_percent": 80}, "MET"),
        ("analogue", {"te_k": 100, "hop_noise_pw": 200}, "NOT MET"),
        ("standard", {"averaging_db": 3, "fdp_limit_percent": 0.5, "analog_loss_db": 1}, "NOT MET"),
    ],
)
def test_after_an_edit_it_gives_what_the_backend_gives_for_the_new_inputs(case, edits, verdict, plain_calc, tmp_path):
    study, changes = CASES[case]
    plain_calc.open(write_result(tmp_path / "before.xlsx", study, **changes))
    for name, value in edits.items():
        plain_calc.set(name, value)
    plain_calc.recalculate()
    for sheet, rows in stored(write_result(tmp_path / "after.xlsx", study, **changes, **edits)).items():
        if sheet not in ("Summary", "Inputs", "Provenance", "Record"):
            assert differences(shown_in(plain_calc, sheet, rows), rows)[:5] == [], sheet
    assert plain_calc.value("check").startswith("EDITED")
    assert plain_calc.value("analog_verdict" if case == "analogue" else "verdict").startswith(verdict)


@pytest.mark.parametrize(
    ("case", "name", "value"),
    [
        ("digital", "pfd_low", -135),
        ("digital", "gain_dbi", 30),
        ("analogue", "hops", 9),
        ("a real link", "averaging_db", 1),
    ],
)
def test_an_edit_behind_a_simulated_figure_makes_it_stale(case, name, value, plain_calc, tmp_path):
    plain_calc.open(write_result(tmp_path / "result.xlsx", CASES[case][0], **CASES[case][1]))
    plain_calc.set(name, value)
    plain_calc.recalculate()
    assert plain_calc.value("check").startswith("STALE")
