"""How often a tracking antenna has a given gain toward a direction: the rules, and the choice of solver."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from coordxl.arrays import Array
from coordxl.contours.held_track import HeldTrack
from coordxl.contours.long_run import LongRun, Shares
from coordxl.contours.mixed_tracks import MixedTracks
from coordxl.contours.repeats import Cycle, cycle_of
from coordxl.contours.sky import NEVER, Sky
from coordxl.contours.stepping import Stepping
from coordxl.contours.view import View
from coordxl.errors import InputError, RangeError
from coordxl.messages import msg
from coordxl.physics.antennas import Pattern
from coordxl.physics.orbits import Shell, unit_vectors

RULES = ("VISIBLE", "HIGHEST", "WORST")
MAX_SATELLITES = 100_000


def walker_shell(
    rule: str,
    altitude_km: float,
    inclination_deg: float,
    planes: float | None,
    sats_per_plane: float | None,
    phasing: float | None,
    walker: str | None,
) -> Shell:
    """A checked shell. VISIBLE statistics do not depend on the pattern, so there it may be left out."""
    for name, value in (("planes", planes), ("sats_per_plane", sats_per_plane)):
        if value is None and rule != "VISIBLE":
            raise InputError(name, None, msg('a whole number, since tracking is "{rule}"', rule=rule))
    shell = Shell(
        altitude_km, inclination_deg, int(planes or 1), int(sats_per_plane or 1), int(phasing or 0), walker == "STAR"
    )
    if planes and shell.phasing >= shell.planes:
        raise RangeError(
            "phasing", phasing, msg("0 to {planes}, one less than the number of planes", planes=shell.planes - 1)
        )
    if shell.satellites > MAX_SATELLITES:
        raise RangeError(
            "sats_per_plane",
            sats_per_plane,
            msg("at most {max_satellites} satellites in a shell", max_satellites=MAX_SATELLITES),
        )
    return shell


@dataclass(frozen=True)
class Tracking:
    """VISIBLE counts every usable satellite; HIGHEST follows the highest; WORST the one that gives most gain.

    Without `stepping` the result is the long-run limit, in which shells drift past each other independently. A
    shell whose ground track repeats has no such limit: it is held on its track, at the node given or else the worst.
    """

    shells: tuple[Shell, ...]
    view: View
    rule: str = "VISIBLE"
    stepping: Stepping | None = None
    node_east_deg: float | None = None  # of the station: λs less λg of SF.1485 eq. (5a)

    def __post_init__(self) -> None:
        if not self._seen:
            raise self._sky(self.shells[0]).never_visible()
        if self.stepping:
            self.stepping.check(sum(shell.satellites for shell in self.shells))

    @cached_property
    def cycles(self) -> dict[Shell, Cycle]:
        """The shells in view whose ground tracks repeat. From a pole, every longitude is alike."""
        shells = self._seen if abs(self.view.latitude_deg) < 90 else ()
        return {shell: cycle for shell in shells if (cycle := cycle_of(shell))}

    @cached_property
    def tracks(self) -> list[HeldTrack]:
        cycles = {} if self.stepping else self.cycles
        return [HeldTrack(shell, cycle, self.view, self.rule, self.node_east_deg) for shell, cycle in cycles.items()]

    @property
    def held(self) -> HeldTrack | None:
        """The track of a lone shell."""
        return self.tracks[0] if self.tracks and len(self._seen) == 1 else None

    @property
    def method(self) -> str:
        if self.tracks and self.node_east_deg is None:
            return msg("stepped through one cycle of the track, at the worst node")
        if self.tracks:
            return msg("stepped through one cycle of the track, at the node given")
        if self.stepping:
            return msg(
                "stepped through {days:g} days at {time_step_s:g} s",
                days=self.stepping.days,
                time_step_s=self.stepping.time_step_s,
            )
        return msg("integrated over the constellation's states") if self.over_states else msg("integrated over the sky")

    @property
    def cautions(self) -> list[str]:
        unseen = ", ".join(f"{shell.altitude_km:g} km" for shell in self.shells if shell not in self._seen)
        left_out = msg("Never visible from this latitude, and so left out: the shell at {unseen}.", unseen=unseen)
        repeats = [self._repeat_caution(shell, cycle) for shell, cycle in self.cycles.items()]
        idle = self.node_east_deg is not None and not (self.stepping or self.cycles)
        spreads = msg("The ground track spreads over every longitude, so node_longitude_deg makes no difference.")
        in_step = msg(
            "The repeating tracks are taken as independent of each other. If they keep step, a distance may be tens of "
            "km short. Set solver to STEP, and give node_longitude_deg."
        )
        rivals = len(self.tracks) > 1 and self.rule != "VISIBLE"
        return [left_out] * bool(unseen) + repeats + [in_step] * rivals + [spreads] * idle

    def _repeat_caution(self, shell: Shell, cycle: Cycle) -> str:
        if self.node_east_deg is not None:
            taken = msg("The figures hold only for the node given, and while the track is kept there.")
        elif self.stepping:
            taken = msg("The node is put at the station's longitude; another may give more. Give node_longitude_deg.")
        else:
            taken = msg("Each azimuth takes its worst node. To take the real one, give node_longitude_deg.")
        return msg(
            "The ground track at {altitude_km:g} km repeats after {revolutions} revolutions ({days:.1f} days), so "
            "the longitude matters. {taken}",
            altitude_km=shell.altitude_km,
            revolutions=cycle.revolutions,
            days=cycle.days,
            taken=taken,
        )

    def exceedance(
        self, pattern: Pattern, azimuth_deg: Array, elevation_deg: Array, level_dbi: Array
    ) -> tuple[Array, Array]:
        """For each direction, the share of the working time at or above each of some ascending gains, and its error."""
        if self.held:
            return self._on_track(self.held, pattern, azimuth_deg, elevation_deg, level_dbi)
        if self.stepping:
            stepping = replace(self.stepping, node_east_deg=self.node_east_deg or 0)
            targets, levels = unit_vectors(azimuth_deg, elevation_deg), np.append(-np.inf, level_dbi)
            found = Shares.of_runs(stepping.counts(list(self._seen), self.view, self.rule, pattern, targets, levels))
        else:
            found = (self._mixed if self.tracks else self._long_run).shares(
                pattern, azimuth_deg, elevation_deg, level_dbi
            )
        if not found.working.all():
            raise self._never_usable()
        return found.share, found.error

    @property
    def over_states(self) -> bool:
        return not (self.stepping or self.tracks or self._long_run.by_outline)

    @cached_property
    def _long_run(self) -> LongRun:
        return LongRun(self._seen, self.view, self.rule)

    @cached_property
    def _mixed(self) -> MixedTracks:
        return MixedTracks(self.tracks, {shell: sky for shell, sky in self._seen.items() if shell not in self.cycles})

    def _sky(self, shell: Shell) -> Sky:
        return Sky(self.view.latitude_deg, shell.altitude_km, shell.inclination_deg, self.view.min_elevation_deg)

    @cached_property
    def _seen(self) -> dict[Shell, Sky]:
        return {shell: sky for shell in self.shells if (sky := self._sky(shell)).usable_share > NEVER}

    def _on_track(
        self, held: HeldTrack, pattern: Pattern, azimuth_deg: Array, elevation_deg: Array, level_dbi: Array
    ) -> tuple[Array, Array]:
        if not held.ever_usable and (self.node_east_deg is not None or not self._long_run.by_outline):
            raise self._never_usable()
        share, error = held.exceedance(pattern, unit_vectors(azimuth_deg, elevation_deg), level_dbi)
        if self.node_east_deg is None and self._long_run.by_outline:  # the worst node is no better than the average
            share = np.maximum(share, self._long_run.shares(pattern, azimuth_deg, elevation_deg, level_dbi).share)
        return share, error

    def _never_usable(self) -> InputError:
        if self.tracks and self.node_east_deg is not None:
            allowed = msg("a node whose track the station can see: on this one a satellite is never visible")
            return RangeError(
                "node_longitude_deg", msg("{east:g} deg from the station", east=self.node_east_deg), allowed
            )
        if self.stepping and self.view.plain:
            return RangeError("days", self.stepping.days, msg("long enough for a satellite to be seen: none ever was"))
        name, value = (
            ("gso_avoid_deg", self.view.gso_avoid_deg) if self.view.gso_avoid_deg else ("horizon", msg("too high"))
        )
        return RangeError(
            name, value, msg("low enough to leave some of the orbit in view: a satellite is never visible")
        )
