"""How the commands register and screen grow: processor time and peak memory, file to file, on one core."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from measure import report

LINEAR, NET_LINEAR = 10, 12  # with the start-up taken off, exactly linear is 10 and the rest allows for noise


def cost(folder: Path, *arguments: str) -> np.ndarray:
    """Seconds and MB."""
    process = subprocess.Popen(
        [sys.executable, "-m", "coordxl_addin", *arguments], cwd=folder, stdout=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return np.array([usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)])


def write_list(path: Path, count: int, heading: str, *ranges: tuple[float, float]) -> None:
    low, high = np.array(ranges).T
    rows = np.random.default_rng(1).uniform(low, high, (count, len(ranges)))
    lines = (f"S{number}," + ",".join(f"{value:.4f}" for value in row) for number, row in enumerate(rows))
    path.write_text("\n".join([f"name,latitude_deg,longitude_deg,{heading}", *lines]))


def growth(what: str, counts: tuple[int, ...], costs: list[np.ndarray]) -> None:
    one, few, many = costs
    for at, figure in enumerate(("seconds", "peak MB")):
        report(f"{what}, {figure}: {counts[2]:,} / {counts[1]:,}", many[at], few[at], at_most=LINEAR)
    report("  seconds, less those for one row", (many - one)[0], (few - one)[0], at_most=NET_LINEAR)


def main(folder: Path) -> None:
    for study in ("ap28-transmit", "ap7-transmit"):
        cost(folder, "new", study, f"{study}.xlsx")
        counts, costs = (1, 100, 1000), []
        for count in counts:  # western Europe, its seas included
            write_list(folder / "list.csv", count, "power_dbw", (36, 55), (-10, 10), (20, 35))
            costs.append(cost(folder, "register", f"{study}.xlsx", "list.csv", "--force", "-j", "1"))
        growth(f"register, {study}", counts, costs)
    for output in ("out.csv", "out.xlsx"):
        counts, costs = (1, 10_000, 100_000), []
        for count in counts:
            ranges = (38, 48), (-15, -2), (150, 176), (30, 45), (0, 360)
            write_list(folder / "list.csv", count, "sensitivity_dbw,gain_dbi,azimuth_deg", *ranges)
            costs.append(cost(folder, "screen", "ap28-transmit.xlsx", "list.csv", "-o", output, "--force", "-j", "1"))
        growth(f"screen, to {output}", counts, costs)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
