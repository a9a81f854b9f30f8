"""Several shells, some on tracks that repeat. Expected values are from every satellite at many instants."""

from functools import cache

import numpy as np
import pytest

import mixed_draws as mixed
from coordxl.contours.tracking import RULES, Tracking
from coordxl.contours.view import View
from coordxl.physics.antennas import earth_station_pattern
from coordxl.physics.orbits import Shell
from track_draws import repeating_km

S465 = earth_station_pattern("S465", 50)
LEVELS_DBI = np.array([-9.0, -5, 0, 5, 10])
DAILY, TWICE = Shell(repeating_km(3, 1, 50), 50, 1, 2), Shell(repeating_km(2, 1, 60), 60)
SPREADING = Shell(2500, 70, 1, 2)
CYCLES = {DAILY: (3, 1), TWICE: (2, 1), SPREADING: None}


@cache
def seen(shell, node_deg):
    return mixed.sightings(shell, 35, 5, CYCLES[shell], node_deg)


def slow(shells, rule, *nodes_deg):
    gain_dbi = mixed.gains_dbi(S465, mixed.together([*map(seen, shells, nodes_deg)], rule), rule, 85, 0)
    return (gain_dbi[:, None] >= LEVELS_DBI).mean(axis=0)


def ours(shells, rule, node_deg=None):
    tracking = Tracking(shells, View(35, 5), rule, None, node_deg)
    return tracking.exceedance(S465, np.array([85.0]), np.zeros(1), LEVELS_DBI)[0][0]


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("other", [SPREADING, TWICE])
def test_the_node_given_holds_for_every_track(rule, other):
    expected = slow((DAILY, other), rule, 65, 65)
    assert expected[-1] > 0
    assert ours((DAILY, other), rule, 65) == pytest.approx(expected, rel=0.03, abs=1e-4)


@pytest.mark.parametrize("rule", RULES)
def test_with_no_node_each_gain_has_its_greatest_share_at_any(rule):
    tried = {node_deg: slow((DAILY, SPREADING), rule, node_deg, 0) for node_deg in range(0, 60, 5)}
    average = np.mean([*tried.values()], axis=0)
    near_deg = {5 * at + side for at in np.argmax([*tried.values()], axis=0) for side in (-2, -1, 1, 2)}
    greatest = np.max([*tried.values(), *(slow((DAILY, SPREADING), rule, deg, 0) for deg in near_deg)], axis=0)
    assert greatest[-1] > 2 * average[-1]
    assert ours((DAILY, SPREADING), rule) / greatest == pytest.approx([1.04] * len(LEVELS_DBI), abs=0.06)


def test_two_tracks_take_their_worst_nodes_apart():
    each = [slow((DAILY, TWICE), "VISIBLE", first, second) for first in (5, 35) for second in (20, 65, 110, 155)]
    assert (ours((DAILY, TWICE), "VISIBLE") >= 0.98 * np.max(each, axis=0)).all()


@pytest.mark.parametrize(
    ("rule", "other", "warns"), [("HIGHEST", TWICE, 1), ("VISIBLE", TWICE, 0), ("WORST", SPREADING, 0)]
)
def test_tracks_that_could_keep_step_and_hide_each_other_draw_a_warning(rule, other, warns):
    assert sum("keep step" in text for text in Tracking((DAILY, other), View(35, 5), rule).cautions) == warns


@pytest.mark.parametrize("rule", RULES)
def test_the_least_gain_of_the_pattern_is_reached_all_the_working_time(rule):
    shells = Shell(2633, 116.87, 1, 2), Shell(1460, 101.9066), Shell(16108, 0, 3, 1)
    tracking = Tracking(shells, View(80.889, 1), rule)
    assert tracking.tracks
    shares, _ = tracking.exceedance(S465, np.array([105.0, 125]), np.zeros(2), np.array([-10.5]))  # S.465's is -10 dBi
    assert shares == pytest.approx(np.ones((2, 1)), abs=1e-12)
