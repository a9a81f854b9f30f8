"""The ground between a ship and a receiver: the user's profiles, or else a smooth Earth."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coordxl.arrays import Array
from coordxl.fields import Rows
from coordxl.p452.profile import COASTAL, INLAND, SEA, Profile
from coordxl.sf1649.inputs import radial_rows

COASTAL_KM = 50  # land this near the sea is zone A1
EVEN_POINTS = 48
SHORE_KM = 1e-4  # a point so far either side of a change of zone fixes it
SMOOTH = -1.0  # in place of a profile's azimuth

Radials = Mapping[float, Profile]  # from one receiver outward, by azimuth


class Ground(NamedTuple):
    profile: Profile  # from each ship to the receiver
    land_km: float  # from the receiver to the sea


def radials_by_receiver(rows: Rows) -> dict[str, dict[float, Profile]]:
    found: dict[str, dict[float, Profile]] = {}
    for (name, azimuth_deg), indices in radial_rows(rows).items():
        found.setdefault(name, {})[azimuth_deg] = Profile.from_rows([rows[index][2:] for index in indices])
    return found


def _zone_at(radial: Profile, out_km: Array) -> NDArray[np.intp]:
    return radial.zone[np.searchsorted((radial.km[1:] + radial.km[:-1]) / 2, out_km)]


def chosen_radial_deg(radials: Radials, reach_deg: float, azimuth_deg: Array, km: Array) -> Array:
    """The nearest profile within reach. One that has land where the ship is would bury it, and is passed over."""
    chosen, least_deg = np.full(len(km), SMOOTH), np.full(len(km), reach_deg + 1e-9)
    for radial_deg, radial in radials.items():
        apart_deg = np.abs((azimuth_deg - radial_deg + 180) % 360 - 180)
        nearer = (apart_deg < least_deg) & (_zone_at(radial, km) == SEA)
        chosen[nearer], least_deg[nearer] = radial_deg, apart_deg[nearer]
    return chosen


def _samples_km(km: Array, from_receiver_km: Array, from_ship_km: Array) -> Array:
    """A row for each path, from the ship: even steps, and the distances given from either end where they fit."""
    length = km[:, None]
    given = np.hstack([length - from_receiver_km, from_ship_km + 0 * length])
    given = np.where((given > SHORE_KM / 2) & (given < length - SHORE_KM / 2), given, length / 2)
    return np.sort(np.hstack([length * np.linspace(0, 1, EVEN_POINTS + 1), given]), axis=1)


def ground_of(radial: Profile | None, land_km: float, km: Array, horizons_km: Array) -> Ground:
    """`horizons_km` has a row for the ship and one for the receiver: where their rays graze the sea."""
    if radial is None:
        shores_km = np.add.outer([land_km, land_km - COASTAL_KM], [-SHORE_KM, SHORE_KM]).ravel()
        along_km = _samples_km(km, np.append(shores_km, horizons_km[1]), horizons_km[0])
        out_km = km[:, None] - along_km
        zone = np.where(out_km >= land_km, SEA, np.where(out_km >= land_km - COASTAL_KM, COASTAL, INLAND))
        flat = np.zeros_like(along_km)
        return Ground(Profile(along_km, flat, zone, flat), land_km)
    changes = np.flatnonzero(np.diff(radial.zone))
    changes_km = (radial.km[changes] + radial.km[changes + 1]) / 2
    given_km = np.concatenate([radial.km, changes_km - SHORE_KM, changes_km + SHORE_KM, horizons_km[1]])
    along_km = _samples_km(km, given_km, horizons_km[0])
    out_km = km[:, None] - along_km
    zone = _zone_at(radial, out_km)
    height_m, clutter_m = (np.interp(out_km, radial.km, one, right=0) for one in (radial.height_m, radial.clutter_m))
    # The slope from the last hill to the first point at sea must not lift the water, or the ship on it.
    afloat = (zone == SEA) & (out_km > 0)
    profile = Profile(along_km, np.where(afloat, 0, height_m), zone, clutter_m)
    first_sea = int(np.argmax(radial.zone == SEA))
    return Ground(profile, float(radial.km[max(first_sea - 1, 0) : first_sea + 1].mean()))
