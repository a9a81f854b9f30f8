"""What a level, an azimuth or an average over longitude could step over. Expected values are by separate simulation."""

from functools import cache

import numpy as np
import pytest

import track_draws as slow
from books import example
from coordxl.ap7.mode1 import Radial
from coordxl.ap7.paths import Route
from coordxl.ap7.site import Site
from coordxl.contours.horizon_gain import horizon_gains
from coordxl.contours.repeats import cycle_of
from coordxl.contours.stepping import Stepping
from coordxl.contours.tracking import Tracking
from coordxl.contours.view import View
from coordxl.physics.antennas import earth_station_pattern
from coordxl.physics.orbits import Shell
from coordxl.studies import STUDIES
from coordxl_udfs import COORD_DISTANCE, COORD_WHY, GAIN_CDF, InputError

S465 = earth_station_pattern("S465", 50)
DAILY = 35, 13_892, 50  # three revolutions a day


def run(study, *arguments, **changes):
    return STUDIES[study].run(**slow.inputs_of(study, *arguments, **changes))


def said(study, result, words):
    return any(words in text for text in STUDIES[study].warnings(result))


def sea_km(loss_db, gains, method, latitude_deg=35, freq_ghz=7, p_percent=0.005):
    return COORD_DISTANCE(loss_db, freq_ghz, p_percent, "B", 0, "P620", latitude_deg, gains, method)


@cache
def daily():
    return run("sf1485-transmit", *DAILY)


@pytest.mark.parametrize("azimuth_deg", [85, 195])
def test_a_repeating_track_takes_each_azimuths_worst_node(azimuth_deg):
    inputs, result = slow.inputs_of("sf1485-transmit", *DAILY), daily()

    def strength_db(node_deg):
        return slow.strength_db(S465, slow.on_track(inputs, (3, 1), node_deg, step_deg=0.4), np.array([azimuth_deg]), 0)

    roughly_deg = max(range(0, 120, 2), key=strength_db)
    skies = (slow.on_track(inputs, (3, 1), roughly_deg + deg) for deg in np.arange(-1.8, 2, 0.2))
    km = max(
        slow.tvg_km(result.around.radials[0], 160, 0.005, slow.gains_dbi(S465, sky, azimuth_deg, 0)) for sky in skies
    )
    assert km > 345  # the average over longitude gives 290 to 293
    assert result.tvg_km[result.azimuth_deg == azimuth_deg] == pytest.approx(km, abs=1)
    assert said("sf1485-transmit", result, "repeats after 3 revolutions")


@pytest.mark.parametrize("solver", [{}, {"solver": "STEP", "days": 1, "time_step_s": 2}])
def test_the_node_counts_from_the_stations_longitude(solver):
    def km(azimuth_deg, longitude_deg, node_deg):
        place = {"longitude_deg": longitude_deg, "node_longitude_deg": node_deg}
        return sea_km(160, GAIN_CDF(azimuth_deg, *DAILY, 5, 50, **place, **solver), "TVG")

    assert [km(195, 0, 0), km(85, 0, 0), km(85, 20, 85.2)] == pytest.approx([339, 238, 383], abs=1.5)
    assert km(195, -40, 80) == pytest.approx(km(195, 0, 0), abs=1)  # the next revolution's node


@pytest.mark.parametrize("rule", ["VISIBLE", "HIGHEST", "WORST"])
@pytest.mark.parametrize("star", [False, True])
def test_a_held_constellation_agrees_with_stepping_through_its_day(rule, star):
    shells, toward = (Shell(slow.repeating_km(3, 1, 50), 50, 3, 2, 1, star),), (np.array([85.0, 300]), np.zeros(2))
    held, stepped = (
        horizon_gains(Tracking(shells, View(35, 5, 4), rule, stepping, 17), S465, *toward, 1).exceedance
        for stepping in (None, Stepping(0.9972, 4))
    )
    assert held == pytest.approx(stepped, abs=0.002)


@pytest.mark.parametrize(
    ("shell", "revolutions"),
    [
        (Shell(13_892, 50), 3),
        (Shell(20_200, 55, 6, 4, 1), 2),
        (Shell(561, 97.6), 15),
        (Shell(13_892, 50, 3, 2, 1), 3),
        (Shell(13_000, 50), None),
        (Shell(1414, 52), None),
        (Shell(13_892, 0), None),  # on the equator, every track is the same
        (Shell(13_892, 50, 29, 4, 1), None),  # so many tracks fill the sky
    ],
)
def test_which_tracks_repeat(shell, revolutions):
    assert getattr(cycle_of(shell), "revolutions", None) == revolutions


