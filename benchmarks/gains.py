"""Gain statistics and contours for 72 azimuths of SF.1485's 48 satellites, against plain time-stepping."""

import tracemalloc
from dataclasses import replace
from functools import partial

import numpy as np

from coordxl.arrays import Array
from coordxl.contours.horizon_gain import HorizonGains, horizon_gains
from coordxl.contours.tracking import Tracking
from coordxl.contours.view import View
from coordxl.physics.antennas import earth_station_pattern
from coordxl.physics.orbits import Shell
from coordxl.studies import STUDIES
from measure import best_s, report

SHELL, VIEW = Shell(1414, 52, 8, 6, 1), View(50, 10)
PATTERN = earth_station_pattern("S465", 50)
AZIMUTH_DEG = np.arange(0.0, 360, 5)
STUDY = STUDIES["sf1485-transmit"]


def time_stepping() -> Array:
    """The baseline: 30 days at 5 s in vectorised numpy, a day at a time."""
    counts = np.zeros((len(AZIMUTH_DEG), 130))
    for day in range(30):
        time_s = np.arange(day * 86_400, (day + 1) * 86_400, 5.0)[:, None]
        along, node = (slot + rate * time_s for slot, rate in zip(SHELL.slots_rad, SHELL.rates_rad_s, strict=True))
        toward, _ = SHELL.seen_from(VIEW.latitude_deg, along, node)
        east, north, _ = toward[:, toward[2] >= np.sin(np.radians(VIEW.min_elevation_deg))]
        for row, azimuth in zip(counts, np.radians(AZIMUTH_DEG), strict=True):
            gain_dbi = PATTERN.gain_dbi(np.degrees(np.arccos(east * np.sin(azimuth) + north * np.cos(azimuth))))
            row += np.bincount((2 * gain_dbi + 22).astype(int), minlength=len(row))
    return counts


def statistics(shell: Shell, rule: str) -> HorizonGains:
    return horizon_gains(Tracking((shell,), VIEW, rule), PATTERN, AZIMUTH_DEG, 0 * AZIMUTH_DEG, 0.5)


def peak_gb(shell: Shell) -> float:
    tracemalloc.start()
    statistics(shell, "HIGHEST")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e9


def main() -> None:
    baseline_s, visible_s = best_s(time_stepping, 2), best_s(lambda: statistics(SHELL, "VISIBLE"), 9)
    hundred, many = (replace(SHELL, planes=count, sats_per_plane=count) for count in (10, 100))
    report("time-stepping / VISIBLE", baseline_s, visible_s, at_least=100)
    report("VISIBLE, 10,000 satellites / 48", best_s(lambda: statistics(many, "VISIBLE"), 9), visible_s, at_most=1.5)
    for name, least in (("tvg_km", 20), ("composite_km", 5)):
        whole_s = best_s(lambda name=name: getattr(STUDY.run(**STUDY.example), name), 5)
        report(f"time-stepping / the study, from its inputs to {name}", baseline_s, whole_s, at_least=least)
    for star in (False, True):
        few_s, many_s = (best_s(partial(statistics, replace(s, star=star), "HIGHEST"), 1) for s in (hundred, many))
        kind = "star" if star else "delta"
        report(f"HIGHEST, {kind}: 10,000 satellites / 100 (linear is 100)", many_s, few_s, at_most=100)
        report(
            f"HIGHEST, {kind}: peak GB for 10,000 satellites / 1 GB", peak_gb(replace(many, star=star)), 1, at_most=1
        )


if __name__ == "__main__":
    main()
