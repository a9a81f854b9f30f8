"""F.1108 and M.1143. Their figures are lost, so little that is published is left to compare with."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from coordxl.confidence import Mark
from coordxl.f1108 import analytic, edges, gases
from coordxl.f1108.cells import Orbit
from coordxl.f1108.exposure import mean_alone
from coordxl.f1108.masks import Mask, presets
from coordxl.f1108.receiver import Receiver
from coordxl.m1143.beams import PLANNED
from coordxl.m1143.presets import systems
from coordxl.physics.gases import absorption_db_km
from coordxl.physics.link_antennas import link_antenna
from coordxl.physics.orbits import EARTH_TURN_RAD_S, Shell
from coordxl_addin.validation.figures import Basis, Comparison, Method, Row, Weak
from coordxl_addin.validation.plain_grid import grid_fdp
from coordxl_udfs.functions.constellations import FDP_CONSTELLATION, REPEAT_DAYS, SAT_VISIBILITY
from coordxl_udfs.functions.links import FADE_OCCURRENCE, FADE_TIME, FS_GAIN


def _fdp_percent(azimuth_deg: float, latitude_deg: float, altitude_km: float, inclination_deg: float) -> Any:
    sky = azimuth_deg, latitude_deg, altitude_km, inclination_deg
    return FDP_CONSTELLATION(*sky, 100, 2, 33, -140, -130, -120, 2, 2.76)


def _against_grid() -> Iterator[Row]:
    azimuth_deg = np.array([0.0, 60, 90])
    for sky in ((40, 800, 50), (-75, 1414, 98), (10, 10_370, 56)):
        for azimuth, fdp in zip(azimuth_deg, grid_fdp(azimuth_deg, *sky, 2503), strict=True):
            case = "latitude {:g}, {:g} km at {:g} deg, azimuth {:g}".format(*sky, azimuth)
            yield Row(case, 100 * fdp, _fdp_percent(azimuth, *sky))


def _visibility() -> Iterator[Row]:
    """Eq. (13) in eq. (9) gives the visible longitudes, which are integrated round the orbit."""
    from scipy.integrate import quad

    def share(along: float, latitude: float, ratio: float, tilt: float) -> float:
        below = math.asin(math.sin(along) * math.sin(tilt))
        edge = (ratio - math.sin(latitude) * math.sin(below)) / (math.cos(latitude) * math.cos(below))
        return math.acos(min(max(edge, -1), 1)) / math.pi**2

    for sky in ((40, 800, 50), (-75, 1414, 98), (10, 10_370, 56)):
        given = math.radians(sky[0]), 6378.14 / (6378.14 + sky[1]), math.radians(sky[2])
        case = "latitude {:g}, {:g} km at {:g} deg".format(*sky)
        found: Any = SAT_VISIBILITY(*sky)
        yield Row(case, 100 * quad(share, -math.pi / 2, math.pi / 2, given, limit=200)[0], 100 * found)


def _narrow_peak() -> Iterator[Row]:
    """An equatorial orbit is one line in the sky, so its mean is an integral over longitude. It peaks as it sets."""
    from scipy.integrate import simpson
    from scipy.optimize import brentq, minimize_scalar

    orbit = Orbit(Shell(7000, 0), Mask.ramp(-131, -121), 40, Receiver(link_antenna("F1245", 48, 8), 8))
    sine, cosine, ratio = math.sin(math.radians(40)), math.cos(math.radians(40)), 6378.14 / 13_378.14
    east_of = np.linspace(-1, 1, 40_001) * brentq(lambda angle: cosine * math.cos(angle) - ratio, 0, math.pi / 2)
    path = np.array([np.sin(east_of), -sine * np.cos(east_of), cosine * np.cos(east_of) - ratio])
    toward, setting = path / np.linalg.norm(path, axis=0), math.atan2(path[0, -1], path[1, -1])

    def less_dbw(azimuth: float) -> float:
        return -10 * math.log10(simpson(orbit.power_w(toward, azimuth), x=east_of) / math.tau)

    plain_dbw = -minimize_scalar(less_dbw, bounds=(setting, setting + 0.01), options={"xatol": 1e-6}).fun
    ours_w = analytic.mean_w([orbit], edges.worst_azimuths_deg([orbit], 45, [mean_alone])).value[0]
    yield Row("7000 km at 0 deg, from 40 N with 48 dBi", plain_dbw, 10 * math.log10(ours_w))


def _zenith_loss() -> Iterator[Row]:
    """Through P.835's middle latitudes in winter."""
    from scipy.integrate import quad

    def db_km(h: float, freq_ghz: float) -> float:
        kelvin = 272.7241 - 3.6217 * h - 0.1759 * h**2 if h < 10 else 218
        hpa = 1018.8627 - 124.2954 * h + 4.8307 * h**2 if h < 10 else 258.9787 * math.exp(-0.147 * (h - 10))
        vapour = 3.4742 * math.exp(-0.2697 * h - 0.03604 * h**2 + 0.0004489 * h**3) * (h < 10)
        return float(absorption_db_km(freq_ghz, hpa - vapour * kelvin / 216.7, kelvin - 273.15, vapour))

    for freq_ghz in (2, 11, 23):
        ours_db = gases.least_loss_db(freq_ghz, 0, 40)[-1]
        yield Row(f"{freq_ghz} GHz", quad(db_km, 0, 30, (freq_ghz,), points=[10])[0], ours_db)


