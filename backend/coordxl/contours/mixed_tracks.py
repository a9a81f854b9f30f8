"""Gain statistics of several shells, some of which are held on ground tracks that repeat. SF.1485 Annex 1, section 3.

A node changes both the time at a gain and the working time that it is divided by. Each gain takes its greatest share
over every shell's nodes together. Nodes of nearly the same working time count as one, with the worst of each figure.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from coordxl.arrays import Array
from coordxl.contours.held_track import HeldTrack
from coordxl.contours.long_run import RUNS, LongRun, Shares
from coordxl.contours.sky import Sky
from coordxl.physics.antennas import Pattern
from coordxl.physics.orbits import Shell, unit_vectors

ALIKE = 1.03  # working times within this ratio; a share errs high by no more, for each held shell


def _thinned(times: Array) -> Array:
    """Rows of a working time and the times at each gain, with those that are alike made one."""
    times = times[np.argsort(times[:, 0], kind="stable")]
    kind = np.floor(np.log(np.maximum(times[:, 0], 1e-300)) / np.log(ALIKE) + 1e-9)
    firsts = np.flatnonzero(np.diff(kind, prepend=-np.inf))
    return np.column_stack([times[firsts, 0], np.maximum.reduceat(times[:, 1:], firsts)])


@dataclass(frozen=True, eq=False)
class MixedTracks:
    tracks: Sequence[HeldTrack]
    spreading: dict[Shell, Sky]

    @property
    def _rule(self) -> str:
        return self.tracks[0].rule

    @cached_property
    def rest(self) -> LongRun:
        """Under HIGHEST, a held shell leaves the others as much time as it does at any node."""
        rivals = {track.shell: [track.lower_than()] * RUNS for track in self.tracks if self._rule == "HIGHEST"}
        return LongRun(self.spreading, self.tracks[0].view, self._rule, rivals)

    def shares(self, pattern: Pattern, azimuth_deg: Array, elevation_deg: Array, level_dbi: Array) -> Shares:
        """Its working time is the least at which there is any.

        Under HIGHEST the shells' parts are estimated apart from the working time, and may add up to a little less.
        They are then divided by their own sum: the time at a level below every gain.
        """
        level_dbi = np.append(level_dbi.min(initial=pattern.gain_range_dbi()[0]) - 1, level_dbi)
        times, error = self._of_the_rest(pattern, azimuth_deg, elevation_deg, level_dbi)
        targets, each = unit_vectors(azimuth_deg, elevation_deg), [[row[None]] for row in times]
        for track in self.tracks:
            rivals = [curves[0] for shell, curves in self.rest.lower_than.items() if shell != track.shell]
            for at, (tried, short) in enumerate(track.times(pattern, targets, level_dbi, rivals)):
                each[at].append(_thinned(tried))
                error[at] += short * tried[:, 1:].max(axis=0)
        share, working = np.zeros_like(error), np.zeros((len(error), 1))
        for at, parts in enumerate(each):
            both = reduce(self._joined, parts)
            divisor = both[:, :2].min(axis=1)
            if len(both := both[divisor > 0]):
                share[at] = np.minimum((both[:, 1:] / divisor[divisor > 0, None]).max(axis=0), 1)
                working[at] = both[0, 0]
                error[at] /= both[:, 0].max()
        return Shares(share[:, 1:], error[:, 1:], working)

    def _of_the_rest(
        self, pattern: Pattern, azimuth_deg: Array, elevation_deg: Array, level_dbi: Array
    ) -> tuple[Array, Array]:
        """For each direction, the spreading shells' working time and their times at each gain; and the errors."""
        if not self.spreading:
            return np.zeros((len(azimuth_deg), len(level_dbi) + 1)), np.zeros((len(azimuth_deg), len(level_dbi)))
        share, error, counted = self.rest.shares(pattern, azimuth_deg, elevation_deg, level_dbi)
        times = np.hstack([counted, share * counted])
        if self._rule == "HIGHEST":  # they also work while a held shell stands higher
            times[:, 0] = 1 - np.prod([self.rest.lower_than[shell][0][1][0] for shell in self.spreading])
        return times, error * counted

    def _joined(self, first: Array, second: Array) -> Array:
        """For every pair of rows. The shells come and go independently, and time that both claim counts once."""
        both = first[:, None] + second
        shared = {"VISIBLE": slice(0), "HIGHEST": slice(1), "WORST": slice(None)}[self._rule]
        both[..., shared] -= first[:, None, shared] * second[:, shared]
        return _thinned(both.reshape(-1, both.shape[-1]))
