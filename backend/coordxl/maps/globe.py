"""From the plane about a station to longitude and latitude, cut at the antimeridian and closed over a pole."""

from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from coordxl.arrays import Array
from coordxl.maps.coverage import polygons_in
from coordxl.maps.plane import Plane

GRID_DEG = 1e-5
LONGEST_KM, WIDEST_DEG, HALVINGS = 25, 1, 16


def _filled(plane: Plane, ring: BaseGeometry) -> BaseGeometry:
    """What a ring encloses. Sides are halved until they are nearly straight in longitude and latitude too."""
    xy_km = shapely.get_coordinates(shapely.segmentize(ring, LONGEST_KM))
    for _ in range(HALVINGS):
        latitude_deg, longitude_deg = plane.places_deg(xy_km)
        longitude_deg = np.unwrap(longitude_deg, period=360)
        if not len(wide := np.flatnonzero(np.abs(np.diff(longitude_deg)) > WIDEST_DEG)):
            break
        xy_km = np.insert(xy_km, wide + 1, (xy_km[wide] + xy_km[wide + 1]) / 2, axis=0)
    points = np.column_stack([longitude_deg, latitude_deg])[:-1]
    if turn_deg := 360 * round((longitude_deg[-1] - longitude_deg[0]) / 360):
        # Cut from the point nearest the pole, so that the cut crosses nothing.
        pole_deg = np.copysign(90, plane.latitude_deg)
        at = int(np.argmax(points[:, 1] * pole_deg))
        points = np.vstack([points[at:], points[: at + 1] + np.array([turn_deg, 0])])
        points = np.vstack([points, [points[-1, 0], pole_deg], [points[0, 0], pole_deg]])
    whole = shapely.make_valid(shapely.Polygon(points))
    west, east = (round(edge / 360) for edge in (points[:, 0].min(), points[:, 0].max()))
    if west == east == 0:
        return shapely.MultiPolygon(polygons_in(whole))
    shifted = [shapely.transform(whole, lambda xy, n=n: xy - [360 * n, 0]) for n in range(west, east + 1)]  # type: ignore[misc]
    return shapely.union_all(
        polygons_in(shapely.intersection(shifted, shapely.box(-180, -90, 180, 90))), grid_size=1e-7
    )


def on_globe(plane: Plane, region: BaseGeometry) -> list[shapely.Polygon]:
    """Valid polygons within 180 degrees of Greenwich, anticlockwise, as RFC 7946 asks."""
    parts = []
    for polygon in polygons_in(region):
        part = _filled(plane, polygon.exterior)
        for hole in polygon.interiors:
            part = part.difference(_filled(plane, hole))
        parts += polygons_in(shapely.set_precision(shapely.segmentize(part, 2 * WIDEST_DEG), GRID_DEG))
    return [shapely.geometry.polygon.orient(part) for part in parts]


def edges(polygons: list[shapely.Polygon]) -> Iterator[Array]:
    """The lines round them, less the cuts along the antimeridian and the poles."""
    for ring in shapely.get_rings(polygons):
        points = shapely.get_coordinates(ring)
        cut = (np.abs(points[:, 0]) > 180 - GRID_DEG / 2) | (np.abs(points[:, 1]) > 90 - GRID_DEG / 2)
        yield from (line for line in np.split(points, np.flatnonzero(cut[:-1] & cut[1:]) + 1) if len(line) > 1)