def _integrals() -> Iterator[Comparison]:
    basis, source = Basis.INDEPENDENT, "F.1108 eq. (9) and (13), integrated by scipy"
    yield Comparison("Time that a satellite is in view", source, basis, "%", 0.002, list(_visibility()), relative=True)
    source = "an equatorial orbit, integrated over longitude and maximised over azimuth by scipy"
    yield Comparison("Mean power on the worst azimuth", source, basis, "dBW", 0.04, list(_narrow_peak()))
    source = "P.676's absorption, integrated over height by scipy"
    yield Comparison("Loss by gases to the zenith", source, basis, "dB", 0.005, list(_zenith_loss()), relative=True)


def _node_deg_per_day(altitude_km: float, inclination_deg: float) -> float:
    return math.degrees(Shell(altitude_km, inclination_deg).rates_rad_s[1] + EARTH_TURN_RAD_S) * 86_400


def comparisons() -> Iterator[Comparison]:
    source = "F.1108 Annex 3 section 6, summed on a grid of 2503 x 2503"
    yield Comparison(
        "FDP from one satellite", source, Basis.INDEPENDENT, "%", 0.01, list(_against_grid()), relative=True
    )
    rows = [
        Row(
            "800 km at 50 deg",
            -9.964 * (6378.14 / 7178.14) ** 3.5 * math.cos(math.radians(50)),
            _node_deg_per_day(800, 50),
        ),
        Row("Landsat 8", 360 / 365.2422, _node_deg_per_day(699.6, 98.21)),
    ]
    source = "F.1108 Annex 1 section 3; a sun-synchronous orbit turns once a year"
    yield Comparison("Drift of the node", source, Basis.PUBLISHED, "deg/day", 0.005, rows)
    rows = [Row("Landsat 8", 16, REPEAT_DAYS(699.6, 98.21))]
    yield Comparison("Repeat period", "Landsat's cycle of 233 revolutions", Basis.PUBLISHED, "days", 0.01, rows)
    rows = [
        Row("F.699, D / lambda 100, 10 deg", 7, FS_GAIN(10, 0, 47.7, 6)),
        Row("F.699, D / lambda 10, 90 deg", 0, FS_GAIN(90, 0, 27.7, 2)),
        Row("F.1245, D / lambda 10, 10 deg", 9, FS_GAIN(10, 0, 27.7, 2, "F1245")),
        Row("F.1245, D / lambda 1000, 90 deg", -13, FS_GAIN(90, 0, 67.7, 20, "F1245")),
        Row("F.1336 omni, 10 dBi, 5.38 deg", 7, FS_GAIN(0, 5.38, 10, 2, "F1336-OMNI")),
        Row("F.1336 sector, 17 dBi, 45 deg", 14, FS_GAIN(45, 0, 17, 2, "F1336-SECTOR")),
        Row("M.1143 omni, 10 dBi, 21.28 deg", -5.01, FS_GAIN(0, 21.28, 10, 2, "M1143-OMNI")),
    ]
    yield Comparison(
        "Gain of a fixed link's antenna", "F.699; F.1245; F.1336; M.1143 eq. (3)", Basis.BY_HAND, "dBi", 0.01, rows
    )
    rows = [
        Row(f"p0 10 %, {depth} dB", time, FADE_TIME(depth, 10))
        for depth, time in ((0, 63.21), (26.19, 0.02404), (40, 0.001))
    ]
    yield Comparison("Time of multipath fading", "P.530-18, 2.3", Basis.BY_HAND, "%", 0.005, rows, relative=True)
    rows = [Row("qt 1.6236", 10, FADE_OCCURRENCE(1.6236))]
    yield Comparison("Multipath occurrence for a given qt", "P.530-18, 2.3", Basis.BY_HAND, "%", 0.01, rows)
    yield from _integrals()


def weak() -> Iterator[Weak]:
    yield Weak("SF.357 between 20 and 0.01 %", "a straight line on logarithmic axes", Mark.NOT_FOUND, "a stand-in")
    yield Weak("Refraction in F.1108 Annex 7", "P.834", Mark.UNVERIFIED, "F.1333 was not seen")
    yield Weak("F.393, F.594, F.697", "the objectives of a real link", Mark.UNVERIFIED, "the texts were not seen")
    for pattern, (mark, source) in PLANNED.items():
        if mark.weak:
            yield Weak(pattern, "a satellite's beam pattern", mark, source)
    for preset in presets().values():
        if preset.mark.weak:
            yield Weak(preset.name, f"{preset.low_db:g} / {preset.high_db:g}", preset.mark, preset.source)
    for name, row in systems().items():
        yield Weak(name, f"{row['gain_dbi']} dBi, {row['bandwidth_hz']} Hz", Mark(row["mark"]), row["source"])


METHOD = Method(
    "F.1108 and M.1143",
    comparisons,
    gaps=(
        "The figures of F.1108 are lost from the only copy seen, and M.1143 has no example. No simulated result has "
        "been compared with a published one.",
        "The tests also compare the analytic method with time steps, M.1143 eq. (1) with a plain loop, and orbits "
        "with SGP4.",
        "`python benchmarks/awkward_links.py` compares 200 cases each of INTEGRATE, STEP, analogue routes and M.1143 "
        "with brute force. Without a warning, an FDP is at worst 0.6 % low; the target is 1 %. With one it is up to "
        "11.5 % low, and never by more than the warning states.",
        "There STEP and M.1143 run for a few days, on the same instants as brute force. That tests the choice of "
        "azimuth and latitude, and not the length of a run. Nearly all those cases warn of their error.",
        "In that search the margin of 20 analogue routes is up to 16.5 dB above that of 60. In the 12 cases with no "
        "warning it is at worst 0.5 dB, which is the target. A warning understates it by at most 0.01 dB.",
    ),
    weak=weak,
)
