"""Peaks of a contour that fall between its azimuths. SF.1485 Annex 1, step 9, holds 5 degrees only "generally" enough.

The places where one can stand are solved for: where a shell's edge or a satellite's track sets, where the horizon or
the GSO arc begins to hide the sky, under a fixed beam, and opposite the beam of a receiving earth station. About each,
the study's own distances are then searched, and followed outward for as long as they rise steeply.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from coordxl.arrays import Array
from coordxl.contours.constellation import ConstellationInputs, has_orbit, tracking_of
from coordxl.contours.horizon_profile import SHARE_DECIMALS, Direction
from coordxl.contours.siting import Siting
from coordxl.contours.tracking import Tracking
from coordxl.contours.view import Profile, View
from coordxl.maps.zoning import map_paths
from coordxl.messages import joined, msg
from coordxl.physics.gso import Pointing
from coordxl.physics.orbits import unit_vectors
from coordxl.zones import Path

TRACE_DEG = np.arange(0.01, 360.02, 0.02)
NEIGHBOURS = 3  # of the contour's azimuths on either side, between which a peak is first sought
BESIDE_DEG = (-1, -0.25, 0, 0.25, 1)
SETTLED_KM, MISSED_KM, WARNED_KM = 0.3, 0.5, 1
DECIMALS, HALVINGS = 2, 8
TRIAL_STEP_KM = 0.1

Trial = Callable[[Siting], Iterable[Array | None]]  # a study's distances by each of its methods, on any directions


class Peak(NamedTuple):
    azimuth_deg: float
    over_km: float  # the longer of the distances on the azimuths either side


def _ends_deg(view: View, toward: Array) -> Array:
    """The azimuths at which lines across the sky, which run along the second axis, begin or cease to be usable."""
    usable = view.usable(toward)[0]
    east, north, _ = toward[:, 1:][:, usable[1:] != usable[:-1]]
    return np.asarray(np.degrees(np.arctan2(east, north)))


def rim_places_deg(view: View) -> Array:
    """Where the horizon rises through the minimum elevation, or the GSO arc is shunned."""
    rim = unit_vectors(TRACE_DEG, 0 * TRACE_DEG + view.min_elevation_deg + 1e-6).T
    return np.empty(0) if view.plain else _ends_deg(view, rim)


def tracking_places_deg(tracking: Tracking) -> Array:
    view = tracking.view
    placed = {track.shell: track for track in tracking.tracks if tracking.node_east_deg is not None}
    found = [_ends_deg(view, track.path()) for track in placed.values()]
    if tracking.held and placed:
        return found[0]
    found.append(rim_places_deg(view))
    for shell in (one for one in tracking.shells if one not in placed):
        for along_rad in (-math.pi / 2, math.pi / 2):
            edge = shell.seen_from(view.latitude_deg, 0 * TRACE_DEG + along_rad, np.radians(TRACE_DEG))[0]
            found.append(_ends_deg(view, edge))
    return np.concatenate(found)


def places_of(inputs: ConstellationInputs, profile: Profile) -> Array:
    """For a tracking antenna, whether its orbit is known or not."""
    if has_orbit(inputs) and inputs.min_elevation_deg is not None and not inputs.gain_table:
        return tracking_places_deg(tracking_of(inputs, profile))
    return rim_places_deg(View(inputs.latitude_deg, inputs.min_elevation_deg or 0, 0, profile))


def beam_places_deg(pointing: Pointing) -> Array:
    """Under the lowest position, and under both ends of an arc."""
    return pointing.azimuth_deg[[0, -1, int(np.round(pointing.elevation_deg, 6).argmin())]]


def between(around: Sequence[Direction], azimuth_deg: float) -> Direction:
    """A direction between two of a contour's, as `directions` would fill it in."""
    at = int(np.searchsorted([one.bearing.azimuth_deg for one in around], azimuth_deg, side="right"))
    first, last = around[at - 1], around[at % len(around)]
    gap_deg = (last.bearing.azimuth_deg - first.bearing.azimuth_deg) % 360 or 360
    if not (part := (azimuth_deg - first.bearing.azimuth_deg) % 360 / gap_deg):
        return first
    share = round(first.share + part * ((last.share or 1) - first.share), SHARE_DECIMALS)
    horizon_deg = first.bearing.horizon_deg + part * (last.bearing.horizon_deg - first.bearing.horizon_deg)
    bearing = (first if part <= 0.5 else last).bearing._replace(azimuth_deg=azimuth_deg, horizon_deg=horizon_deg)
    return Direction(bearing, first.before, last.after, share)


