"""The spectrum that is left for ships. SF.1649 Annex 1, section 3."""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

HZ_DECIMALS = 6  # edges meet if they are the same to 1 Hz


class Span(NamedTuple):
    low_mhz: float
    high_mhz: float
    blockers: tuple[int, ...]  # none, where it is free

    @property
    def width_mhz(self) -> float:
        return round(self.high_mhz - self.low_mhz, HZ_DECIMALS)


def spans_of(low_mhz: float, high_mhz: float, blocked_mhz: Mapping[int, tuple[float, float]]) -> list[Span]:
    """The band, cut wherever the set of channels that block it changes."""
    edges = {low_mhz, high_mhz}
    opening: dict[float, set[int]] = {}
    closing: dict[float, set[int]] = {}
    for number, channel in blocked_mhz.items():
        low, high = (min(max(round(edge, HZ_DECIMALS), low_mhz), high_mhz) for edge in channel)
        if low < high:
            edges |= {low, high}
            opening.setdefault(low, set()).add(number)
            closing.setdefault(high, set()).add(number)
    spans, blockers = [], set[int]()
    for low, high in pairwise(sorted(edges)):
        blockers = (blockers - closing.get(low, set())) | opening.get(low, set())
        spans.append(Span(low, high, tuple(sorted(blockers))))
    return spans
