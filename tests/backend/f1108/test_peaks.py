"""The worst azimuth: peaks that a grid steps over, and laws that need no reference."""

import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from coordxl.f1108 import analytic, edges, scene
from coordxl.f1108.cells import Orbit
from coordxl.f1108.exposure import Exposure, Link, azimuths_deg, mean_alone
from coordxl.f1108.masks import Mask
from coordxl.f1108.peaks import Search
from coordxl.f1108.receiver import Receiver
from coordxl.f1108.sf357 import PERCENTS
from coordxl.f1108.simulation import Fan, Route, Simulation, Station, received_w
from coordxl.f1108.sources import Masks, in_view
from coordxl.f1108.sweep import looks, sweeps
from coordxl.physics.fleet import Fleet, local_axes
from coordxl.physics.link_antennas import link_antenna
from coordxl.physics.orbits import Shell
from coordxl.studies import STUDIES

DIGITAL, MASK = STUDIES["f1108-digital"], Mask.ramp(-130, -120)
SHELLS = st.builds(
    Shell,
    st.floats(500, 12_000).map(round),
    st.sampled_from([0, 1, 38, 53, 87, 98]),
    st.integers(1, 3),
    st.integers(1, 6),
)
LATITUDES, GAINS = st.integers(-60, 60), st.integers(30, 42)


def dish(gain_dbi, elevation_deg=0):
    return Receiver(link_antenna("F1245", gain_dbi, 8, None, elevation_deg), 8)


def worst(orbits, step_deg=15):
    azimuth_deg = edges.worst_azimuths_deg(orbits, step_deg, [mean_alone])
    return azimuth_deg[0], analytic.mean_w(orbits, azimuth_deg).value[0]


def stepping(shells, days=1):
    fleet = Fleet.of_shells(shells)
    return Simulation(fleet, Masks((MASK,) * len(shells), fleet.shell), days, 83.3, 1)


def test_a_hint_finds_a_narrow_peak_between_two_low_points():
    def merit(at):
        return 1 + 0.5 * np.cos(np.radians(4 * at)) + 2 * np.exp(-(((at - 47.3) / 0.2) ** 2))

    grid = np.arange(0.0, 360, 5)
    assert Search(merit, grid, circular=True).run(np.zeros(0), 0.01, 4, [1.25]).worst == 0
    hinted = Search(merit, grid, circular=True).run(np.array([46.8, 47, 47.2, 47.6]), 0.01, 4, [1.25])
    assert hinted.worst == pytest.approx(47.3, abs=0.015)


def test_an_equatorial_orbits_edge_is_where_it_sets():
    """At acos(-tan(latitude) / tan(X)), X its reach."""
    setting_deg = math.degrees(math.acos(-math.tan(math.radians(40)) / math.tan(math.acos(6378.14 / 13_378.14))))
    assert edges.edges_deg(Orbit(Shell(7000, 0), MASK, 40, dish(48))) == pytest.approx([setting_deg], abs=1e-3)


def test_three_broad_shells_do_not_hide_an_equatorial_peak():
    """The value is that of the same link with its azimuth given as 117.34."""
    link = {"latitude_deg": 40, "freq_ghz": 8, "gain_dbi": 48, "pattern": "F1245", "noise_figure_db": 5}
    sky = {"altitude_km": 7000, "inclination_deg": 0, "planes": 1, "sats_per_plane": 8, "bandwidth_hz": 1e6}
    more = [(600, 50, 9, 20), (650, 38, 9, 20), (700, 60, 9, 20)]
    orbits = scene.orbits_of(DIGITAL.inputs({**link, **sky, "pfd_low": -131, "pfd_high": -121, "shells": more}))
    azimuth_deg, mean_w = worst(orbits, 5)
    assert azimuth_deg == pytest.approx(117.32, abs=0.05)
    assert 100 * mean_w * 10 ** ((138.98 - 2) / 10) == pytest.approx(32.6, rel=0.01)


