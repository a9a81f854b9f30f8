"""F.1108 and M.1143: awkward cases drawn at random, each with the default settings and by brute force.

    python benchmarks/awkward_links.py [cases for each check, 200] [first seed, 0] [check ...]

A case counts against the target if its answer is on the unsafe side, and no warning covers that much.
"""

import math
import re
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from coordxl.arrays import Array, Random
from coordxl.f1108 import analytic
from coordxl.f1108.cells import Orbit
from coordxl.f1108.degradation import fractional_degradation
from coordxl.f1108.receiver import Receiver
from coordxl.f1108.sf357 import PERCENTS
from coordxl.f1108.simulation import Simulation
from coordxl.f1108.sources import in_view
from coordxl.physics.fleet import local_axes
from coordxl.studies import STUDIES
from divided_grid import divided_moments
from search import Check, Outcome, search

REPEATING_KM = (829.09, 1257, 6391, 10_355, 13_892, 20_182, 35_786)  # 14, 13, 6, 4, 3, 2 and 1 turns a day, or nearly


def pick(random: Random, *options: Any) -> Any:
    return options[random.integers(len(options))]


def orbit(random: Random) -> dict[str, Any]:
    """Often equatorial, polar or repeating, and sometimes elliptical."""
    altitude_km = pick(random, random.uniform(400, 1500), random.uniform(1500, 12_000), pick(random, *REPEATING_KM))
    tilt_deg = pick(random, 0, random.uniform(0, 3), random.uniform(85, 100), *random.uniform(10, 130, 2))
    found = {"altitude_km": round(altitude_km, 2), "inclination_deg": round(tilt_deg, 2)}
    found |= {"planes": pick(random, 1, 2, 3), "sats_per_plane": pick(random, 1, 3, 6), "phasing": None, "walker": None}
    oval = random.random() < 0.15
    apogee_km, perigee_deg = round(altitude_km * random.uniform(1.05, 4)), pick(random, 0, 45, 270)
    return found | {"apogee_km": apogee_km if oval else None, "perigee_deg": perigee_deg if oval else None}


def link(random: Random, most_dbi: float, most_deg: float = 88) -> dict[str, Any]:
    found = {"latitude_deg": round(random.uniform(-most_deg, most_deg), 1), "freq_ghz": 8}
    found |= {"gain_dbi": round(random.uniform(28, most_dbi), 1), "pattern": pick(random, "F699", "F1245")}
    found |= {"elevation_deg": pick(random, 0, 0, 0, 3, 20), "refraction": pick(random, "NO", "NO", "YES")}
    low_db = round(random.uniform(-140, -125))
    return found | orbit(random) | {"pfd_low": low_db, "pfd_high": low_db + 10, "bandwidth_hz": 1e6}


def digital(random: Random, most_dbi: float) -> dict[str, Any]:
    shells = [
        (*orbit(random).values(), level, level + 10) for level in random.integers(-140, -122, pick(random, 0, 0, 1, 2))
    ]
    more = {"noise_figure_db": 5, "diversity": pick(random, "NONE", "NONE", "SWITCHED", "COMBINED")}
    return link(random, most_dbi) | more | {"shells": shells or None}


def densest(merit: Callable[[Array], Array], receiver: Receiver, span_deg: float) -> tuple[float, float]:
    """The highest of azimuths half a beamwidth apart, and then of ten times closer ones round the best four."""
    step_deg = min(math.degrees(receiver.antenna.detail_rad), 2)
    grid = np.arange(0, span_deg + step_deg, step_deg)
    near = (grid[np.argsort(-merit(grid))[:4], None] + step_deg * np.linspace(-0.5, 0.5, 11)).ravel()
    found = merit(near)
    return float(near[found.argmax()]), float(found.max())


def warned_percent(result: Any, study: str, fdp: float, error: float) -> float:
    said = any("error" in text for text in STUDIES[study].warnings(result))
    return 100 * error / fdp if said else 0


def integrated(random: Random) -> Outcome:
    """Against a plain sum over a divided grid, on the worst of some hundreds of azimuths.

    With diversity those are ranked as if satellites came and went at random, so the study may find a worse one.
    """
    values = digital(random, 48)
    result = STUDIES["f1108-digital"].run(**values)
    orbits: list[Orbit] = [one.orbit for one in result.shells if one.visible_share]
    scale = 10 ** (result.link.to_ratio_db / 10)

    def merit(azimuth_deg: Array) -> Array:
        mean, square = np.zeros((2, len(azimuth_deg)))
        for part in np.array_split(np.arange(len(azimuth_deg)), math.ceil(len(azimuth_deg) / 40)):
            for one in orbits:
                cells = one.cells(azimuth_deg[part], 1.1)
                mean[part] += one.shell.satellites * scale * cells.moment(1, len(part))
                square[part] += one.shell.satellites * scale**2 * cells.moment(2, len(part))
        return fractional_degradation(mean, square + mean**2, values["diversity"])

    azimuth_deg = densest(merit, orbits[0].receiver, 180)[0]
    mean, square = sum(one.shell.satellites * divided_moments(one, azimuth_deg) for one in orbits)  # type: ignore[misc]
    if values["diversity"] != "NONE":  # the products of two satellites' powers, by many more samples
        whole = np.mean([analytic.mean_square_w2(orbits, np.array([azimuth_deg]), seed).value for seed in range(2, 6)])
        own = (one.shell.satellites * one.cells(np.array([azimuth_deg]), 3).moment(2, 1)[0] for one in orbits)
        square += whole - sum(own)
    brute = 100 * fractional_degradation(scale * mean, scale**2 * square, values["diversity"])
    fdp, error = (part[result.chosen] for part in result.fdp_percent)
    return Outcome(100 * (brute / fdp - 1), warned_percent(result, "f1108-digital", fdp, error))


