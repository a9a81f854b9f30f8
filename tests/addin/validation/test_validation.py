"""Every comparison of the validation page holds, and the command reports one that does not."""

import numpy as np
import pytest

import brute_force
from books import command, differences, shown_in, stored
from coordxl.contours.view import View
from coordxl.physics.antennas import earth_station_pattern
from coordxl.physics.orbits import Shell
from coordxl_addin.sheets.validation import validation_workbook
from coordxl_addin.validation import figures, gains
from coordxl_addin.validation.figures import Basis, Comparison, Method, Row


def test_every_comparison_is_within_its_tolerance(chapters):
    comparisons = [one for chapter in chapters for one in chapter.comparisons]
    assert len(comparisons) > 20
    assert {one.title: one.differences for one in comparisons if one.fails} == {}


@pytest.mark.parametrize("case", gains.BRUTE_FORCE)
def test_the_recorded_brute_force_figures_are_what_the_lattice_gives(case):
    rule, latitude_deg, km, tilt_deg, least_deg, walker = case
    toward = np.array([float(gains.AZIMUTH_DEG)]), np.zeros(1)
    shell, view, pattern = (
        Shell(km, tilt_deg, *walker),
        View(latitude_deg, least_deg),
        earth_station_pattern("S465", 50),
    )
    found = brute_force.exceedances(shell, view, [rule], pattern, *toward, np.array(gains.LEVELS_DBI), "quick")
    assert found[rule][0] == pytest.approx(gains.BRUTE_FORCE[case], rel=0.005)


def test_the_workbooks_differences_and_verdicts_recalculate(chapters, plain_calc, tmp_path):
    (tmp_path / "v.xlsx").write_bytes(validation_workbook(chapters))
    plain_calc.open(tmp_path / "v.xlsx")
    plain_calc.recalculate()
    sheets = stored(tmp_path / "v.xlsx")
    for sheet, rows in sheets.items():
        assert differences(shown_in(plain_calc, sheet, rows), rows) == []
    first = next(number for number, row in enumerate(sheets["Figures"], 1) if isinstance(row[1], int | float))
    plain_calc.set(f"Figures!B{first}", 0)
    plain_calc.recalculate()
    assert (sheets["Overview"][3][9], plain_calc.value("Overview!J4")) == ("agrees", "FAILS")


def test_the_command_writes_both_files_and_exits_1_for_a_failure_but_not_for_a_known_gap(monkeypatch, tmp_path):
    def run(tolerance, *options):
        one = Comparison("Loss", "Table 1", Basis.PUBLISHED, "dB", tolerance, [Row("a | b", 10, 10.5)])
        monkeypatch.setattr(figures, "methods", lambda: [Method("X.1", lambda: [one])])
        return command("validate", "-o", tmp_path, *options)

    assert run(None).exit_code == 0
    assert "| a \\| b | 10.00 | 10.50 | +0.50 |" in (tmp_path / "validation.md").read_text(encoding="utf-8")
    assert "exists already" in run(1).stderr
    done = run(0.1, "--force")
    assert (done.exit_code, done.stderr) == (1, "These FAIL: X.1, Loss.\n")
    assert "FAILS" in stored(tmp_path / "validation.xlsx")["Overview"][3]
