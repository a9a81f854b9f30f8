"""The invented surroundings of the studies' examples."""

import math

from coordxl.zones import Path, Segment


def example_horizon(sea: str, seaward_deg: float, coast_km: float, land: str = "A") -> list[tuple[float, float, Path]]:
    """A straight coast on one side of the station, and low hills on the other. Zone A2 ends in a strip of A1."""
    rows = []
    for azimuth_deg in range(0, 360, 5):
        seaward = math.cos(math.radians(azimuth_deg - seaward_deg))
        path: Path = (Segment(land),)
        if seaward > 0.1:
            strip_km = round(20 / seaward) * (land == "A2")
            inland = Segment(land, round(coast_km / seaward) - strip_km)
            path = (inland, Segment("A1", strip_km), Segment(sea)) if strip_km else (inland, Segment(sea))
        rows.append((float(azimuth_deg), round(0.25 * (1 - seaward) ** 2, 2), path))
    return rows
