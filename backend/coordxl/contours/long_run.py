"""Gain statistics in the long run, for shells that drift past each other and whose tracks spread."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from coordxl.arrays import Array
from coordxl.contours import states
from coordxl.contours.sky import Sky
from coordxl.contours.stepping import reaching
from coordxl.contours.view import View
from coordxl.messages import msg
from coordxl.physics.antennas import Pattern
from coordxl.physics.orbits import Shell, unit_vectors
from coordxl.work.tasks import afford, spread

RUNS = 2  # of the integration over states; their spread gives the error
RIVAL_SAMPLES = 60_000
MAX_EXACT_ANGLES = 4000  # a table with many lobes crosses the levels more often; interpolate between this many
MAX_TASKS = 120
_NADIR = np.array([0, 0, -1.0])

Curve = tuple[Array, Array]  # elevations, and the share of all time with no usable satellite above
Curves = dict[Shell, list[Curve]]  # for each shell and run


class Shares(NamedTuple):
    """A row for each direction: the share of the working time at or above each gain, and its error."""

    share: Array
    error: Array
    working: Array  # one column

    @classmethod
    def of_runs(cls, runs: Array) -> "Shares":
        """From the times of independent runs, each with its working time first. With none, the shares are 0."""
        within, working = runs[..., 1:], runs[..., :1]
        total = working.sum(axis=0)
        divisor = np.where(total > 0, total, 1)
        share = within.sum(axis=0) / divisor
        error = (within - share * working).std(axis=0, ddof=1) * math.sqrt(len(runs)) / divisor
        return cls(share, error, total / len(runs))


@dataclass(frozen=True, eq=False)
class LongRun:
    """Its working time is a share of all time, which under VISIBLE is counted once for each satellite in view."""

    skies: dict[Shell, Sky]
    view: View
    rule: str
    other_rivals: Curves = field(default_factory=dict)  # shells that are not its own, and may stand higher

    @property
    def by_outline(self) -> bool:
        alone = sum(shell.satellites for shell in self.skies) == 1 and not self._has_rivals
        return self.view.plain and (self.rule == "VISIBLE" or alone)

    def shares(self, pattern: Pattern, azimuth_deg: Array, elevation_deg: Array, level_dbi: Array) -> Shares:
        if self.by_outline:
            return self._from_rings(pattern, azimuth_deg, elevation_deg, level_dbi)
        targets, ranking = unit_vectors(azimuth_deg, elevation_deg), states.Ranking(pattern, self.rule == "WORST")
        afford(self._seconds(len(targets)))
        work = partial(self._toward_each, pattern, ranking, self.lower_than, np.append(-np.inf, level_dbi))
        groups = np.array_split(targets, min(len(targets), MAX_TASKS))
        return Shares.of_runs(np.concatenate(spread(msg("Integrating over the constellation"), work, groups), axis=1))

    @cached_property
    def lower_than(self) -> Curves:
        shells = list(self.skies) * self._has_rivals
        found = spread(msg("Comparing the shells"), self._curves, shells) if shells else []
        return dict(zip(shells, found, strict=True)) | self.other_rivals

    @property
    def _has_rivals(self) -> bool:
        return self.rule == "HIGHEST" and len(self.skies) + len(self.other_rivals) > 1

    def _from_rings(self, pattern: Pattern, azimuth_deg: Array, elevation_deg: Array, level_dbi: Array) -> Shares:
        """Add up the time spent in the rings about each direction in which the pattern reaches each level."""
        index, first_deg, last_deg = pattern.spans(level_dbi)
        angles = np.unique(np.concatenate([[0.0], first_deg, last_deg, [180.0]]))
        if len(angles) > MAX_EXACT_ANGLES:
            angles = 180 * np.linspace(0, 1, MAX_EXACT_ANGLES) ** 2

        def summed(values: Array, sign: int) -> Array:
            rings = np.interp(last_deg, angles, values) + sign * np.interp(first_deg, angles, values)
            return np.bincount(index, rings, minlength=len(level_dbi)).astype(float)

        weights = [shell.satellites * sky.usable_share for shell, sky in self.skies.items()]
        each = [sky.shares_within(azimuth_deg, elevation_deg, angles) for sky in self.skies.values()]
        shares, errors = np.average(each, axis=0, weights=weights)
        return Shares(
            np.clip([summed(share, -1) for share in shares], 0, 1),
            np.array([summed(error, 1) for error in errors]),
            np.full((len(shares), 1), sum(weights)),
        )

    def _seconds(self, targets: int) -> float:
        """The rough cost of integrating over the states."""
        each = sum(states.seconds(shell.satellites, self.rule == "WORST") for shell in self.skies)
        return each * (targets + self._has_rivals * RIVAL_SAMPLES / states.SAMPLES)

    def _toward_each(
        self, pattern: Pattern, ranking: states.Ranking, lower_than: Curves, level_dbi: Array, targets: Array
    ) -> Array:
        return np.stack([self._integrated(pattern, ranking, lower_than, each, level_dbi) for each in targets], axis=1)

    def _integrated(
        self, pattern: Pattern, ranking: states.Ranking, lower_than: Curves, target: Array, level_dbi: Array
    ) -> Array:
        """For each run, the share of all time at or above each gain, with the shells combined as the rule asks."""
        each = np.zeros((len(self.skies), RUNS, len(level_dbi)))
        for index, shell in enumerate(self.skies):
            followed = replace(shell, planes=1, sats_per_plane=1) if self.rule == "VISIBLE" else shell
            rivals = [rival for rival in lower_than if rival != shell]
            for run, samples in enumerate(
                states.tracked(followed, self.view, self.rule == "WORST", target, ranking, RUNS)
            ):
                weight = samples.share * shell.satellites / followed.satellites
                for rival in rivals:
                    weight = weight * np.interp(samples.elevation_rad, *lower_than[rival][run])
                each[index, run] = reaching(level_dbi, pattern.gain_dbi(np.degrees(samples.angle_rad)), weight)
        return np.asarray(1 - np.prod(1 - each, axis=0) if self.rule == "WORST" else each.sum(axis=0))

    def _curves(self, shell: Shell) -> list[Curve]:
        curves = []
        for samples in states.tracked(shell, self.view, False, _NADIR, states.Ranking(), RUNS, RIVAL_SAMPLES):
            order = np.argsort(samples.elevation_rad)
            lower = np.cumsum(np.append(0, samples.share[order]))
            curves.append((np.append(-1, samples.elevation_rad[order]), np.maximum(1 - lower[-1] + lower, 0)))
        return curves
