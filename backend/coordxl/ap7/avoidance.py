"""The auxiliary rain contour for a terrestrial beam that avoids the earth station. Appendix 7, Annex 6, 3.2."""

from dataclasses import dataclass

import numpy as np

from coordxl.ap7.mode2 import Rain
from coordxl.arrays import Array
from coordxl.contours.outlines import outline_distance_km
from coordxl.physics.antennas import ReferencePattern, earth_station_pattern

STEP_KM = 0.2
TURN_DEG = np.arange(181.0)


def terrestrial_pattern(gain_dbi: float) -> ReferencePattern:
    """Eq. (111)-(122), which are the pattern that this package calls AP28."""
    pattern = earth_station_pattern("AP28", gain_dbi)
    assert isinstance(pattern, ReferencePattern)
    return pattern


@dataclass(frozen=True, eq=False)
class Avoidance:
    """For one direction of the beam. A point is at a radius from the rain circle's centre, and a turn from the beam."""

    rain: Rain
    pattern: ReferencePattern
    angle_deg: float
    offset_km: float
    beam_azimuth_deg: float

    def terms(self, radius_km: Array, turn_deg: Array) -> dict[str, Array]:
        """Eq. (106)-(110), and eq. (82) with the gain that the avoiding antenna has toward the rain."""
        along, aside = radius_km * np.cos(np.radians(turn_deg)), radius_km * np.sin(np.radians(turn_deg))
        bearing = np.arctan2(aside, along + self.offset_km)
        subtended_deg = np.degrees(np.arctan2(aside, along - self.offset_km) - bearing)
        off_axis_deg = np.maximum(self.angle_deg - subtended_deg, 0)
        return self.rain.terms(radius_km, self.pattern.gain_dbi(off_axis_deg)) | {
            "station_km": np.hypot(along + self.offset_km, aside),
            "bearing": np.degrees(bearing),
            "subtended": subtended_deg,
            "off_axis": off_axis_deg,
        }

    def radii_km(self, main_km: float, loss_db: float) -> Array:
        """For each turn, step inward from the main contour while the loss is enough and dmin is not reached."""
        tried_km = np.arange(main_km, STEP_KM, -STEP_KM)
        terms = self.terms(tried_km + 0 * TURN_DEG[:, None], TURN_DEG[:, None])
        stays = terms["subtended"][:, :1] > self.angle_deg
        inside = terms["station_km"] < self.rain.site.least_km
        stop = stays | inside[:, :-1] | ((terms["loss"] < loss_db) & ~inside)[:, 1:]
        stop[:, -1] = True
        return np.asarray(tried_km[stop.argmax(axis=1)])

    def distance_km(self, radii_km: Array, azimuth_deg: Array) -> Array:
        terms = self.terms(radii_km, TURN_DEG)
        corner_km, bearing_deg = np.maximum(terms["station_km"], self.rain.site.least_km), terms["bearing"]
        both_km, both_deg = np.append(corner_km, corner_km[::-1]), np.append(bearing_deg, -bearing_deg[::-1])
        return np.maximum(
            outline_distance_km(both_km, self.beam_azimuth_deg + both_deg, azimuth_deg), self.rain.site.least_km
        )
