"""The distribution of a tracking antenna's gain toward the horizon. SF.1485 Annex 1, section 3."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from coordxl.arrays import Array
from coordxl.contours.tracking import Tracking
from coordxl.fields import Rows
from coordxl.messages import msg
from coordxl.physics.antennas import Pattern

STATED_FROM = 1e-4  # the least exceedance for which an error is stated
ROUGH = 0.015
SEARCH_LEVELS = 17
SEARCH_TOLERANCE_DB = 0.01
TIE_DB = 1e-9  # a gain that is on a level reaches it, whatever its last digit
FLAT_DB = 1e-6  # a flat stretch of the pattern has a level of its own, and another this far above
MAX_FLATS = 12  # the widest
RAREST = 1e-9  # a share of time below this may be rounding error


def _number(cell: str | float | None) -> float:
    try:
        return float("" if cell is None else cell)
    except ValueError:
        return math.nan


@dataclass(frozen=True, eq=False)
class GainDistribution:
    """Ascending gain levels, each with the probability of a gain from that level up to the next.

    `top_dbi` is the most that each row's gain may be. Without it the gains are exact, as in a user's own table.
    """

    gain_dbi: Array
    probability: Array
    top_dbi: Array | None = None
    finer: "GainDistribution | None" = None  # all the levels known, where these are only some

    @classmethod
    def of_rows(cls, rows: Rows) -> "GainDistribution":
        """Rows of gain and probability. A whole table of GAIN_CDF, known by its two running sums, is one of levels."""
        gain_dbi, probability = np.array([row[:2] for row in rows], dtype=float).T
        level_dbi, place = np.unique(gain_dbi, return_inverse=True)
        exact = cls(level_dbi, np.bincount(place, probability) / probability.sum())
        sums = np.array([_number(cell) for row in rows for cell in row[2:4]])
        own = np.column_stack([exact.exceedance[place], exact.cumulative[place]]).ravel()
        if len(level_dbi) == 1 or len(sums) != len(own) or not np.allclose(sums, own, rtol=0, atol=1e-4):
            return exact
        return cls(level_dbi, exact.probability, np.append(level_dbi[1:], level_dbi[-1] + np.diff(level_dbi).max()))

    @property
    def upper(self) -> "GainDistribution":
        """With each gain at the top of its row, which errs toward a longer distance."""
        return self if self.top_dbi is None else GainDistribution(self.top_dbi, self.probability)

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


@dataclass(frozen=True, eq=False)
class HorizonGains:
    """P(G >= level) toward several points of the horizon: a row for each, on ascending levels."""

    level_dbi: Array
    exceedance: Array
    error: Array  # for each point, the greatest relative error estimated in an exceedance of STATED_FROM or more
    flat_dbi: tuple[float, ...] = ()  # the levels at which the pattern is flat
    exact: bool = False  # whether every gain is on a level, as supplied ones are

    @property
    def cautions(self) -> list[str]:
        text = msg(
            "Rough gain statistics: an exceedance of {stated_from:g} or more may be {error:.0%} off.",
            stated_from=STATED_FROM,
            error=self.error.max(),
        )
        return [text] * bool(self.error.max() > ROUGH)

    def reached_dbi(self, share: float) -> Array:
        """For each point, the greatest level that is reached for more than a share of the time, or for all of it."""
        return np.asarray(self.level_dbi[(self.exceedance > threshold(share)).sum(axis=1) - 1])

    def bound_dbi(self, share: float) -> Array:
        """For each point, a gain that is exceeded for no more than a share of the time: the next level up."""
        return np.asarray(self.level_dbi[(self.exceedance > threshold(share)).sum(axis=1) - self.exact])

    def distribution(self, point: int, step_db: float | None = None) -> GainDistribution:
        """From the least gain that occurs to the greatest; with a step, on its multiples and the flats alone."""
        if not step_db:
            return self._on(point, np.arange(len(self.level_dbi)))
        multiple = self.level_dbi / step_db
        taken = (np.abs(multiple - np.rint(multiple)) < 1e-8) | np.isin(self.level_dbi, self.flat_dbi)
        return self._on(point, np.flatnonzero(taken), self.distribution(point))

    def _on(self, point: int, rows: NDArray[np.intp], finer: GainDistribution | None = None) -> GainDistribution:
        level_dbi, exceedance = self.level_dbi[rows], self.exceedance[point, rows]
        kept = slice(np.count_nonzero(exceedance == 1) - 1, np.count_nonzero(exceedance))
        top_dbi = None if self.exact else np.append(level_dbi[1:], self.level_dbi[-1])[kept]
        return GainDistribution(level_dbi[kept], -np.diff(exceedance, append=0)[kept], top_dbi, finer)


def threshold(share: float) -> float:
    """A share of time, moved clear of rounding error."""
    return min(share + 1e-12, 1 - 1e-9)


def levels_dbi(least_dbi: float, greatest_dbi: float, step_db: float) -> Array:
    """Multiples of the step, from at least 1 dB below a range to above it."""
    first, last = math.floor((least_dbi - 1) / step_db), math.floor((greatest_dbi + FLAT_DB) / step_db) + 1
    return np.round(np.arange(first, last + 1) * step_db, 9)


def flats_dbi(pattern: Pattern) -> Array:
    """The gains that the pattern keeps over a range of angles. A tracking antenna may have one of them all the time."""
    gain_dbi = pattern.gain_dbi(180 * np.linspace(0, 1, 2001)[1:] ** 2)
    flat_dbi, count = np.unique(gain_dbi[1:][np.diff(gain_dbi) == 0], return_counts=True)
    return np.sort(flat_dbi[np.argsort(-count, kind="stable")[:MAX_FLATS]])


def horizon_gains(
    tracking: Tracking, pattern: Pattern, azimuth_deg: Array, horizon_deg: Array, step_db: float, tops: bool = True
) -> HorizonGains:
    """`tops` is for the methods that take a gain at the top of its step: a flat's step then has next to no height."""
    even_dbi, flat_dbi = levels_dbi(*pattern.gain_range_dbi(), step_db), flats_dbi(pattern)
    nearest_dbi = even_dbi[np.rint((flat_dbi - even_dbi[0]) / step_db).astype(np.intp)]
    flat_dbi = np.where(np.abs(nearest_dbi - flat_dbi) < TIE_DB, nearest_dbi, flat_dbi)
    level_dbi = np.union1d(even_dbi, np.append(flat_dbi, flat_dbi + FLAT_DB * tops))
    exceedance, error = tracking.exceedance(pattern, azimuth_deg, horizon_deg, level_dbi - TIE_DB)
    exceedance = np.where(exceedance < RAREST, 0, exceedance)
    exceedance = np.minimum.accumulate(np.where(exceedance > 1 - RAREST, 1, exceedance), axis=1)
    relative = np.where(exceedance >= STATED_FROM, error / np.maximum(exceedance, STATED_FROM), 0)
    return HorizonGains(level_dbi, exceedance, relative.max(axis=1), tuple(flat_dbi.tolist()))


