"""The distribution of a tracking antenna's gain toward the horizon. SF.1485 Annex 1, section 3."""

import math
from dataclasses import dataclass

import numpy as np

from coordxl.antennas import Pattern
from coordxl.arrays import Array
from coordxl.sky import Sky

MAX_EXACT_ANGLES = 4000  # a table with many lobes crosses the levels more often; interpolate between this many
SEARCH_LEVELS = 17
SEARCH_TOLERANCE_DB = 0.01


@dataclass(frozen=True, eq=False)
class GainDistribution:
    """Ascending gain levels, each with the probability of a gain from that level up to the next."""

    gain_dbi: Array
    probability: Array

    @property
    def exceedance(self) -> Array:
        """P(G >= level): the column that SF.1485 Cuadro 3 calls cumulative."""
        return np.minimum(np.cumsum(self.probability[::-1])[::-1], 1)

    @property
    def cumulative(self) -> Array:
        """The probability of this row and those before it."""
        return np.minimum(np.cumsum(self.probability), 1)

    def gain_exceeded_dbi(self, share: float) -> float:
        """The least level that is exceeded for no more than a share of the time; at 0, the greatest that occurs."""
        exceeded = np.append(self.exceedance[1:], 0)
        return float(self.gain_dbi[np.argmax(exceeded <= share * (1 + 1e-9))])


@dataclass(frozen=True)
class HorizonGain:
    """The gain toward one point of the horizon, over all the time that a satellite is usable."""

    sky: Sky
    pattern: Pattern
    azimuth_deg: float
    horizon_deg: float

    def exceedance(self, level_dbi: Array) -> Array:
        """P(G >= level) for each level."""
        index, first_deg, last_deg = self.pattern.spans(level_dbi)
        angles = np.unique(np.concatenate([[0.0], first_deg, last_deg, [180.0]]))
        if len(angles) > MAX_EXACT_ANGLES:
            angles = np.linspace(0, math.sqrt(180), MAX_EXACT_ANGLES) ** 2
        within = self.sky.share_within(self.azimuth_deg, self.horizon_deg, angles)
        inside = np.interp(last_deg, angles, within) - np.interp(first_deg, angles, within)
        return np.clip(np.bincount(index, inside, minlength=len(level_dbi)), 0, 1).astype(float)

    def distribution(self, step_db: float) -> GainDistribution:
        """The distribution on multiples of the step, from the least gain that occurs to the greatest."""
        least_dbi, greatest_dbi = self.pattern.gain_range_dbi()
        multiples = np.arange(math.floor(least_dbi / step_db) - 1, math.floor(greatest_dbi / step_db) + 2)
        levels = np.round(multiples * step_db, 9)
        exceedance = np.minimum.accumulate(self.exceedance(levels))
        probability = exceedance - np.append(exceedance[1:], 0)
        occurring = np.flatnonzero(probability > 1e-14)
        kept = slice(occurring[0], occurring[-1] + 1)
        return GainDistribution(levels[kept], probability[kept])

    def gain_exceeded_dbi(self, share: float) -> float:
        """The gain exceeded for a share of the time, high by at most the tolerance; at 0, the greatest gain."""
        low, high = self.pattern.gain_range_dbi()
        while high - low > SEARCH_TOLERANCE_DB:
            levels = np.linspace(low, high, SEARCH_LEVELS)
            reached = int(np.count_nonzero(self.exceedance(levels[1:-1]) > share))
            low, high = float(levels[reached]), float(levels[reached + 1])
        return high