class _Search:
    """About one place, over one path: a change of zones is no peak of the gain. Azimuths may run past 0 and 360."""

    def __init__(self, around: Sequence[Direction], place_deg: float) -> None:
        self.path: Path = between(around, place_deg).bearing.path
        self.listed_deg = np.add.outer([-360, 0, 360], [one.bearing.azimuth_deg for one in around]).ravel()
        at = int(np.searchsorted(self.listed_deg, place_deg))
        near_deg: list[float] = self.listed_deg[at - NEIGHBOURS : at + NEIGHBOURS].tolist()
        self.km: dict[float, Array] = {}
        beside = (round(place_deg + side_deg, DECIMALS) for side_deg in BESIDE_DEG)
        self.wanted = {*near_deg, *(deg for deg in beside if near_deg[0] < deg < near_deg[-1])}

    def _table(self) -> tuple[Array, Array]:
        azimuth_deg = np.array(sorted(self.km))
        return azimuth_deg, np.array([self.km[deg] for deg in azimuth_deg]).T

    def halve(self) -> None:
        """Ask for the middle of each stretch toward which the distance rises from both sides."""
        azimuth_deg, km = self._table()
        width_deg = np.diff(azimuth_deg)
        slope = np.pad(np.diff(km) / width_deg, ((0, 0), (1, 1)), "edge")
        rising, falling = np.maximum(slope[:, :-2], slope[:, 1:-1]), -np.minimum(slope[:, 2:], slope[:, 1:-1])
        open_ = (np.round(np.minimum(rising, falling) * width_deg, 6) > SETTLED_KM).any(axis=0)
        middles = (round(deg, DECIMALS) for deg in (azimuth_deg[:-1] + width_deg / 2)[open_].tolist())
        self.wanted = {deg for deg in middles if np.abs(azimuth_deg - deg).min() > 1e-6}

    def widen(self) -> None:
        """Ask for more azimuths beyond an end toward which the distance rises steeply.

        A gain that is reached for a tenth of the time peaks well to one side of the place where the satellites set.
        """
        azimuth_deg, km = self._table()
        km = km[:, np.isin(azimuth_deg, self.listed_deg)]
        before_deg = self.listed_deg[self.listed_deg < azimuth_deg[0]][::-1]
        after_deg = self.listed_deg[self.listed_deg > azimuth_deg[-1]]
        for end_km, beyond_deg in (km[:, 2::-1], before_deg), (km[:, -3:], after_deg):
            rise_km = np.round(np.diff(end_km), 6)
            if ((rise_km.max(axis=1) > WARNED_KM) & (rise_km[:, -1] >= -SETTLED_KM)).any():
                self.wanted.update(beyond_deg[:NEIGHBOURS].tolist())

    def peaks(self, found_deg: Iterable[float]) -> list[Peak]:
        """Those that neither the contour's azimuths nor the peaks found elsewhere show."""
        azimuth_deg, km = self._table()
        shown, peaks = np.isin(azimuth_deg, self.listed_deg), list[Peak]()
        for deg in found_deg:
            shown |= np.abs((azimuth_deg - deg + 180) % 360 - 180) < 1e-6
        while True:
            rows, number = np.flatnonzero(shown), np.arange(len(shown))
            before, after = rows[np.searchsorted(rows, number, "right") - 1], rows[np.searchsorted(rows, number)]
            over_km = np.round(km - np.maximum(km[:, before], km[:, after]), 6).max(axis=0)
            if over_km.max() <= MISSED_KM:
                return peaks
            at = int(over_km.argmax())
            shown[at] = True
            peaks.append(Peak(round(float(azimuth_deg[at]) % 360, DECIMALS), float(over_km[at])))


