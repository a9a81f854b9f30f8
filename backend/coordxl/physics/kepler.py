"""Where a satellite is on an elliptical orbit. F.1108 Annex 7, section 3 and Appendix 1."""

import math

import numpy as np

from coordxl.arrays import Array, Numbers

MAX_ECCENTRICITY = 0.999
TOLERANCE_RAD = 1e-12


def eccentric_anomaly_rad(mean_rad: Array, eccentricity: Numbers) -> Array:
    """Kepler's equation (68), by Newton's method.

    The equation is convex over a half turn, so a start beyond the root never overshoots and (74) is not needed.
    """
    wrapped = mean_rad - math.tau * np.rint(mean_rad / math.tau)
    mean = np.abs(wrapped)
    found = np.minimum(mean + eccentricity, math.pi)
    while np.abs(miss := found - eccentricity * np.sin(found) - mean).max(initial=0) > TOLERANCE_RAD:
        found = found - miss / (1 - eccentricity * np.cos(found))
    return np.asarray(np.copysign(found, wrapped))


def from_node(eccentric_rad: Array, eccentricity: Numbers, perigee_rad: Numbers) -> tuple[Array, Array]:
    """In semi-major axes: toward the ascending node, and a quarter turn on in the orbit's plane. Eq. (44), (72)."""
    major, minor = np.cos(eccentric_rad) - eccentricity, np.sqrt(1 - eccentricity**2) * np.sin(eccentric_rad)
    cosine, sine = np.cos(perigee_rad), np.sin(perigee_rad)
    return major * cosine - minor * sine, major * sine + minor * cosine