def test_with_diversity_the_worst_azimuth_is_where_the_second_moment_peaks():
    """The mean is greatest near 134 degrees. The value is that of the same link with its azimuth given as 72.8."""
    link = {"latitude_deg": -33, "freq_ghz": 6, "gain_dbi": 42, "noise_figure_db": 4.5, "diversity": "COMBINED"}
    sky = {"altitude_km": 1050, "inclination_deg": 50, "planes": 15, "sats_per_plane": 20, "bandwidth_hz": 1e6}
    sky |= {"pfd_low": -142.5, "pfd_high": -132.5, "shells": [(9200, 0, 1, 1, None, None, None, None, -133.5, -123.5)]}
    answers = DIGITAL.answers(DIGITAL.run(**link, **sky, azimuth_step_deg=45))
    assert answers.figure("fdp_azimuth_deg").value == pytest.approx(72.8, abs=0.1)
    assert answers.figure("fdp_percent").value == pytest.approx(45.8, rel=0.01)
    assert answers.conclusions[0].text.startswith("NOT MET")


def test_with_diversity_the_worst_azimuth_may_be_where_two_planes_in_phase_cross():
    """They meet over the equator, which from 3.1 N sets at acos(-tan(3.1) / tan(33.3)) = 94.7 degrees."""
    case = DIGITAL.example | {"latitude_deg": 3.1, "gain_dbi": 34.4, "diameter_m": None, "diversity": "COMBINED"}
    case |= {"altitude_km": 1257, "inclination_deg": 95.34, "planes": 2, "sats_per_plane": 6, "azimuth_step_deg": 45}
    assert edges.meetings_deg(scene.orbits_of(DIGITAL.inputs(case))[0]) == pytest.approx([94.72], abs=0.02)
    answers = DIGITAL.answers(DIGITAL.run(**case))
    assert 180 - abs(180 - answers.figure("fdp_azimuth_deg").value) == pytest.approx(94.7, abs=0.5)


@settings(max_examples=6)
@given(SHELLS, SHELLS, LATITUDES, GAINS, st.floats(0, 360))
def test_more_satellites_never_give_less_and_no_named_azimuth_is_worse(first, second, latitude, gain_dbi, named_deg):
    one, other = (Orbit(shell, MASK, latitude, dish(gain_dbi)) for shell in (first, second))
    assume(one.ever_visible)
    (alone_deg, alone_w), (_, both_w) = worst([one]), worst([one, other])
    named_w = analytic.mean_w([one, other], np.array([named_deg, alone_deg, alone_deg + 0.3])).value
    assert both_w >= max(alone_w, *named_w) * (1 - analytic.LEAST_ERROR)


@settings(max_examples=10)
@given(SHELLS, LATITUDES, GAINS, st.floats(0, 180), st.floats(0.1, 20))
def test_hemispheres_mirror_more_power_gives_more_and_finer_cells_agree(shell, latitude, gain_dbi, azimuth, more_db):
    north, azimuth_deg = Orbit(shell, MASK, latitude, dish(gain_dbi)), np.array([azimuth])
    assume(north.ever_visible)
    (mean_w,), (error_w,) = analytic.mean_w([north], azimuth_deg)
    south = Orbit(shell, Mask.ramp(-130 + more_db, -120 + more_db), -latitude, north.receiver)
    assert analytic.mean_w([south], 180 - azimuth_deg).value[0] / 10 ** (more_db / 10) == pytest.approx(
        mean_w, abs=error_w
    )
    assert shell.satellites * north.cells(azimuth_deg, 8).moment(1, 1)[0] == pytest.approx(mean_w, abs=error_w)


@settings(max_examples=8)
@given(st.lists(SHELLS, min_size=1, max_size=2), LATITUDES, GAINS, st.sampled_from(["NONE", "COMBINED"]))
def test_by_time_steps_no_azimuth_of_a_dense_fan_is_worse_than_the_worst(shells, latitude, gain_dbi, diversity):
    simulation, station, link = stepping(shells), (Station(latitude, 0),), Link(135, diversity)
    (swept,) = sweeps(simulation, [Fan(station, dish(gain_dbi), azimuths_deg(45))], link.harms(25))
    (dense,) = looks(simulation, "", [Fan(station, dish(gain_dbi), azimuths_deg(2.3))])
    ours, every = (link.fdp_percent(Exposure.of(one.found)).value for one in (swept, dense.sweep))
    assert ours.max() >= 0.99 * every.max()


