"""Integration over the states of a Walker shell, for any rule of tracking and any view.

The whole shell is placed by two angles, and in the long run every pair of them is equally likely. Their plane is cut
into cells, each with one sample and the few satellites that could be tracked anywhere in it. Level by level, only the
cells that could give the most gain toward a target are cut again. So a rare gain is found from as many samples as a
common one, and the cost grows only slowly with the number of satellites.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coordxl.arrays import Array, Numbers
from coordxl.contours.view import Flags, View
from coordxl.physics.antennas import Pattern
from coordxl.physics.orbits import Shell

SAMPLES = 5000  # at least this many lie behind each share of time above 1e-4
FINE_SHARE = 1e-4
LEAST_SHARE = 1e-8  # of the usable time, in the smallest cell
MAX_PAIRS = 2_000_000
MAX_LEVELS = 24
NEGLIGIBLE_RISE_DB = 0.05  # S.465 dips 0.03 dB below its floor; that matters only when choosing a satellite by gain
# Irrational steps that move each cell's sample about, so that no edge lines up with a row of samples.
_SHIFTS = (0.7548776662466927, 0.5698402909980532)

Indices = NDArray[np.intp]


class Samples(NamedTuple):
    """Where the beam points: its angle from the target, its elevation, and the share of all time."""

    angle_rad: Array
    elevation_rad: Array
    share: Array


class Ranking:
    """Orders directions from the most gain to the least. For a pattern that only falls, the angle itself does."""

    def __init__(self, pattern: Pattern | None = None, exact: bool = False) -> None:
        angle_rad = np.linspace(0, math.pi, 36_001)
        self._score: Array | None = None
        gain_dbi = pattern.gain_dbi(np.degrees(angle_rad)) if pattern else np.zeros(1)
        if (gain_dbi - np.minimum.accumulate(gain_dbi)).max() > (0 if exact else NEGLIGIBLE_RISE_DB):
            self._score = 1e-3 * angle_rad - gain_dbi  # on a flat stretch, the nearer comes first
            self._variation = np.cumsum(np.abs(np.diff(self._score, prepend=self._score[0])))

    def __call__(self, angle_rad: Array, slack_rad: Array) -> tuple[Array, Array]:
        """A score, lower for more gain, and by how much it can change within the slack."""
        if self._score is None:
            return angle_rad, slack_rad
        low, high = (self._at(self._variation, angle_rad + side * slack_rad) for side in (-1, 1))
        return self._at(self._score, angle_rad), high - low

    @staticmethod
    def _at(values: Array, angle_rad: Array) -> Array:
        """Linear interpolation on the even grid, which needs no search."""
        place = np.clip(angle_rad * ((len(values) - 1) / math.pi), 0, len(values) - 1.01)
        row = place.astype(np.intp)
        return np.asarray(values[row] + (place - row) * (values[row + 1] - values[row]))


class _Cells(NamedTuple):
    """A grid's remaining cells, and the pairs of a cell and a satellite, in order of cell."""

    rows: int
    columns: int
    row: Indices
    column: Indices
    cell: Indices
    satellite: Indices

    def only(self, kept: Flags) -> "_Cells":
        """Some of the pairs, and the cells that still have one."""
        cell = self.cell[kept]
        first = np.diff(cell, prepend=-1) > 0
        row, column = self.row[cell[first]], self.column[cell[first]]
        return _Cells(self.rows, self.columns, row, column, np.cumsum(first) - 1, self.satellite[kept])

    def cut(self, aspect: float) -> "_Cells":
        """Four cells for each, as near square as may be."""
        down = 4 if aspect > 2 else 1 if aspect < 0.5 else 2
        across, child = 4 // down, np.arange(4)[:, None]
        return _Cells(
            self.rows * down,
            self.columns * across,
            (self.row * down + child // across).ravel(),
            (self.column * across + child % across).ravel(),
            (self.cell + child * len(self.row)).ravel(),
            np.tile(self.satellite, 4),
        )

    def least(self, values: Array) -> Array:
        """For each pair, the least of the values in its cell."""
        least = np.full(len(self.row), np.inf, values.dtype)
        np.minimum.at(least, self.cell, values)
        return least[self.cell]


class _Look(NamedTuple):
    """One state in each cell: for each pair, its angle from the target and its elevation."""

    angle_rad: Array
    elevation_rad: Array
    score: Array
    slack: Array  # by how much the score can differ, in any state of a cell with this centre
    chosen: Indices  # the pairs that are tracked
    possible: Flags  # the pairs that could be, in any such state


class _Plane:
    """The plane of a shell's states, cut down by its symmetries."""

    def __init__(self, shell: Shell, view: View, worst: bool, target: Array, ranking: Ranking) -> None:
        self.shell, self.view, self.worst, self.ranking = shell, view, worst, ranking
        self.along_rad = math.tau / shell.sats_per_plane
        self.node_rad = math.tau / (1 if shell.star else shell.planes)  # a star has a seam: its planes are not alike
        if shell.inclination_deg % 180 == 0:  # on the equator both angles move a satellite alike, so one is enough
            self.node_rad = 1e-30
        # In double precision: with single, a processor's last digit moves samples, and `verify` could not repeat a run.
        self.target, self.slots = target[:, None], shell.slots_rad

    def look(self, cells: _Cells, down: Numbers = 0.5, across: Numbers = 0.5) -> _Look:
        height, width = self.along_rad / cells.rows, self.node_rad / cells.columns
        places = (cells.row + down) * height, (cells.column + across) * width
        along, node = (
            place[cells.cell] + slots[cells.satellite] for place, slots in zip(places, self.slots, strict=True)
        )
        toward, slant = self.shell.seen_from(self.view.latitude_deg, along, node)
        skew = abs(math.cos(math.radians(self.shell.inclination_deg)))
        moved = math.sqrt(height**2 + width**2 + 2 * skew * height * width) / 2 / slant
        slack = np.where(moved < 1, moved * (1 + 0.6 * moved**2), math.pi)  # no less than its arcsine
        usable, surely, possible = self.view.usable(toward, slack)
        chord = np.sqrt(np.square(toward - self.target).sum(axis=0))
        angle, elevation = 2 * np.arcsin(np.minimum(chord / 2, 1)), np.arcsin(np.clip(toward[2], -1, 1))
        score, score_slack = self.ranking(angle, slack)
        if len(cells.cell) > len(cells.row):
            place, give = (score, score_slack) if self.worst else (-elevation, slack)
            usable &= place == cells.least(np.where(usable, place, np.inf))
            possible &= place - give <= cells.least(np.where(surely, place + give, np.inf))
        chosen = np.flatnonzero(usable)
        return _Look(
            angle, elevation, score, score_slack, chosen[np.diff(cells.cell[chosen], prepend=-1) > 0], possible
        )


def seconds(satellites: int, worst: bool) -> float:
    """The rough cost of `tracked` for one target, fitted to timings from 1 to 100,000 satellites."""
    return max(0.1, 0.05 * satellites**0.3 * worst)


def tracked(
    shell: Shell, view: View, worst: bool, target: Array, ranking: Ranking, runs: int, samples: int = SAMPLES
) -> list[Samples]:
    """Follow the highest usable satellite, or with `worst` the first in the ranking. Each run has other samples."""
    plane, origin = _Plane(shell, view, worst, target, ranking), np.zeros(1, np.intp)
    cells = _Cells(1, 1, origin, origin, np.zeros(shell.satellites, np.intp), np.arange(shell.satellites))
    found: list[list[Samples]] = [[] for _ in range(runs)]
    settled_share = 0.0
    for level in range(MAX_LEVELS):
        # The centres decide what is cut again. Were the samples to decide it, they would be biased.
        centre, share = plane.look(cells), 1 / (cells.rows * cells.columns)
        part = share / (settled_share + share * max(len(centre.chosen), 1))  # of the usable time, in one cell
        rank = samples if part * samples > FINE_SHARE else samples // 16
        tail = np.partition(centre.score[centre.chosen], rank)[rank] if len(centre.chosen) > rank else np.inf
        near = np.zeros(len(cells.row), bool)
        near[cells.cell[centre.possible & (centre.score - centre.slack <= tail)]] = True
        again = centre.possible & near[cells.cell]
        most = MAX_PAIRS if rank == samples else MAX_PAIRS // 16
        if (settled_share and part < LEAST_SHARE) or level == MAX_LEVELS - 1 or 4 * np.count_nonzero(again) > most:
            again[:] = False

        settled = cells.only(centre.possible & ~again)
        for run, pieces in enumerate(found):
            start = run * math.sqrt(2) + level * math.sqrt(3)
            down, across = start + settled.column * _SHIFTS[0], math.e * start + settled.row * _SHIFTS[1]
            angle, elevation, _, _, chosen, _ = plane.look(settled, down - np.floor(down), across - np.floor(across))
            pieces.append(Samples(angle[chosen], elevation[chosen], np.full(len(chosen), share)))
        settled_share += found[0][-1].share.sum()
        if not again.any():
            break
        cells = cells.only(again).cut(plane.along_rad / cells.rows / (plane.node_rad / cells.columns))
    return [Samples(*map(np.concatenate, zip(*pieces, strict=True))) for pieces in found]
