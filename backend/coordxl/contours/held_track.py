"""Gain statistics on a ground track that is kept repeating. SF.1485 Annex 1, section 3 and eq. (5a).

One cycle is stepped through, for the node's longitude if it is known. If not, each gain takes its greatest share of
time over all longitudes, so that each azimuth has the TVG distance of its own worst node.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coordxl.arrays import Array
from coordxl.contours.long_run import Curve
from coordxl.contours.repeats import Cycle
from coordxl.contours.stepping import followed
from coordxl.contours.view import View
from coordxl.physics.antennas import Pattern
from coordxl.physics.orbits import Shell
from coordxl.work.tasks import afford

BINS = 65_536  # of the chord from the beam to the target: under 0.003 degrees each, out to 100 degrees
NARROWEST_DEG, WIDEST_DEG = 1.5, 6  # the range in which the least angle to the horizon sets the steps
NODES_IN_THAT, INSTANTS_IN_THAT = 3, 40
MAX_POSITIONS = 12_000_000
DB_A_DECADE = 4.5  # roughly what the loss gains for ten times the percentage; it only ranks the nodes
SETTLED_DB, HALVINGS, RIVALS = 0.04, 6, 3
ELEVATIONS = 901  # at which a shell is compared with others, from the horizontal to the zenith


class _Sky(NamedTuple):
    """The usable satellites at each instant of a cycle, for several nodes."""

    toward: Array
    firsts: NDArray[np.intp]  # where each instant's begin
    node: NDArray[np.intp]  # for each gain that counts
    nodes: int
    weight: Array | None = None  # for each gain, the chance that no other shell has a higher satellite

    def against(self, rivals: Sequence[Curve]) -> "_Sky":
        if not rivals:
            return self
        elevation_rad = np.arcsin(np.minimum(self.toward[2], 1))
        return self._replace(weight=np.prod([np.interp(elevation_rad, *curve) for curve in rivals], axis=0))


@dataclass(frozen=True)
class HeldTrack:
    shell: Shell
    cycle: Cycle
    view: View
    rule: str
    node_east_deg: float | None  # of the station; None for the worst

    def exceedance(self, pattern: Pattern, targets: Array, level_dbi: Array) -> tuple[Array, Array]:
        """As `Tracking.exceedance`. Where no satellite is ever usable, the shares are 0."""
        found = [
            (_shares(times).max(axis=0), short) for times, short in self.times(pattern, targets, level_dbi, rivals=())
        ]
        return np.array([share for share, _ in found]), np.array([share * short for share, short in found])

    def times(
        self, pattern: Pattern, targets: Array, level_dbi: Array, rivals: Sequence[Curve]
    ) -> Iterator[tuple[Array, float]]:
        """For each target, a row for each node tried; and the part by which a node between them may give more.

        A row holds the working time, and then the time at or above each gain, as shares of all time.
        """
        chord = np.arange(BINS + 2) / BINS
        reached = np.searchsorted(level_dbi, pattern.gain_dbi(np.degrees(2 * np.arcsin(np.minimum(chord, 1)))), "right")
        reached = np.maximum(reached[:-1], reached[1:])  # the higher end of each bin
        first = _first_sky(self).against(rivals)
        for target in targets:
            counts, short_db = self._toward(first, rivals, target, reached, level_dbi)
            yield counts / self._instants, 10 ** (short_db / DB_A_DECADE) - 1

    def lower_than(self) -> Curve:
        """Under HIGHEST. Each elevation has its greatest share over the nodes."""
        sky, elevation_rad = _first_sky(self), np.linspace(0, math.pi / 2, ELEVATIONS)
        above = _counted(sky, np.searchsorted(np.sin(elevation_rad), sky.toward[2]), ELEVATIONS)
        return np.append(-1, elevation_rad), 1 - above.min(axis=0) / self._instants

    @property
    def ever_usable(self) -> bool:
        return len(_first_sky(self).firsts) > 0

    def path(self) -> Array:
        """The directions of each satellite through a cycle: east, north and up, then the instants."""
        return self._seen(self._orbit, self.node_east_deg or 0)

    @cached_property
    def _scale_deg(self) -> float:
        """The motion along the orbit that turns the beam by its least angle to the horizon."""
        clear_deg = self.view.min_elevation_deg - max((angle for _, angle in self.view.profile), default=0)
        low, radii = math.radians(self.view.min_elevation_deg), self.shell.radii
        slant = math.sqrt(radii**2 - math.cos(low) ** 2) - math.sin(low)
        scale_deg = min(max(clear_deg, NARROWEST_DEG), WIDEST_DEG) * slant / radii
        positions = 360**2 * NODES_IN_THAT * INSTANTS_IN_THAT * (self.shell.satellites if self.shell.star else 1)
        seen = max((radii - 1) / radii * 2.5, 0.5)  # each one in view costs a gain toward every target
        return round(max(scale_deg, math.sqrt(positions * seen / MAX_POSITIONS)), 3)

    @property
    def _turns(self) -> float:
        """Of the orbit, until the pattern repeats. In a delta, the next satellite on a track then takes its place."""
        on_a_track = round(self.shell.satellites * self.cycle.gap_deg / self.cycle.spacing_deg)
        return self.cycle.revolutions / (1 if self.shell.star else on_a_track)

    @cached_property
    def _instants(self) -> int:
        finer = 1 if self.node_east_deg is None else 4
        return math.ceil(360 * self._turns / self._scale_deg * INSTANTS_IN_THAT * finer)

    @cached_property
    def _nodes_deg(self) -> Array:
        if self.node_east_deg is not None:
            return np.array([self.node_east_deg])
        span_deg = self.cycle.spacing_deg if self.shell.star else self.cycle.gap_deg
        count = 4 * math.ceil(span_deg / self._scale_deg * NODES_IN_THAT / 4)
        return np.arange(count) * span_deg / count

    @cached_property
    def _orbit(self) -> Array:
        """Eq. (6): each satellite's x, y and z in orbit radii, at each instant, with the node at the station."""
        ahead, east = self.shell.slots_rad
        turned = math.tau * self._turns * (np.arange(self._instants)[:, None] + 0.5) / self._instants
        along, node, tilt = (
            turned + ahead,
            self.cycle.shift_turns * turned + east,
            math.radians(self.shell.inclination_deg),
        )
        x, across = np.cos(along), math.cos(tilt) * np.sin(along)
        cosine, sine = np.cos(node), np.sin(node)
        return np.array([cosine * x - sine * across, sine * x + cosine * across, math.sin(tilt) * np.sin(along)])

    def _axes(self, node_deg: float) -> Array:
        """The station's east, north and up."""
        latitude, longitude = math.radians(self.view.latitude_deg), -math.radians(node_deg)
        outward, pole = np.array([math.cos(longitude), math.sin(longitude), 0]), np.array([0, 0, 1])
        up = math.cos(latitude) * outward + math.sin(latitude) * pole
        return np.array([[-outward[1], outward[0], 0], math.cos(latitude) * pole - math.sin(latitude) * outward, up])

    def _seen(self, places: Array, node_deg: float) -> Array:
        toward = np.tensordot(self._axes(node_deg), places, 1)
        toward[2] -= 1 / self.shell.radii
        return np.asarray(toward / np.sqrt(np.square(toward).sum(axis=0)))

    def _sky(self, nodes_deg: Array) -> _Sky:
        low, places, parts = math.radians(self.view.min_elevation_deg), self._orbit.reshape(3, -1), []
        least_cosine = math.cos(math.acos(math.cos(low) / self.shell.radii) - low)
        for number, node_deg in enumerate(nodes_deg.tolist()):
            near = np.flatnonzero(self._axes(node_deg)[2] @ places >= least_cosine)
            instant = near // self.shell.satellites + number * self._instants
            parts.append(followed(self._seen(places[:, near], node_deg), instant, self.view, self.rule))
        toward, instant = (np.concatenate(each, axis=-1) for each in zip(*parts, strict=True))
        firsts = np.flatnonzero(np.diff(instant, prepend=-1))
        return _Sky(
            toward, firsts, (instant[firsts] if self.rule == "WORST" else instant) // self._instants, len(nodes_deg)
        )

    def _counts(self, sky: _Sky, target: Array, reached: NDArray[np.intp], levels: int) -> Array:
        count = reached[np.sqrt(np.abs(1 - target @ sky.toward) * (BINS**2 / 2)).astype(np.intp)]
        if self.rule == "WORST" and len(count):
            count = np.maximum.reduceat(count, sky.firsts)
        return _counted(sky, count, levels)

    def _toward(
        self, first: _Sky, rivals: Sequence[Curve], target: Array, reached: NDArray[np.intp], level_dbi: Array
    ) -> tuple[Array, float]:
        """The counts for each node tried, and by how many dB a node between them may be worse."""
        afford()
        counts, short_db = [self._counts(first, target, reached, len(level_dbi))], 0.0
        if self.node_east_deg is not None:
            return counts[0], short_db
        score_db = _score_db(counts[0], level_dbi)
        before, after = np.roll(score_db, 1), np.roll(score_db, -1)
        drop_db = score_db - np.minimum(before, after)
        peaks = np.flatnonzero((score_db > before) & (score_db >= after))
        best_db = score_db.max()
        for at in peaks[np.argsort(-score_db[peaks], kind="stable")][:RIVALS]:
            node_deg, step_deg, own_db, left_db = self._nodes_deg[at], self._nodes_deg[1], score_db[at], drop_db[at]
            for _ in range(HALVINGS):
                if own_db + left_db <= best_db + SETTLED_DB:
                    break
                step_deg /= 2
                tried_deg = node_deg + np.array([-step_deg, step_deg])
                counts.append(self._counts(self._sky(tried_deg).against(rivals), target, reached, len(level_dbi)))
                tried_db = np.append(_score_db(counts[-1], level_dbi), own_db)
                node_deg, own_db = np.append(tried_deg, node_deg)[tried_db.argmax()], tried_db.max()
                best_db, left_db = max(best_db, own_db), own_db - tried_db.min()
            short_db = max(short_db, min(own_db + left_db / 4 - best_db, DB_A_DECADE))  # as for a rounded peak
        return np.vstack(counts), short_db


@lru_cache(maxsize=1)
def _first_sky(track: HeldTrack) -> _Sky:
    return track._sky(track._nodes_deg)


def _counted(sky: _Sky, count: NDArray[np.intp], levels: int) -> Array:
    """From how many levels each gain reaches. A row for each node: all its gains, then those at or above each level."""
    place = sky.node * (levels + 1) + count
    each = np.bincount(place, sky.weight, sky.nodes * (levels + 1)).reshape(sky.nodes, -1)
    above = np.cumsum(each[:, ::-1], axis=1, dtype=float)[:, ::-1]
    if sky.weight is not None:
        above[:, 0] = np.bincount(sky.node, minlength=sky.nodes)
    return above


def _shares(times: Array) -> Array:
    return np.asarray(times[:, 1:] / np.where(times[:, :1] > 0, times[:, :1], 1))


def _score_db(counts: Array, level_dbi: Array) -> Array:
    """For each node, the steady gain that would give about the same TVG distance."""
    return np.asarray((level_dbi + DB_A_DECADE * np.log10(np.maximum(_shares(counts), 1e-100))).max(axis=1).round(6))