def stepped_fdp(simulation: Simulation, receiver: Receiver, latitude_deg: float, link: Any) -> float:
    """The worst of all azimuths, from the same instants, with every gain worked out plainly."""
    axes, count, parts = local_axes(latitude_deg, 0), simulation.steps // 10, []
    for block in range(10):
        random = np.random.default_rng([simulation.seed, block])
        time_s = (block * count + np.arange(count) + random.random()) * simulation.time_step_s
        passing = simulation.fleet.at(time_s, axes[2], 0.1)
        seen = in_view(passing, axes, receiver.horizon)
        parts.append((block * count + seen.instant, seen.toward, simulation.source.over(passing, random)(seen)))
    instant, toward, flux = (np.concatenate(part, axis=-1) for part in zip(*parts, strict=True))
    flux *= 10 ** (link.to_ratio_db / 10)

    def merit(azimuth_deg: Array) -> Array:
        ratios = (np.bincount(instant, flux * receiver.area_m2(toward, at)) for at in np.radians(azimuth_deg))
        mean, square = np.array([(ratio.sum(), ratio @ ratio) for ratio in ratios]).T / simulation.steps
        return 100 * fractional_degradation(mean, square, link.diversity)

    return densest(merit, receiver, 360)[1]


def stepped(random: Random) -> Outcome:
    values = digital(random, 45) | {"solver": "STEP", "days": 2, "time_step_s": 61.7}
    result = STUDIES["f1108-digital"].run(**values)
    brute = stepped_fdp(result.simulation, result.shells[0].orbit.receiver, values["latitude_deg"], result.link)
    fdp, error = (part[result.chosen] for part in result.fdp_percent)
    return Outcome(100 * (brute / fdp - 1), warned_percent(result, "f1108-digital", fdp, error))


def analog(random: Random) -> Outcome:
    """Against three times as many routes. Most have few hops, which is quicker and leaves more to chance."""
    values = link(random, 42, 75) | {"days": 6, "time_step_s": 50.3}
    values |= {"hops": pick(random, 1, 3, 10, 10, 10, 50), "wander_deg": pick(random, 0, 3, 12.5, 12.5, 12.5, 40)}
    result, brute = (STUDIES["f1108-analog"].run(**values, routes=routes) for routes in (20, 60))
    ours, theirs = (np.nanmin(one.least_margins_db(PERCENTS)) for one in (result, brute))
    said = " ".join(STUDIES["f1108-analog"].warnings(result))
    sizes = re.findall(r"(?:worse by up to about|margin may be|within its error of) ([\d.]+) dB", said)
    return Outcome(ours - theirs, sum(map(float, sizes)))


def territory(random: Random) -> Outcome:
    """Against latitudes 0.4 degrees apart. The territory holds an edge of the orbit more often than not."""
    values = orbit(random)
    reach_deg = math.degrees(math.acos(6378.14 / (6378.14 + values["altitude_km"])))
    top_deg = 90 - abs(90 - values["inclination_deg"])
    near_deg = pick(random, top_deg - reach_deg, top_deg + reach_deg - 2, top_deg, random.uniform(0, 85))
    south_deg = round(min(max(pick(random, -1, 1) * near_deg - random.uniform(0, 5), -89), 84), 1)
    limb_deg, width = 90 - reach_deg, random.uniform(0.15, 0.8)
    spots = [(1, 0, width * limb_deg, 20, 15), (6, random.uniform(0.4, 0.95) * limb_deg, width * limb_deg, 20, 15)]
    values |= {"south_deg": south_deg, "north_deg": south_deg + 5, "freq_ghz": 2.18, "links": "DIGITAL"}
    values |= {"system": "point-to-point 45 Mbit/s", "beams": pick(random, [(1, 0, 160, 4, 15)], spots)}
    values |= {"eirp_bandwidth_hz": 1e6, "access": pick(random, "CDMA", "CDMA", "TDMA-HIGHEST")}
    result = STUDIES["m1143"].run(**values, days=4, time_step_s=61.7)
    latitudes = south_deg + np.linspace(0, 5, 13)
    brute = max(stepped_fdp(result.simulation, result.digital.receiver, at, result.link) for at in latitudes)
    fdp, error = (part[result.worst_latitude] for part in result.fdp_percent)
    return Outcome(100 * (brute / fdp - 1), warned_percent(result, "m1143", fdp, error))


CHECKS = {
    "integrated": Check(integrated, "% of the FDP", 1),
    "stepped": Check(stepped, "% of the FDP", 1),
    "analog": Check(analog, "dB", 0.5),
    "territory": Check(territory, "% of the FDP", 1),
}

if __name__ == "__main__":
    search(CHECKS, *sys.argv[1:])
