"""C/(N+I) from end to end of a real link, with P.530's fading drawn for each hop. M.1143 Annex 3."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from coordxl.arrays import Array, Random
from coordxl.f1108.receiver import Receiver
from coordxl.f1108.simulation import Station, received_w
from coordxl.f1108.sources import Flux
from coordxl.physics.fading import Fading
from coordxl.physics.fleet import Passing

FADES = 16  # drawn for each hop at each instant


@dataclass(frozen=True, eq=False)
class Hops:
    """Hops fade independently, and their ratios of noise to carrier add.

    The two quantities are N/C and (N+I)/C, each times the least C/(N+I) allowed, so that the objective is a bin's edge.
    """

    stations: tuple[Station, ...]
    receiver: Receiver
    spare_db: tuple[float, ...]  # each hop's unfaded C/N over that least C/(N+I)
    fadings: tuple[Fading, ...]
    to_ratio_db: float
    pointings: int = FADES

    def quantities(self, passing: Passing, flux: Flux, random: Random) -> Iterator[Array]:
        alone, interfered = np.zeros((2, FADES, passing.instants))
        for station, spare_db, fading in zip(self.stations, self.spare_db, self.fadings, strict=True):
            ratio = received_w(passing, flux, self.receiver, station) * math.pow(10, self.to_ratio_db / 10)
            faded = 10 ** ((fading.depth_db(100 * (1 - random.random(alone.shape))) - spare_db) / 10)
            alone += faded
            interfered += faded * (1 + ratio)
        yield alone
        yield interfered
