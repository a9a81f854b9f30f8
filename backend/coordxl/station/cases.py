"""A contour for each column: that of the carrier and frequency that reach farthest."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from coordxl.ap7 import mode2
from coordxl.ap7.contour import Contour, MainContour
from coordxl.arrays import Array
from coordxl.contours.siting import Siting
from coordxl.messages import msg
from coordxl.station.carriers import Carrier
from coordxl.station.columns import Match, band_text
from coordxl.station.inputs import DataSheet
from coordxl.station.singles import STUDY_OF, single_inputs
from coordxl.study import Study

BEYOND_KM = 1 + 1e-6  # a step of the search: what passes the envelope by more is a contour of its own
RAIN_ZONES = tuple(group[-1] for group in mode2.GROUPS)  # the zones of a group have the same rain


@dataclass(frozen=True, eq=False)
class Case:
    match: Match
    contour: Contour
    number: int = 0

    @property
    def study(self) -> Study[Any, Any]:
        return STUDY_OF[self.match.table]

    @property
    def carrier(self) -> Carrier:
        return self.match.carrier

    @property
    def direction(self) -> str:
        return self.match.carrier.direction

    @property
    def column_id(self) -> str:
        return self.match.column_id

    @property
    def title(self) -> str:
        return msg(
            "{direction} {band}, column {column}: {heading}",
            direction=self.direction,
            band=band_text(self.match.low_ghz, self.match.high_ghz),
            column=self.column_id,
            heading=msg(self.match.heading),
        )

    @property
    def reach(self) -> tuple[float, float, float]:
        """The worst case has the greatest distance, then the greatest mean distance, then the greatest loss."""
        km = self.contour.distance_km
        return round(km.max(), 6), round(km.mean(), 6), round(self.contour.loss_db.max(), 6)


def contour_of(inputs: Any, siting: Siting) -> Contour:
    """With no rain zone, in the one that scatters farthest. Heavy rain also absorbs, so that is not always Q."""
    contour = MainContour.at(inputs, siting)
    if inputs.table == "9" or inputs.orbit != "GSO" or inputs.rain_zone:
        return contour
    zoned = [replace(contour, inputs=replace(inputs, rain_zone=zone)) for zone in RAIN_ZONES]
    return max(zoned, key=lambda one: (round(one.rain_km, 6), one.rain.rain_mm_h))


def frequencies_ghz(match: Match) -> list[float]:
    """Those that are tried: the edges and the middle."""
    return sorted({match.low_ghz, round((match.low_ghz + match.high_ghz) / 2, 9), match.high_ghz})


def trials(matches: Iterable[Match]) -> int:
    """How many contours have to be computed."""
    return len({(one.column_id, freq, one.carrier.gain_dbi) for one in matches for freq in frequencies_ghz(one)})


def _strength(inputs: Any, match: Match) -> float:
    """Among carriers of one column, frequency and gain, the greater this is, the larger the contour."""
    if match.table == "8":
        return -float(inputs.te_k or 0)
    spread = (inputs.emission_bandwidth_hz or 1) / match.column.entries["bandwidth_hz"].value
    return round(float(inputs.power_dbw - 10 * np.log10(max(spread, 1))), 9)


def _contenders(sheet: DataSheet, matches: Iterable[Match]) -> list[tuple[Any, Match]]:
    """For one column, each carrier at each of its frequencies, but for those that another outdoes everywhere."""
    strongest: dict[tuple[float, float], tuple[Any, Match]] = {}
    for match in matches:
        for freq_ghz in frequencies_ghz(match):
            inputs = single_inputs(sheet, match, freq_ghz)
            rival = strongest.setdefault((freq_ghz, inputs.max_gain_dbi), (inputs, match))
            if _strength(inputs, match) > _strength(*rival):
                strongest[freq_ghz, inputs.max_gain_dbi] = inputs, match
    return list(strongest.values())


def envelope_km(cases: Iterable[Case]) -> Array:
    return np.asarray(np.max([case.contour.distance_km for case in cases], axis=0))


def worst_cases(sheet: DataSheet, matches: Iterable[Match], siting: Siting) -> list[Case]:
    """The worst for each column, numbered in the order of the carriers.

    No one carrier need be the worst on every azimuth. Another is kept too if it passes the envelope of the rest.
    """
    by_column: dict[str, list[Match]] = {}
    for match in matches:
        by_column.setdefault(match.column_id, []).append(match)
    tried: list[tuple[Any, Match, Array]] = []  # a whole contour takes a megabyte, so only the worst are held
    kept: dict[int, Case] = {}  # by their places among those tried
    for own in by_column.values():
        worst: tuple[int, Case] | None = None
        for inputs, match in _contenders(sheet, own):
            case = Case(match, contour_of(inputs, siting))
            if worst is None or case.reach > worst[1].reach:
                worst = len(tried), case
            tried.append((inputs, match, case.contour.distance_km))
        kept.update([worst] if worst else [])
    tried_km = np.array([km for *_, km in tried])
    while (beyond_km := (tried_km - envelope_km(kept.values())).max(axis=1).round(6)).max() > BEYOND_KM:
        inputs, match, _ = tried[at := int(beyond_km.argmax())]
        kept[at] = Case(match, contour_of(inputs, siting))
    return [replace(kept[at], number=number) for number, at in enumerate(sorted(kept), 1)]


def trial(cases: Iterable[Case], siting: Siting) -> list[Array | None]:
    """Each contour's mode (1) distances on other directions, in search of a peak."""
    return [case.contour.trial(siting)[0] for case in cases]


def receiver_places_deg(cases: Iterable[Case]) -> Array:
    return np.concatenate([np.empty(0), *(case.contour.receiver_places_deg for case in cases)])