def missed_peaks(siting: Siting, places_deg: Array, trial: Trial) -> list[Peak]:
    """Where, near some places, a distance is over MISSED_KM longer than on both the contour's azimuths beside it."""
    around = siting.directions
    searches = [_Search(around, deg) for deg in np.unique(np.round(places_deg % 360, 1) % 360).tolist()]
    known: dict[tuple[float, Path], Array] = {}
    for _ in range(HALVINGS):
        wanted = [(search, deg, (round(deg % 360, 9), search.path)) for search in searches for deg in search.wanted]
        if new := sorted({key for *_, key in wanted} - known.keys()):
            tried = [between(around, deg) for deg, _ in new]
            tried = [
                replace(one, bearing=one.bearing._replace(path=key[1])) for one, key in zip(tried, new, strict=True)
            ]
            km = np.array([each for each in trial(replace(siting, directions=tried)) if each is not None])
            known.update(zip(new, np.round(km.T, 3), strict=True))
        for search, deg, key in wanted:
            search.km[deg] = known[key]
        for search in searches:
            search.halve()
            search.widen()
    peaks: list[Peak] = []
    for search in searches:
        peaks += search.peaks([peak.azimuth_deg for peak in peaks])
    return sorted(peaks)


def with_peaks(siting: Siting, places_deg: Array, trial: Trial) -> Siting:
    """With a further direction at each peak that its own miss."""
    if not (peaks := missed_peaks(siting, places_deg, trial)):
        return siting
    azimuth_deg = [peak.azimuth_deg for peak in peaks]
    listed_deg = np.array([one.bearing.azimuth_deg for one in siting.directions])
    mapped = [siting.mapped[int(np.abs((listed_deg - deg + 180) % 360 - 180).argmin())] for deg in azimuth_deg]
    added = [replace(between(siting.directions, deg), peak=True) for deg in azimuth_deg]
    if any(mapped):
        paths = map_paths(siting.plane, siting.rules, azimuth_deg)
        added = [
            replace(one, bearing=one.bearing._replace(path=path)) if from_map else one
            for one, path, from_map in zip(added, paths, mapped, strict=True)
        ]
    pairs = sorted(
        zip([*siting.directions, *added], [*siting.mapped, *mapped], strict=True),
        key=lambda pair: pair[0].bearing.azimuth_deg,
    )
    text = msg(
        "The distance peaks between the listed azimuths, so these were added: {azimuths} deg. Their horizon angle is "
        "interpolated: check it against the site.",
        azimuths=joined(", ", (f"{deg:g}" for deg in azimuth_deg)),
    )
    around, from_map = zip(*pairs, strict=True)
    return replace(siting, directions=list(around), mapped=list(from_map), cautions=[*siting.cautions, text])


def _warned(siting: Siting, places_deg: Array, trial: Trial) -> list[Peak]:
    """A GSO station's azimuths are the regulation's or the user's, and are left as they are."""
    return [peak for peak in missed_peaks(siting, places_deg, trial) if peak.over_km > WARNED_KM]


def beam_peak_cautions(siting: Siting, pointing: Pointing, trial: Trial) -> list[str]:
    return [
        msg(
            "At azimuth {azimuth:.1f} deg, under the beam, the distance is about {km:.1f} km longer than on the listed "
            "azimuths either side. Add that azimuth to the horizon table.",
            azimuth=deg,
            km=km,
        )
        for deg, km in _warned(siting, beam_places_deg(pointing), trial)
    ]


def receiver_peak_cautions(siting: Siting, places_deg: Array, trial: Trial) -> list[str]:
    """In a bidirectional band the other station has a beam too. Appendix 7, Annex 5, section 2.1."""
    return [
        msg(
            "At azimuth {azimuth:.1f} deg a receiving earth station may point back at this one, and the distance is "
            "about {km:.1f} km longer than on the listed azimuths either side. Add that azimuth to the horizon table.",
            azimuth=deg,
            km=km,
        )
        for deg, km in _warned(siting, places_deg, trial)
    ]
