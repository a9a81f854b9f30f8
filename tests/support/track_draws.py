"""Awkward cases of the contour studies, and their distances the slow way.

The slow way shares only the patterns and the propagation with the studies. It takes exact gains from a dense lattice
of positions, with no levels, and tries every azimuth and every node.
"""

import math

import numpy as np

import brute_force
from coordxl.contours.horizon_gain import GainDistribution
from coordxl.contours.varying_gain import composite_km
from coordxl.contours.view import View
from coordxl.physics.orbits import Shell, unit_vectors
from coordxl.studies import STUDIES
from coordxl.zones import Segment

LATTICE, LEAST_SAMPLES = (196_418, 121_393), 25
CYCLES = ((2, 1), (3, 1), (4, 1), (5, 1), (7, 2), (9, 2), (12, 1), (14, 1), (25, 2))  # revolutions, and days
KINDS = ("equatorial", "low inclination", "repeating", "high latitude", "any", "GSO")
SEA = (Segment("B"),)
_LEFT_OUT = {"altitude_km", "inclination_deg", "min_elevation_deg", "planes", "sats_per_plane", "phasing", "stations"}
_LEFT_OUT |= {"satellite_longitude_deg", "arc_end_longitude_deg", "gso_inclination_deg", "avoidance_deg"}


def inputs_of(study, latitude_deg, altitude_km, inclination_deg, horizon_deg=0, path=SEA, **changes):
    """One satellite, with the same horizon and zone all round. No altitude is a GSO station."""
    rows = [(float(deg), horizon_deg, path) for deg in range(0, 360, 5)]
    own = {"latitude_deg": latitude_deg, "longitude_deg": 0, "horizon": rows, "diameter_m": None}
    own |= {"p_percent": 0.005, "max_gain_dbi": 50}
    if altitude_km:
        own |= {"altitude_km": altitude_km, "inclination_deg": inclination_deg, "min_elevation_deg": 5}
    if study.startswith("sf1485"):
        own["freq_ghz"] = 7
    else:
        own["orbit"] = "NON-GSO" if altitude_km else "GSO"
    if study == "sf1485-transmit":
        own |= {"eirp_dbw": 60, "emission_bandwidth_hz": None}
    return {**{key: value for key, value in STUDIES[study].example.items() if key not in _LEFT_OUT}, **own, **changes}


def repeating_km(revolutions, days, inclination_deg):
    low, high = 150, 30_000
    while high - low > 0.01:
        along, node = Shell((low + high) / 2, inclination_deg).rates_rad_s
        low, high = ((low + high) / 2, high) if -node / along < days / revolutions else (low, (low + high) / 2)
    return round(low, 1)


def orbit(kind, random):
    """Its altitude, its inclination, and the cycle if its track repeats."""
    altitude_km, cycle = round(math.exp(random.uniform(math.log(500), math.log(25_000)))), None
    tilt_deg = {"equatorial": 0, "low inclination": random.uniform(1, 12)}.get(kind, random.uniform(15, 125))
    if kind == "repeating":
        cycle = CYCLES[random.integers(len(CYCLES))]
        altitude_km = repeating_km(*cycle, tilt_deg)
    return altitude_km, tilt_deg, cycle


def draw(study, random, kinds=KINDS):
    """The kind of case, its inputs, and the cycle if its track repeats."""
    kind = random.choice([one for one in kinds if one != "GSO" or not study.startswith("sf1485")])
    altitude_km, tilt_deg, cycle = orbit(kind, random)
    least_deg = float(random.choice([1, 3, 5, 5, 10, 20]))
    low = math.radians(least_deg)
    reach_deg = math.degrees(math.acos(math.cos(low) / Shell(altitude_km, 0).radii) - low)
    share = random.uniform(0.85, 0.99) if kind == "high latitude" else random.uniform(0, 0.9)
    latitude_deg = random.choice([-1, 1]) * share * min(reach_deg + 90 - abs(90 - tilt_deg), 90)
    changes = {
        "horizon_deg": float(random.choice([0, 0, random.uniform(-0.5, 4.5)])),
        "path": (Segment(str(random.choice(["B", "C", "A" if study.startswith("ap28") else "A2"]))),),
        "pattern": str(random.choice(["S465", "AP28", "AP7", "SF1485"])),
        "max_gain_dbi": round(random.uniform(33, 62), 1),
        "p_percent": float(random.choice([0.001, 0.005, 0.01, 0.1, 1])),
    }
    if study.startswith("sf1485"):
        power_dbw, changes["freq_ghz"] = random.uniform(5, 35), random.uniform(1.5, 20)
        changes |= {"eirp_dbw": changes["max_gain_dbi"] + power_dbw} if study.endswith("transmit") else {}
    elif not study.endswith("receive"):
        changes["power_dbw"] = random.uniform(10, 45)
    if kind == "GSO":
        latitude_deg = random.uniform(-78, 78)
        reach_deg = math.degrees(math.acos(math.cos(math.radians(79)) / math.cos(math.radians(latitude_deg))))
        changes["satellite_longitude_deg"] = reach_deg * random.choice([-1, 1]) * random.uniform(0.1, 1) ** 0.3
        return kind, inputs_of(study, latitude_deg, None, None, **changes), None
    return kind, inputs_of(study, latitude_deg, altitude_km, tilt_deg, min_elevation_deg=least_deg, **changes), cycle


