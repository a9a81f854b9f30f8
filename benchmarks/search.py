"""What the searches for unsafe cases share: seeded cases, and the worst of them against a target."""

import contextlib
import itertools
import math
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from coordxl.arrays import Random
from coordxl.errors import Faults, InputError


class Outcome(NamedTuple):
    short: float  # of brute force, toward the unsafe side
    warned: float  # the size that the warnings give, in the same unit
    where: str = ""


class Check(NamedTuple):
    case: Callable[[Random], Outcome]
    unit: str
    target: float


def outcomes(check: Check, first: int) -> Iterator[tuple[int, Outcome]]:
    for seed in itertools.count(first):
        with contextlib.suppress(InputError, Faults):  # such as a station that sees no satellite
            yield seed, check.case(np.random.default_rng(seed))


def search(checks: Mapping[str, Check], count: str = "200", first: str = "0", *names: str) -> None:
    """The checks take turns, and each case is printed, so a run that is cut short still tells something."""
    drawn = {name: outcomes(checks[name], int(first)) for name in names or checks}
    found: dict[str, list[Outcome]] = {name: [] for name in drawn}
    for _, name in itertools.product(range(int(count)), drawn):
        seed, outcome = next(drawn[name])
        found[name].append(outcome)
        print(f"{name} {seed}: short {outcome.short:.2f} warned {outcome.warned:.2f} {outcome.where}", file=sys.stderr)
    for name, each in found.items():
        print(summary(name, checks[name], each))


def summary(name: str, check: Check, each: Sequence[Outcome]) -> str:
    silent = max([0, *(one.short for one in each if not one.warned)])
    understated = max([0, *(one.short - one.warned for one in each if one.warned)])
    unsized = max([0, *(one.short for one in each if math.isinf(one.warned))])
    verdict = "MISSED" if max(silent, understated) > check.target + 1e-6 else "met"
    return (
        f"{name}, {len(each)} cases, in {check.unit}: at worst {max(each).short:.2f} short; {silent:.2f} with no "
        f"warning; {understated:.2f} past a warning's size; {unsized:.2f} under a warning with no size  "
        f"target <= {check.target}  {verdict}"
    )