def gain_table(
    tracking: Tracking, pattern: Pattern, azimuth_deg: float, horizon_deg: float, step_db: float
) -> tuple[GainDistribution, HorizonGains]:
    """The table for one point, such that `GainDistribution.of_rows` can tell from it alone where each row ends.

    Unless the pattern's floor occurs, it starts at the least gain itself. SF.1485 Annex 1, section 4, step 2.
    """
    toward = np.array([azimuth_deg]), np.array([horizon_deg])
    found = horizon_gains(tracking, pattern, *toward, step_db)
    table = found.distribution(0, step_db)
    assert table.top_dbi is not None and table.finer is not None
    level_dbi, probability = table.gain_dbi, table.probability
    if len(table.finer.gain_dbi) == 1 and level_dbi[0] in found.flat_dbi:
        return GainDistribution(level_dbi, probability), found
    if not np.isin(level_dbi[:2], found.flat_dbi).any():
        tried_dbi = np.round(np.arange(level_dbi[0], table.top_dbi[0] - FLAT_DB, SEARCH_TOLERANCE_DB), 9)
        always = tracking.exceedance(pattern, *toward, tried_dbi - TIE_DB)[0][0] > 1 - RAREST
        level_dbi = np.append(tried_dbi[max(int(always.sum()) - 1, 0)], level_dbi[1:])
    if level_dbi[-1] + np.diff(level_dbi).max(initial=0) < table.top_dbi[-1] - FLAT_DB:
        level_dbi, probability = np.append(level_dbi, table.top_dbi[-1]), np.append(probability, 0)
    return GainDistribution(level_dbi, probability), found


def gain_exceeded_dbi(
    tracking: Tracking, pattern: Pattern, azimuth_deg: float, horizon_deg: float, share: float
) -> float:
    """The gain exceeded for a share of the time, high by at most the tolerance; at 0, the greatest gain."""
    low, high = pattern.gain_range_dbi()
    while high - low > SEARCH_TOLERANCE_DB:
        levels = np.linspace(low, high, SEARCH_LEVELS)
        exceedance, _ = tracking.exceedance(pattern, np.array([azimuth_deg]), np.array([horizon_deg]), levels[1:-1])
        reached = int(np.count_nonzero(exceedance > max(share, RAREST)))
        low, high = float(levels[reached]), float(levels[reached + 1])
    return high