def _usable(inputs, along, node):
    shell = Shell(inputs["altitude_km"], inputs["inclination_deg"])
    near, toward = brute_force.seen(shell, inputs["latitude_deg"], along, node)
    usable = toward[2] >= math.sin(math.radians(inputs["min_elevation_deg"]))
    return near[usable], toward[:, usable]


def long_run(inputs, hidden_below_deg=-90, lattice=LATTICE):
    """The directions of a satellite whose track spreads."""
    count, stride = lattice
    shell, index = Shell(inputs["altitude_km"], inputs["inclination_deg"]), np.arange(count)
    view = View(inputs["latitude_deg"], inputs["min_elevation_deg"])
    first, second = (index + 0.5) / count, (index * stride % count + 0.5) / count
    toward = _usable(inputs, *next(brute_force.states(shell, view, first, second)))[1]
    return toward[:, toward[2] >= math.sin(math.radians(hidden_below_deg))]


def on_track(inputs, cycle, node_deg, hidden_below_deg=-90, step_deg=0.05):
    """The directions of one that repeats, with its node so far east of the station."""
    along = np.radians(np.arange(step_deg / 3, 360 * cycle[0], step_deg))
    toward = _usable(inputs, along, math.radians(node_deg) - along * cycle[1] / cycle[0])[1]
    return toward[:, toward[2] >= math.sin(math.radians(hidden_below_deg))]


def each_gain_dbi(pattern, toward, azimuth_deg, horizon_deg):
    cosine = unit_vectors(np.array([azimuth_deg]), np.array([horizon_deg]))[0] @ toward
    return pattern.gain_dbi(np.degrees(np.arccos(np.clip(cosine, -1, 1))))


def gains_dbi(pattern, toward, azimuth_deg, horizon_deg):
    """From the greatest."""
    return np.sort(each_gain_dbi(pattern, toward, azimuth_deg, horizon_deg))[::-1]


def tvg_km(radial, loss_db, p_percent, gain_dbi, appendix7=False):
    """With each of 300 exact gains as a level. One that fewer than LEAST_SAMPLES reach is too rough to count."""
    ranks = np.geomspace(min(LEAST_SAMPLES, len(gain_dbi)), len(gain_dbi), 300)
    level_dbi = np.unique(gain_dbi[np.rint(ranks).astype(int) - 1])
    percent = p_percent * len(gain_dbi) / np.searchsorted(-gain_dbi, -level_dbi, side="right")
    kept = percent <= (50 if appendix7 else 100)
    return radial.distances_km(loss_db + level_dbi[kept], np.minimum(percent[kept], 50 if appendix7 else 20)).max()


def slow_composite_km(radial, loss_db, p_percent, gain_dbi):
    level_dbi, count = np.unique(np.round(gain_dbi, 2), return_counts=True)
    return composite_km(radial, loss_db, p_percent, GainDistribution(level_dbi, count / len(gain_dbi)))


def equivalent_dbi(gain_dbi):
    return max(gain_dbi[0] - 10, gain_dbi[len(gain_dbi) // 10])


def strength_db(pattern, toward, azimuth_deg, horizon_deg):
    """For each azimuth, a rough measure of its TVG distance: it only picks the azimuths and nodes worth working out."""
    cosine = np.sort(unit_vectors(azimuth_deg, horizon_deg + 0 * azimuth_deg) @ toward, axis=1)[:, ::-1]
    ranks = np.unique(np.geomspace(min(5, toward.shape[1]), toward.shape[1], 40).astype(int))
    gain_dbi = pattern.gain_dbi(np.degrees(np.arccos(np.clip(cosine[:, ranks - 1], -1, 1))))
    return (gain_dbi + 4.5 * np.log10(ranks / toward.shape[1])).max(axis=1)
