"""Orbits in Walker patterns, seen from a spherical Earth. SF.1485 Annex 1, section 3.1; F.1108 Annex 1."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from coordxl.arrays import Array, Floats, Numbers

EARTH_RADIUS_KM = 6378.14
EARTH_GM_KM3_S2 = 398_600.4418
EARTH_J2 = 1.08263e-3
EARTH_TURN_RAD_S = 7.292115856e-5


def drift_rad_s(axis_radii: Numbers, eccentricity: Numbers, tilt_rad: Numbers) -> Array:
    """How fast the mean anomaly, the argument of perigee and the node's longitude change, under J2.

    The node of a prograde orbit drifts west as the Earth turns east. In F.1108 eq. (4) two minus signs cancel that.
    """
    mean, flat = np.sqrt(EARTH_GM_KM3_S2 / (axis_radii * EARTH_RADIUS_KM) ** 3), 1 - eccentricity**2
    oblate, cosine = 1.5 * EARTH_J2 * mean / (axis_radii * flat) ** 2, np.cos(tilt_rad)
    anomaly = mean + oblate * np.sqrt(flat) * (1.5 * cosine**2 - 0.5)
    return np.array([anomaly, oblate * (2.5 * cosine**2 - 0.5), -oblate * cosine - EARTH_TURN_RAD_S])


@dataclass(frozen=True)
class Shell:
    """Satellites at one altitude and inclination. The planes' nodes span 360 degrees, or 180 in a star.

    Each plane's satellites are ahead of the last's by `phasing` times 360 degrees over the number of satellites.
    In an elliptical orbit the altitude is the mean of perigee and apogee, and angles along it are mean anomalies.
    """

    altitude_km: float
    inclination_deg: float
    planes: int = 1
    sats_per_plane: int = 1
    phasing: int = 0
    star: bool = False
    eccentricity: float = 0
    perigee_deg: float = 0  # its argument

    @property
    def satellites(self) -> int:
        return self.planes * self.sats_per_plane

    @property
    def radii(self) -> float:
        """The orbit's radius over the Earth's."""
        return 1 + self.altitude_km / EARTH_RADIUS_KM

    @cached_property
    def slots_rad(self) -> tuple[Array, Array]:
        """Each satellite's angle along its orbit, and the longitude of its node, from those of the first."""
        plane, slot = np.divmod(np.arange(self.satellites), self.sats_per_plane)
        along = math.tau * (slot / self.sats_per_plane + plane * self.phasing / self.satellites)
        return along, plane * (math.pi if self.star else math.tau) / self.planes

    @property
    def rates_rad_s(self) -> tuple[float, float]:
        """How fast those two angles change, with the perigee held where it is."""
        anomaly, perigee, node = drift_rad_s(self.radii, self.eccentricity, math.radians(self.inclination_deg))
        return float(anomaly + perigee), float(node)

    def seen_from(self, latitude_deg: float, along_rad: Floats, node_rad: Floats) -> tuple[Array, Array]:
        """Unit vectors east, north and up on the first axis, and the range in orbit radii. Circular: eq. (5)-(9)."""
        tilt, latitude = math.radians(self.inclination_deg), math.radians(latitude_deg)
        cos_along, sin_along, cos_node, sin_node = (
            np.cos(along_rad),
            np.sin(along_rad),
            np.cos(node_rad),
            np.sin(node_rad),
        )
        across, z = math.cos(tilt) * sin_along, math.sin(tilt) * sin_along
        x, east = cos_node * cos_along - sin_node * across, sin_node * cos_along + cos_node * across
        north = math.cos(latitude) * z - math.sin(latitude) * x
        up = math.cos(latitude) * x + math.sin(latitude) * z - 1 / self.radii
        slant = np.sqrt(east**2 + north**2 + up**2)
        return np.stack([east, north, up]) / slant, slant


def unit_vectors(azimuth_deg: Array, elevation_deg: Array) -> Array:
    """A row of east, north and up for each direction."""
    azimuth, elevation = np.radians(azimuth_deg), np.radians(elevation_deg)
    return np.column_stack(
        [np.cos(elevation) * np.sin(azimuth), np.cos(elevation) * np.cos(azimuth), np.sin(elevation)]
    )
