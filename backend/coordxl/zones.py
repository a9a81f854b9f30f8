"""A path outward from a station, as the radio-climatic zones that it crosses."""

from typing import NamedTuple

RUNS_ON_KM = 20_000.0  # half the way round the Earth: the length given to the last segment
MAX_SEGMENTS = 100


class Segment(NamedTuple):
    zone: str
    length_km: float = RUNS_ON_KM


Path = tuple[Segment, ...]


def path_text(path: Path) -> str:
    """A path as users type it: "A:40;B:120;A"."""
    return ";".join([*(f"{zone}:{length_km:.15g}" for zone, length_km in path[:-1]), path[-1].zone])
