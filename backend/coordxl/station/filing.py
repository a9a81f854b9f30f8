"""A station's contours together: their envelope, and the administrations that it reaches."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from coordxl.ap7 import station
from coordxl.arrays import Array
from coordxl.contours.answers import coverage_of
from coordxl.contours.examples import OPEN_HORIZON
from coordxl.contours.peaks import with_peaks
from coordxl.contours.siting import Siting, siting_of
from coordxl.maps.administrations import Administration, administrations, home_of, names
from coordxl.maps.coverage import Coverage
from coordxl.maps.footprint import Footprint
from coordxl.maps.zoning import AP7
from coordxl.messages import msg
from coordxl.station.assumptions import Assumption, assumptions_of
from coordxl.station.cases import Case, envelope_km, receiver_places_deg, trial, worst_cases
from coordxl.station.columns import Match
from coordxl.station.inputs import DataSheet
from coordxl.station.singles import all_matches, drawn, single_inputs


@dataclass(frozen=True, eq=False)
class Filing:
    """The study's result. To the map and the exports it is one contour, the envelope."""

    inputs: DataSheet
    siting: Siting
    matches: list[Match]  # every column in a carrier's band, drawn or not
    cases: list[Case]

    mobile = None
    screening = None

    @property
    def azimuth_deg(self) -> Array:
        return self.cases[0].contour.azimuth_deg

    @property
    def horizon_deg(self) -> Array:
        return np.array([direction.bearing.horizon_deg for direction in self.siting.directions], dtype=float)

    @cached_property
    def distance_km(self) -> Array:
        return envelope_km(self.cases)

    def greatest_km(self, key: str, direction: str = "") -> Array | None:
        """On each azimuth, over the contours that have such a distance, or those of them for TX or for RX."""
        each = [getattr(case.contour, key) for case in self.cases if direction in ("", case.direction)]
        known = [km for km in each if km is not None]
        return np.max(known, axis=0) if known else None

    @cached_property
    def footprint(self) -> Footprint:
        """Its contours protect unlike stations, so it has no one level and no auxiliary contours."""
        modes = {key: self.greatest_km(key) for key in ("mode1_km", "mode2_km")}
        return Footprint.of(self.siting.plane, self.azimuth_deg, np.nan, {}, distance_km=self.distance_km, **modes)

    @cached_property
    def reached(self) -> list[Administration]:
        """With the station's own."""
        return administrations(coverage_of(self).territories())

    @cached_property
    def own(self) -> Administration | None:
        if not (symbol := (self.inputs.administration or "").upper()):
            return home_of(self.reached)
        far = Administration(symbol, msg(names()[symbol]), [], False)
        return next((one for one in self.reached if one.symbol == symbol), far)

    @property
    def administrations(self) -> list[Administration]:
        """Those to write to."""
        return [one for one in self.reached if one is not self.own]

    def administrations_of(self, case: Case) -> list[Administration]:
        """Those that one contour reaches."""
        home = self.own and self.own.name
        return [one for one in administrations(self.coverage_of(case).territories()) if one.name != home]

    def coverage_of(self, case: Case) -> Coverage:
        """Of its coordination distance alone."""
        return self._coverages[case.number - 1]

    @cached_property
    def _coverages(self) -> list[Coverage]:
        plane, each = self.siting.plane, (case.contour.distance_km for case in self.cases)
        return [Coverage(Footprint.of(plane, self.azimuth_deg, np.nan, {}, distance_km=km)) for km in each]

    @cached_property
    def assumptions(self) -> list[Assumption]:
        return assumptions_of(self.inputs, self.siting, self.cases)


def filing_of(sheet: DataSheet) -> Filing:
    matches = all_matches(sheet)
    applying = [match for match in matches if drawn(match)]
    site = replace(
        single_inputs(sheet, applying[0], applying[0].low_ghz),
        horizon=sheet.horizon or (None if sheet.terrain_file else OPEN_HORIZON),
        terrain_file=sheet.terrain_file,
        terrain_unit=sheet.terrain_unit,
        antenna_height_m=sheet.antenna_height_m,
    )
    siting = siting_of(site, station.HORIZON, AP7)
    if sheet.terrain_file:
        sheet = replace(sheet, horizon=siting.inputs.horizon)
    cases = worst_cases(sheet, applying, siting)
    first = cases[0].contour  # they have one antenna
    places_deg = np.empty(0) if first.pointing else np.append(first.peak_places_deg, receiver_places_deg(cases))
    peaked = with_peaks(siting, places_deg, partial(trial, cases))
    return Filing(sheet, peaked, matches, cases if peaked is siting else worst_cases(sheet, applying, peaked))