def test_every_way_to_the_statistics_says_that_a_track_repeats():
    assert "longitude matters" in COORD_WHY("GAIN_CDF", 195, *DAILY, 5, 50)
    assert "longitude matters" not in COORD_WHY("GAIN_CDF", 195, 35, 13_000, 50, 5, 50)
    two = Tracking((Shell(13_892, 50), Shell(900, 70)), View(35, 5))
    assert "takes its worst node" in two.cautions[0]
    for study in ("ap28-transmit", "ap7-transmit"):
        assert said(study, run(study, *DAILY, node_longitude_deg=10), "only for the node given")
    with pytest.raises(InputError, match="longitude_deg is blank"):
        GAIN_CDF(195, *DAILY, 5, 50, node_longitude_deg=3)


@pytest.mark.parametrize(("eirp_dbw", "horizon_deg", "km"), [(70, 3, 242.3), (56, 4, 168)])
def test_the_azimuths_at_which_an_equatorial_orbit_sets_are_added(eirp_dbw, horizon_deg, km):
    result = run("sf1485-transmit", 42, 7000, 0, horizon_deg, eirp_dbw=eirp_dbw)
    assert result.tvg_km.max() == pytest.approx(km, abs=1)  # every fifth degree gives 227.9 and 126
    assert abs(result.azimuth_deg[result.tvg_km.argmax()] - 180) == pytest.approx(53, abs=0.5)
    assert said("sf1485-transmit", result, "were added")


def test_a_peak_well_to_one_side_of_where_the_satellites_set_is_followed():
    """They set at 138 degrees. The gain of a tenth of the time is greatest at 147, and 0.3 dB less at 145 and 150."""
    inputs = slow.inputs_of("sf1485-transmit", 30.653, 800, 15.865, min_elevation_deg=10, eirp_dbw=78.8)
    result = STUDIES["sf1485-transmit"].run(**inputs)
    gain_dbi = slow.equivalent_dbi(slow.gains_dbi(S465, slow.long_run(inputs), 147.3, 0))
    km = result.around.radials[0].distance_km(result.budget["loss_less_gain_db"] + gain_dbi, 0.005)
    assert result.ap28_km[result.azimuth_deg % 5 == 0].max() < km - 1
    assert result.ap28_km.max() == pytest.approx(km + 0.5, abs=0.7)  # levels 0.1 dB apart err long by up to 1 km


def test_a_beam_that_points_at_the_horizon_has_a_level_above_its_greatest_gain():
    """40.9 / 0.1 is a little under 409 in floating point."""
    pattern, tracking = earth_station_pattern("AP7", 40.9), Tracking((Shell(756, 27.52),), View(-50.77, 1))
    gains = horizon_gains(tracking, pattern, np.array([0.0]), np.array([2.1]), 0.1)
    assert gains.level_dbi[-1] == 41
    assert gains.bound_dbi(0) == pytest.approx([40.95], abs=0.051)


def test_a_horizon_that_rises_through_the_least_elevation_meets_the_main_beam_between_two_rows():
    def greatest_km(*more):
        rows = [(0, 3, slow.SEA), (5, 3, slow.SEA), *more, (10, 7, slow.SEA), (15, 9, slow.SEA), (355, 9, slow.SEA)]
        own = {"orbit": "NON-GSO", "min_elevation_deg": 5, "horizon": rows, "power_dbw": 25}
        return example("ap28-transmit", **own).mode1_km().max()

    assert greatest_km() == pytest.approx(greatest_km((7.5, 5, slow.SEA)), abs=1)


def test_a_gso_station_is_told_how_much_it_misses_under_its_beam():
    rows = [(deg, 0, slow.SEA) for deg in range(0, 360, 5)]
    listed = example("ap28-transmit", horizon=rows, power_dbw=20)
    named = example("ap28-transmit", horizon=[*rows, (237.6, 0, slow.SEA)], power_dbw=20)
    missed_km = named.mode1_km().max() - listed.mode1_km().max()
    assert said("ap28-transmit", listed, f"about {missed_km:.1f} km longer")
    assert not said("ap28-transmit", named, "Add that azimuth")


def facing_deg(latitude_deg):
    """Opposite the azimuth at which the GSO arc stands 5 degrees high: by a spherical triangle."""
    low = np.radians(5)
    return np.degrees(np.arccos(np.tan(np.radians(latitude_deg)) / np.tan(np.arccos(np.cos(low) / 6.62) - low)))


def test_in_a_bidirectional_band_a_gso_station_is_told_where_a_receiver_points_back_at_it():
    own = {"power_dbw": 30, "satellite_longitude_deg": 0}
    listed = run("ap7-bidirectional", 72, None, None, **own)
    rows = [*listed.inputs.horizon, *((deg, 0, slow.SEA) for deg in (facing_deg(72), 360 - facing_deg(72)))]
    named = run("ap7-bidirectional", 72, None, None, horizon=sorted(rows, key=lambda row: row[0]), **own)
    before_km, km, after_km = named.mode1_km[8:11]
    assert km > max(before_km, after_km) + 1
    assert said("ap7-bidirectional", listed, f"azimuth {facing_deg(72):.1f} deg a receiving earth station")
    assert not said("ap7-bidirectional", named, "may point back")


