"""The map against an atlas, and its plane against geodesics."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from coordxl.confidence import Mark
from coordxl.maps.plane import Plane, points_km, position_km
from coordxl_addin.validation.figures import Basis, Comparison, Method, Row, Weak
from coordxl_udfs import MAP_TERRITORIES

# From a place on one side, to the territory on the other, in km.
GAPS = (
    ("South Foreland to France", 51.14, 1.372, "France", 33),
    ("Tarifa to Morocco", 36.01, -5.6, "Morocco", 15),
    ("Key West to Cuba", 24.546, -81.8, "Cuba", 151),
    ("Capo d'Otranto to Albania", 40.107, 18.52, "Albania", 72),
    ("Cape Prince of Wales to Big Diomede", 65.64, -168.11, "Russian Federation", 43),
    ("the North Pole to Greenland", 90, 0, "Greenland", 710),
)


def _least_km(latitude_deg: float, longitude_deg: float, name: str) -> Any:
    rows: Any = MAP_TERRITORIES(latitude_deg, longitude_deg, [[0, 800]])
    return next(km for territory, km, _ in rows if territory == name)


def comparisons() -> Iterator[Comparison]:
    rows = [Row(case, km, _least_km(north, east, name)) for case, north, east, name, km in GAPS]
    note = "Round figures of general geography, recalled and not taken from a survey."
    yield Comparison("Least distance to a territory", "an atlas", Basis.INDEPENDENT, "km", 5, rows, note)
    rows, azimuth_deg = [], np.arange(0.0, 360, 15)
    for latitude_deg in (0, 45, -70):
        plane = Plane(latitude_deg, 170)
        km = plane.polar(position_km(*plane.places_deg(points_km(azimuth_deg, np.full(24, 1400.0)))))[1]
        rows.append(Row(f"latitude {latitude_deg}, worst of 24 azimuths", 1400, km[np.abs(km - 1400).argmax()]))
    yield Comparison("Distance to an outline", "geodesics on WGS 84, by PROJ", Basis.INDEPENDENT, "km", 0.1, rows)


METHOD = Method(
    "The map",
    comparisons,
    (
        "The outlines are Natural Earth's at 1:10m. They have not been compared with the ITU's digitized world map.",
        "The exports are read back with GDAL, which QGIS uses. They have not been opened in QGIS or Google Earth.",
    ),
    lambda: [Weak("a large lake in Appendix 7", "7,800 km2 or more", Mark.UNVERIFIED, "recalled from P.620")],
)
