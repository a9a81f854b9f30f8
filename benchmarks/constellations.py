"""F.1108: FDP on 72 azimuths against the text's grid, and how the cost grows with satellites and with time."""

import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np

from coordxl.arrays import Array
from coordxl.f1108 import analytic
from coordxl.f1108.cells import Orbit
from coordxl.f1108.masks import Mask
from coordxl.f1108.receiver import Receiver
from coordxl.f1108.simulation import Fan, Simulation, Station
from coordxl.f1108.sources import Masks
from coordxl.physics.fleet import Fleet
from coordxl.physics.link_antennas import link_antenna
from coordxl.physics.orbits import Shell
from coordxl_addin.validation.plain_grid import grid_fdp
from measure import best_s, report

AZIMUTH_DEG, SKY = np.arange(0.0, 360, 5), (40, 800, 50)


def orbit(side: int) -> Orbit:
    """Built anew each time, so that its tables are timed too."""
    return Orbit(
        Shell(*SKY[1:], side, side), Mask.ramp(-130, -120), SKY[0], Receiver(link_antenna("F699", 33, 2, 2.76), 2)
    )


def fdp(side: int = 1) -> Array:
    return analytic.mean_w([orbit(side)], AZIMUTH_DEG).value * 10**13.8


def integrated(side: int) -> None:
    analytic.distribution([orbit(side)], 60)


def stepped(side: int, days: float = 1) -> None:
    one = orbit(side)
    fleet, fan = Fleet.of_shells([one.shell]), Fan((Station(SKY[0], 0),), one.receiver, np.array([60.0]))
    Simulation(fleet, Masks((one.mask,), fleet.shell), days, 8.4, 1).run("", [fan])


def peak_gb(work: Callable[[], None]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e9


def main() -> None:
    converged, text_grid = grid_fdp(AZIMUTH_DEG, *SKY, 7001), partial(grid_fdp, AZIMUTH_DEG, *SKY, 720)
    print(f"The text's 720 x 720 grid is up to {100 * np.abs(text_grid() / converged - 1).max():.2f} % off.")
    report("greatest error on 72 azimuths, in % / 0.5", 100 * np.abs(fdp() / converged - 1).max(), 0.5, at_most=1)
    report("FDP on 72 azimuths / the text's grid", best_s(fdp, 9), best_s(text_grid, 9), at_most=1)
    report("mean FDP, 10,000 satellites / 1", best_s(partial(fdp, 100), 9), best_s(fdp, 9), at_most=1.5)
    for name, work in (("analytic", integrated), ("stepped", stepped)):
        times = (best_s(partial(work, side), 2) for side in (100, 10))
        report(f"{name} distribution, 10,000 satellites / 100 (linear is 100)", *times, at_most=100)
        report(f"{name} distribution, peak GB for 10,000 / 1 GB", peak_gb(partial(work, 100)), 1, at_most=1)
    times = (best_s(partial(stepped, 100, days), 2) for days in (4, 1))
    report("stepped, 10,000 satellites: 4 days / 1 (linear is 4)", *times, at_most=4.4)


if __name__ == "__main__":
    main()