def test_a_tracking_station_gets_that_azimuth():
    result = run("ap7-bidirectional", 72, 1400, 85, power_dbw=30)
    assert result.azimuth_deg[result.azimuth_deg % 5 > 0] == pytest.approx(
        [facing_deg(72), 360 - facing_deg(72)], abs=0.3
    )


@pytest.mark.parametrize(
    ("orbit", "words"),
    [
        ({"satellite_longitude_deg": 0}, "may point back"),
        ({"satellite_longitude_deg": None, "min_elevation_deg": 5}, "were added"),
    ],
)
def test_so_does_a_data_sheet_that_sends_in_such_a_band(orbit, words):
    carriers = [("TX", 17_800, 18_000, "1M00G7W", 55, 85, None, None, None)]
    site = {"latitude_deg": 72, "longitude_deg": 0, "diameter_m": None, "pattern": None}
    assert said("station", example("station", carriers=carriers, **site, **orbit), words)


def test_a_gain_that_never_changes_gives_the_distance_of_a_steady_one():
    steady_km = sea_km(166.2 - 6.05, None, "TVG", 42)
    assert steady_km == pytest.approx(333.4, abs=0.05)
    result = run("sf1485-transmit", 42, 7000, 0, eirp_dbw=56, max_gain_dbi=39.8, pattern="AP28")
    assert [result.tvg_km[0], result.composite_km[0], result.ap28_km[0]] == pytest.approx([steady_km] * 3)
    for step_db in (0.5, 3):
        gains = GAIN_CDF(0, 42, 7000, 0, 5, 39.8, "AP28", 0, step_db)
        assert [sea_km(166.2, gains, method, 42) for method in ("TVG", "TIG")] == pytest.approx([steady_km] * 2)


@pytest.mark.parametrize(("method", "km"), [("COMPOSITE", 334.1), ("TIG", 430.1)])
def test_a_wider_step_errs_long(method, km):
    tables = [GAIN_CDF(60, 45, 900, 70, 5, 44, "S465", 0, step_db) for step_db in (0.01, 0.5, 3)]
    found_km = [sea_km(165, gains, method, 45, 8, 0.01) for gains in tables]
    assert found_km == sorted(found_km)
    assert km <= found_km[0] < km + 0.2


@pytest.mark.parametrize("step_db", [0.5, 3, 10])
def test_tvg_finds_a_gain_that_stays_between_two_levels(step_db):
    inputs = slow.inputs_of("sf1485-transmit", 68, 20_000, 0, min_elevation_deg=8)
    gains, gain_dbi = (
        GAIN_CDF(180, 68, 20_000, 0, 8, 50, "S465", 0, step_db),
        slow.gains_dbi(S465, slow.long_run(inputs), 180, 0),
    )
    radial = Radial(Site("P620", 7, 68), Route(slow.SEA))
    assert sea_km(160, gains, "TVG", 68) >= slow.tvg_km(radial, 160, 0.005, gain_dbi) - 0.6


def test_a_users_own_table_is_not_shifted_whatever_stands_beside_it():
    own = [[-10, 0.9], [3, 0.1]]
    beside = [["Gain", "Probability", "Running", "Remarks"], [-10, 0.9, 1, "floor"], [3, 0.1, 0.1, 2e-4]]
    assert sea_km(160, own, "TIG") == sea_km(160, beside, "TIG") == sea_km(163, None, "TIG")


def test_a_supplied_azimuth_that_the_contour_passes_over_is_named():
    result = example("sf1485-transmit", gain_table=[(125, -10, 1), (127, 20, 1), (130, -10, 1)])
    assert said("sf1485-transmit", result, "the first at 127 deg")


@pytest.mark.parametrize("way", [np.inf, -np.inf])
@pytest.mark.parametrize("own", [{}, {"pattern": "AP28", "max_gain_dbi": 39.8}, {"gso_avoid_deg": 5}])
def test_no_last_digit_decides_a_row_of_the_gain_table(own, way, monkeypatch):
    """At 10 degrees S.465 gives 7 dBi, and so the greatest gain is on a level."""

    def table():
        return np.array(GAIN_CDF(70, 50, 1414, 52, 10, **{"max_gain_dbi": 50, **own}, step_db=0.1)[1:])

    plain = table()
    for name in ("arccos", "arcsin", "log10", "exp", "cos"):
        function = getattr(np, name)
        monkeypatch.setattr(np, name, lambda x, function=function: np.nextafter(y := function(x), np.full_like(y, way)))
    assert table() == pytest.approx(plain, abs=1e-9)
