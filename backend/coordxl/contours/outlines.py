"""Plane figures about a station, as the distance to their far side on each azimuth."""

import numpy as np

from coordxl.arrays import Array


def circle_distance_km(radius_km: float, offset_km: Array, beam_azimuth_deg: Array, azimuth_deg: Array) -> Array:
    """To the far side of a circle whose centre is offset along the beam, or of the farthest of several.

    A very low beam leaves the station outside its circle; an azimuth that misses the circle then gives 0.
    """
    turn = np.radians(azimuth_deg[:, None] - beam_azimuth_deg)
    half_chord_squared = radius_km**2 - (offset_km * np.sin(turn)) ** 2
    far_side_km = (offset_km * np.cos(turn) + np.sqrt(np.abs(half_chord_squared))) * (half_chord_squared >= 0)
    return np.asarray(np.maximum(far_side_km.max(axis=1), 0))


def outline_distance_km(corner_km: Array, corner_azimuth_deg: Array, azimuth_deg: Array) -> Array:
    """To the farthest side of a closed polygon that each azimuth crosses."""
    turn = np.radians(corner_azimuth_deg - azimuth_deg[:, None])
    along, aside = corner_km * np.cos(turn), np.round(corner_km * np.sin(turn), 9)
    next_along, next_aside = np.roll(along, -1, axis=1), np.roll(aside, -1, axis=1)
    crosses = (aside * next_aside <= 0) & (aside != next_aside)
    share = aside / np.where(crosses, aside - next_aside, 1)
    return np.asarray(np.where(crosses, along + share * (next_along - along), 0).max(axis=1))


def tangent_distance_km(radius_km: float, point_km: Array, point_azimuth_deg: Array, azimuth_deg: Array) -> Array:
    """To the edge of the circle about the station, drawn out to each of some points by its two tangents."""
    opening = np.arccos(np.minimum(radius_km / point_km, 1))
    turn = np.arccos(np.cos(np.radians(azimuth_deg[:, None] - point_azimuth_deg)))
    return np.asarray((radius_km / np.cos(np.maximum(opening - turn, 0))).max(axis=1))
