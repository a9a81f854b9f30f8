"""Timing and reporting. Every target is a ratio of two figures from the same run."""

import time
from collections.abc import Callable


def best_s(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def report(what: str, figure: float, base: float, at_most: float | None = None, at_least: float | None = None) -> None:
    ratio = figure / base
    target, met = (f"<= {at_most}", ratio <= at_most) if at_most else (f">= {at_least}", ratio >= (at_least or 0))
    print(f"{what:<62} {figure:9.3f} / {base:9.3f} = {ratio:7.2f}  target {target:<7} {'met' if met else 'MISSED'}")