@pytest.mark.parametrize("receiver", [dish(33), dish(40, 20), dish(40, 60), Receiver(link_antenna("F699", 9, 2), 2)])
def test_a_fan_and_a_route_give_what_their_stations_give_one_by_one(receiver):
    shells, station = [Shell(900, 53, 6, 8), Shell(8000, 0, 1, 5)], Station(30, 10)
    fleet = Fleet.of_shells(shells)
    passing = fleet.at(np.arange(300) * 97.0, local_axes(30, 10)[2], 0.3)
    flux = Masks((MASK, Mask.ramp(-140, -125)), fleet.shell).over(passing, None)
    azimuth_deg = np.array([0, 17, 180, 359.5])
    turned = [received_w(passing, flux, receiver, station._replace(azimuth_deg=at)) for at in azimuth_deg]
    fan = list(Fan((station,), receiver, azimuth_deg).quantities(passing, flux, None))
    np.testing.assert_allclose(fan, turned, rtol=1e-9)
    stations = tuple(Station(25 + at / 2, 10 + at / 3, 20 * at) for at in range(25))
    (route,) = Route(stations, receiver).quantities(passing, flux, None)
    np.testing.assert_allclose(route, sum(received_w(passing, flux, receiver, one) for one in stations), rtol=1e-9)


def test_the_quick_positions_of_circular_orbits_are_those_of_any_orbit():
    fleet, time_s, up = (
        Fleet.of_shells([Shell(900, 53, 6, 8, 1), Shell(8000, 110, 2, 5)]),
        np.arange(50) * 977.0,
        local_axes(30, 10),
    )
    anomaly, perigee, node = fleet.start_rad[:, None] + fleet.rates_rad_s[:, None] * time_s[:, None]
    quick, plain = fleet.at(time_s, up[2], 0.1), fleet.near(anomaly, perigee, node, up[2], 0.1)
    for part in ("instant", "satellite", "position", "normal"):
        np.testing.assert_allclose(getattr(quick, part), getattr(plain, part), atol=1e-12)
    everyone = fleet.at(time_s, up[2], math.pi)
    assert len(in_view(quick, up, dish(33).horizon).which) == len(in_view(everyone, up, dish(33).horizon).which) > 0


@settings(max_examples=4)
@given(SHELLS, st.integers(-25, 25), st.floats(0.5, 10))
def test_a_route_under_more_power_or_more_satellites_has_no_more_margin(shell, latitude, more_db):
    study = STUDIES["f1108-analog"]
    case = study.example | {"routes": 3, "hops": 4, "days": 1, "time_step_s": 83.3, "latitude_deg": latitude}
    case |= {"altitude_km": shell.altitude_km + 1000, "inclination_deg": shell.inclination_deg}
    base, louder, fuller = (
        np.nan_to_num(study.run(**case | changes).least_margins_db(PERCENTS), nan=math.inf)
        for changes in ({}, {"pfd_low": -154 + more_db, "pfd_high": -144 + more_db}, {"shells": [(700, 70, 2, 5)]})
    )
    assert louder == pytest.approx(base - more_db, abs=0.5)  # levels are read within bins of that width
    assert (fuller <= base + 1e-9).all()


def test_routes_that_all_miss_a_narrow_peak_say_how_much_one_that_met_it_could_add():
    """Of ninety routes, one points near where the equatorial orbit sets."""
    study = STUDIES["f1108-analog"]
    case = study.example | {"altitude_km": 8500, "inclination_deg": 0, "gain_dbi": 41, "hops": 1, "wander_deg": 0}
    case |= {"days": 1, "time_step_s": 41.3}
    few, many = (study.run(**case | {"routes": routes}) for routes in (2, 90))
    worse_db = few.least_margins_db(PERCENTS).min() - many.least_margins_db(PERCENTS).min()
    assert 5 < worse_db <= few.draw_db
    assert f"about {few.draw_db:.1f} dB" in " ".join(study.warnings(few))


def test_so_do_routes_whose_hops_could_all_meet_it():
    study = STUDIES["f1108-analog"]
    case = study.example | {"altitude_km": 8500, "inclination_deg": 0, "gain_dbi": 38, "hops": 8, "wander_deg": 0}
    case |= {"days": 1, "time_step_s": 83.3}
    few, many = (study.run(**case | {"routes": routes}) for routes in (2, 60))
    assert 5 < few.least_margins_db(PERCENTS).min() - many.least_margins_db(PERCENTS).min() <= few.draw_db
