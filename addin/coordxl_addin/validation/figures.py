"""What a method contributes to the validation page and workbook."""

import importlib
import math
import pkgutil
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple

from coordxl.confidence import Mark


class Basis(StrEnum):
    PUBLISHED = "published"
    INDEPENDENT = "independent method"
    BY_HAND = "derived from the equations"


class Row(NamedTuple):
    case: str
    reference: float
    ours: Any  # a number, as a worksheet function or numpy gives it


@dataclass(frozen=True)
class Comparison:
    """With no tolerance it is a known gap, which is shown and not judged. A relative one is a ratio: 0.01 is 1 %."""

    title: str
    source: str
    basis: Basis
    unit: str
    tolerance: float | None
    rows: Sequence[Row]
    note: str = ""
    relative: bool = False

    def difference(self, row: Row) -> float:
        return float(row.ours) / row.reference - 1 if self.relative else float(row.ours) - row.reference

    @property
    def differences(self) -> list[float]:
        return [self.difference(row) for row in self.rows]

    @property
    def fails(self) -> bool:
        if not self.rows or not all(map(math.isfinite, self.differences)):
            return True
        return self.tolerance is not None and max(map(abs, self.differences)) > self.tolerance

    @property
    def verdict(self) -> str:
        return "FAILS" if self.fails else "known gap" if self.tolerance is None else "agrees"

    @property
    def decimals(self) -> int:
        """Of a difference, in its unit or in percent: enough to show a tenth of the tolerance."""
        tolerance = self.tolerance and self.tolerance * (100 if self.relative else 1)
        return max(1 - math.floor(math.log10(tolerance)), 1) if tolerance else 2


class Weak(NamedTuple):
    """A value or an equation that rests on a damaged or unverified source."""

    what: str
    value: float | str
    mark: Mark
    source: str


@dataclass(frozen=True)
class Method:
    name: str
    comparisons: Callable[[], Iterable[Comparison]]
    gaps: Sequence[str] = ()
    weak: Callable[[], Iterable[Weak]] = tuple


class Chapter(NamedTuple):
    """A method, computed."""

    name: str
    comparisons: list[Comparison]
    gaps: Sequence[str]
    weak: list[Weak]


INTRODUCTION = (
    "Each difference is ours less the reference. A figure derived from the equations was worked out apart from the "
    "code, but within this project: it checks the code, not our reading of the text. Nothing has been run in Excel."
)


def methods() -> list[Method]:
    names = sorted(found.name for found in pkgutil.iter_modules([str(Path(__file__).parent)]))
    modules = (importlib.import_module(f"{__package__}.{name}") for name in names)
    return [module.METHOD for module in modules if hasattr(module, "METHOD")]


def chapters() -> list[Chapter]:
    return [Chapter(one.name, list(one.comparisons()), one.gaps, list(one.weak())) for one in methods()]
