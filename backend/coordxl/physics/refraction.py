"""Bending of a path to space by the atmosphere, as P.834 and P.619 give it. F.1108 Annex 7, section 5."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from coordxl.arrays import Array

EARTH_KM = 6370  # as these formulas were fitted


@dataclass(frozen=True)
class Horizon:
    """Which directions a station sees, and where they appear. With no height there is no refraction."""

    height_km: float | None = None

    @cached_property
    def lowest_rad(self) -> float:
        """The least free-space elevation that is visible."""
        if (h := self.height_km) is None:
            return 0
        at_sea, here = (1 + 0.000315 * math.exp(-0.1361 * km) for km in (0, h))
        t = -math.degrees(math.acos(min(EARTH_KM / (EARTH_KM + h) * at_sea / here, 1)))
        bending = 1.314 + 0.6437 * t + 0.02869 * t**2 + h * (0.2305 + 0.09428 * t + 0.01096 * t**2) + 0.008583 * h**2
        return math.radians(t - 1 / bending)

    def apparent(self, toward: Array) -> Array:
        """Unit vectors east, north and up on the first axis, raised to where they are seen."""
        if (h := self.height_km) is None:
            return toward
        t = np.degrees(np.arcsin(np.clip(toward[2], math.sin(self.lowest_rad), 1)))
        aloft = h * (0.1815 + 0.06272 * t + 0.01380 * t**2) + h**2 * (0.01727 + 0.008288 * t)
        raised = np.radians(np.minimum(t + 1 / (1.728 + 0.5411 * t + 0.03723 * t**2 + aloft), 90))
        shrink = np.cos(raised) / np.maximum(np.hypot(toward[0], toward[1]), 1e-12)
        return np.array([toward[0] * shrink, toward[1] * shrink, np.sin(raised)])
