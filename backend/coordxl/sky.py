"""The share of time that a satellite in a circular orbit spends in a part of a station's sky.

Over a long time the satellite's longitude is uniform, and the sine of its latitude is sin(i) sin(u) with u uniform.
By Green's theorem the time spent in a region is the integral, round its edge, of P(north of here) d(longitude) / 2 pi.
That integrand is bounded, unlike the density, which is infinite where the orbit turns; and a small region costs the
same and is as accurate as a large one. The geometry is that of SF.1485 Annex 1 section 3.1: a spherical Earth.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from coordxl.arrays import Array, Numbers
from coordxl.errors import RangeError

EARTH_RADIUS_KM = 6378.14
GSO_ALTITUDE_KM = 35_786
SYNCHRONOUS_WITHIN_KM = 100
EDGE_POINTS = 257  # on each of the two arcs round a region
NEVER = 1e-12  # a share of time below this is rounding error
CONES_AT_ONCE = 256


@dataclass(frozen=True)
class Sky:
    """One orbit as a station sees it. A satellite is usable at or above the minimum elevation."""

    latitude_deg: float
    altitude_km: float
    inclination_deg: float
    min_elevation_deg: float

    def __post_init__(self) -> None:
        if abs(self.altitude_km - GSO_ALTITUDE_KM) < SYNCHRONOUS_WITHIN_KM and self.inclination_deg < 90:
            allowed = (
                f"more than {SYNCHRONOUS_WITHIN_KM} km from the geosynchronous {GSO_ALTITUDE_KM} km, "
                "so that the orbit passes over every longitude"
            )
            raise RangeError("altitude_km", self.altitude_km, allowed)
        if self.usable_share < NEVER:
            low = math.radians(self.min_elevation_deg)
            reach = math.acos(math.cos(low) / self._orbit_radii) - low + math.asin(self._top_sine)
            allowed = (
                f"less than {math.degrees(reach):.1f} deg from the equator; beyond, this orbit is never visible "
                f"above {self.min_elevation_deg:g} deg"
            )
            raise RangeError("latitude_deg", self.latitude_deg, allowed)

    @cached_property
    def usable_share(self) -> float:
        """The share of all time in which one satellite is usable."""
        return float(self._cone_share(0, 0, np.array([math.pi]), 16 * EDGE_POINTS)[0])

    def share_within(self, azimuth_deg: float, elevation_deg: float, angle_deg: Array) -> Array:
        """The share of its usable time that a satellite spends within each angle of a direction."""
        # A southern sky is the mirror image of a northern one.
        azimuth = math.radians(azimuth_deg if self.latitude_deg >= 0 else 180 - azimuth_deg)
        # The whole sky is measured on the same polygon as the cones, so that the shares end at exactly 1.
        angles = np.radians(np.append(angle_deg, 180))
        batches = np.array_split(angles, math.ceil(len(angles) / CONES_AT_ONCE))
        share = np.concatenate([self._cone_share(azimuth, math.radians(elevation_deg), batch) for batch in batches])
        share = np.clip(share[:-1] / max(share[-1], NEVER), 0, 1)
        return np.where(share < NEVER, 0, np.where(share > 1 - NEVER, 1, share))

    @property
    def _orbit_radii(self) -> float:
        return 1 + self.altitude_km / EARTH_RADIUS_KM

    @property
    def _top_sine(self) -> float:
        """The sine of the highest latitude reached; just above 0 for an equatorial orbit."""
        return max(math.sin(math.radians(self.inclination_deg)), 1e-9)

    def _cone_share(self, azimuth: float, elevation: float, angle: Array, points: int = EDGE_POINTS) -> Array:
        """The share of all time spent usable and inside cones about one direction. Angles in radians.

        The edge is the cone's arc above the minimum elevation, then the rim of the usable sky inside the cone.
        Either arc may be a whole circle or a point.
        """
        low = math.radians(self.min_elevation_deg)
        sin_low, cos_low, sin_el, cos_el = math.sin(low), math.cos(low), math.sin(elevation), math.cos(elevation)
        cos_angle, sin_angle = np.cos(angle)[:, None], np.maximum(np.sin(angle), 1e-15)[:, None]
        sweep = np.linspace(-1, 1, points)

        roll = sweep * np.arccos(np.clip((sin_low - cos_angle * sin_el) / (sin_angle * cos_el), -1, 1))
        tilt = sin_angle * np.cos(roll)
        cone = (
            cos_angle * cos_el - tilt * sin_el,
            sin_angle * np.sin(roll),
            np.maximum(cos_angle * sin_el + tilt * cos_el, sin_low),
        )
        turn = -sweep * np.arccos(np.clip((cos_angle - sin_el * sin_low) / (cos_el * cos_low), -1, 1))
        rim = (cos_low * np.cos(turn), cos_low * np.sin(turn), np.full_like(turn, sin_low))

        ahead, right, up = (
            np.hstack([on_cone, on_rim, on_cone[:, :1]]) for on_cone, on_rim in zip(cone, rim, strict=True)
        )
        north = ahead * math.cos(azimuth) - right * math.sin(azimuth)
        east = ahead * math.sin(azimuth) + right * math.cos(azimuth)
        return self._enclosed_share(*self._below(east, north, up))

    def _below(self, east: Array, north: Array, up: Array) -> tuple[Array, Array]:
        """Longitude from the station, and sine of latitude, under the points where directions meet the orbit."""
        latitude = math.radians(abs(self.latitude_deg))
        slant = np.sqrt(up**2 + self._orbit_radii**2 - 1) - up
        outward, northward = 1 + slant * up, slant * north
        longitude = np.arctan2(slant * east, outward * math.cos(latitude) - northward * math.sin(latitude))
        return longitude, (outward * math.sin(latitude) + northward * math.cos(latitude)) / self._orbit_radii

    def _enclosed_share(self, longitude: Array, sine: Array) -> Array:
        """Green's theorem round closed polygons, with P(north of here) averaged exactly along each side.

        That probability is 0 at the north pole, so a polygon may enclose it. A northern sky never holds the other.
        """
        top = self._top_sine
        held = np.clip(sine, -top, top)
        integral = (sine * self._share_north(sine)) - np.sqrt((top - held) * (top + held)) / math.pi
        rise = np.diff(sine)
        level = np.abs(rise) < 1e-7
        mean = np.where(level, self._share_north(sine[:, 1:] - rise / 2), np.diff(integral) / np.where(level, 1, rise))
        run = (np.diff(longitude) + math.pi) % math.tau - math.pi
        return np.asarray((mean * run).sum(axis=1) / math.tau)

    def _share_north(self, sine: Numbers) -> Array:
        return np.asarray(np.arccos(np.clip(sine / self._top_sine, -1, 1)) / math.pi)
