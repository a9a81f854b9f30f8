"""The contour studies at their default settings against brute force, on awkward cases drawn at random.

    python benchmarks/awkward_contours.py [cases for each study, 200] [first seed, 0] [study ...]

Orbits are equatorial, nearly so, repeating or barely seen, alone or in mixed shells; beams are narrow and low. A case
is unsafe by as much as brute force finds a longer distance: on the same azimuth, or, for the greatest distance, on any.
A rare gain rests on a few dozen positions, whose scatter can add a kilometre. So where brute force is longer by more
than the target, it is run again on 18 times as many, and that result counts.
"""

import copy
import math
import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from coordxl.arrays import Array, Random
from coordxl.contours.constellation import shells_of
from coordxl.physics.orbits import Shell
from coordxl.studies import STUDIES
from search import Check, Outcome, search

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "support"))
import mixed_draws as mixed
import track_draws as slow

CONTOURS = [name for name in STUDIES if name.startswith(("ap28", "ap7", "sf1485"))]
ORBITS = ("equatorial", "low inclination", "repeating", "any")
UNSIZED = ("Rough gain statistics", "keep step")  # warnings that give their size in another unit, or in words
DENSE = 3_524_578, 2_178_309  # Fibonacci numbers
TARGET_KM = 1

Cycle = tuple[int, int] | None
Lattice = tuple[int, int]  # positions, and the stride
Gaps = Iterator[tuple[str, float]]


def _mixed(inputs: dict[str, Any], random: Random) -> list[Cycle]:
    """Make the satellite a shell, and add one or two more. Returns their cycles."""
    rows, cycles = [], []
    for _ in range(random.integers(1, 3)):
        *orbit, cycle = slow.orbit(random.choice(ORBITS), random)
        rows.append((*orbit, int(random.integers(1, 4)), int(random.integers(1, 4)), 0, None))
        cycles.append(cycle)
    inputs |= {"planes": int(random.integers(1, 4)), "sats_per_plane": int(random.integers(1, 4)), "shells": rows}
    inputs["tracking"] = str(random.choice(["VISIBLE", "HIGHEST", "WORST"], p=[0.8, 0.1, 0.1]))
    return cycles


def _loss_db(study: str, result: Any, azimuth_deg: float) -> float:
    """Without the station's own gain."""
    if study != "ap7-bidirectional" or not result.receiver:
        return float(result.budget["loss_less_gain_db"])
    pattern, pointing, _ = result.receiver
    other_dbi = pattern.gain_dbi(pointing.off_axis_deg(np.array([azimuth_deg + 180]), np.zeros(1)))
    return float(result.budget["loss_less_gain_db"] + other_dbi[0])


def _slow_km(study: str, result: Any, loss_db: float, gain_dbi: Array, composite: bool) -> dict[str, float]:
    """The horizon and the zone are the same all round, so one radial serves."""
    p_percent = result.budget["p_percent"]
    if study.startswith("ap28"):
        return {"mode1_km": result.radials[0].distance_km(loss_db + slow.equivalent_dbi(gain_dbi))}
    radial = replace(result.around.radials[0], site=replace(result.site, own_step_km=0.1))
    found = {"tvg_km": slow.tvg_km(radial, loss_db, p_percent, gain_dbi, study.startswith("ap7"))}
    if study.startswith("sf1485"):
        found["ap28_km"] = radial.distance_km(loss_db + slow.equivalent_dbi(gain_dbi), p_percent)
    if study.startswith("sf1485") and composite:
        found["composite_km"] = slow.slow_composite_km(radial, loss_db, p_percent, gain_dbi)
    return found


def _worst_nodes_deg(strength_db: Callable[[float], Array], cycle: tuple[int, int]) -> list[float]:
    """For each of some azimuths: 90 nodes between two tracks, and then 15 about the worst."""
    step_deg = 4 / cycle[0]
    nodes_deg, found = np.arange(0.1, 90) * step_deg, []
    for at, node_deg in enumerate(nodes_deg[np.argmax([strength_db(deg) for deg in nodes_deg], axis=0)]):
        near_deg = node_deg + np.linspace(-step_deg, step_deg, 15)
        found.append(float(near_deg[np.argmax([strength_db(deg)[at] for deg in near_deg])]))
    return found


class SlowSky:
    """A case's satellites by brute force, with each held track at the node given, or else at its worst."""

    def __init__(self, study: str, inputs: dict[str, Any], cycles: list[Cycle], result: Any, lattice: Lattice) -> None:
        self.inputs, self.cycles, self.pattern, self.lattice = inputs, cycles, result.pattern, lattice
        self.horizon_deg, self.node_deg = inputs["horizon"][0][1], inputs.get("node_longitude_deg")
        self.hidden_deg = -90 if study.startswith("ap28") else self.horizon_deg  # Appendix 28 has no hills in the way
        self.shells, self.rule = shells_of(result.inputs) if len(cycles) > 1 else (), inputs.get("tracking", "VISIBLE")
        placed = cycles if self.node_deg is not None else [None] * len(cycles)
        self.each = [self._seen(shell, cycle, self.node_deg or 0) for shell, cycle in zip(self.shells, placed)]  # noqa: B905
        if self.shells:
            self.toward = mixed.together(self.each, self.rule, lattice).toward
        elif placed[0]:
            self.toward = slow.on_track(inputs, placed[0], self.node_deg, self.hidden_deg, 0.02)
        else:
            self.toward = slow.long_run(inputs, self.hidden_deg, lattice)

    def _seen(self, shell: Shell, cycle: Cycle, node_deg: float, count: int | None = None) -> Any:
        lowest_deg = max(self.inputs["min_elevation_deg"], self.hidden_deg)
        lattice = (count, 1) if count else self.lattice
        return mixed.sightings(shell, self.inputs["latitude_deg"], lowest_deg, cycle, node_deg, lattice)

    def strength_db(self, toward: Array, azimuth_deg: Array) -> Any:
        if not toward.size:
            return azimuth_deg - 999
        return slow.strength_db(self.pattern, toward, azimuth_deg, self.horizon_deg)

    def _alone_db(self, at: int, azimuth_deg: Array, node_deg: float) -> Any:
        toward = slow.on_track(self.inputs, self.cycles[at], node_deg, self.hidden_deg, 0.3)
        return self.strength_db(toward, azimuth_deg)

    def _among_db(self, at: int, azimuth_deg: Array, node_deg: float) -> Any:
        """One shell's part, of a working time that the others share."""
        count = 1201 * self.cycles[at][0]  # type: ignore[index]
        toward = self._seen(self.shells[at], self.cycles[at], node_deg, count).toward
        own = toward.shape[1] / count + 1e-12
        rest = sum(len(one.instant) for other, one in enumerate(self.each) if other != at) / self.lattice[0]
        return self.strength_db(toward, azimuth_deg) + 4.5 * math.log10(own / (own + rest))

    def gains_dbi(self, azimuth_deg: Array) -> Iterator[Array]:
        """Toward each azimuth."""
        free = {at: cycle for at, cycle in enumerate(self.cycles) if cycle and self.node_deg is None}
        merit_db = self._among_db if self.shells else self._alone_db
        nodes_deg = {at: _worst_nodes_deg(partial(merit_db, at, azimuth_deg), cycle) for at, cycle in free.items()}
        for row, deg in enumerate(azimuth_deg):
            if self.shells:
                each = [
                    self._seen(self.shells[at], free[at], nodes_deg[at][row]) if at in free else one
                    for at, one in enumerate(self.each)
                ]
                seen = mixed.together(each, self.rule, self.lattice)
                yield mixed.gains_dbi(self.pattern, seen, self.rule, deg, self.horizon_deg)
            elif free:
                held = slow.on_track(self.inputs, free[0], nodes_deg[0][row], self.hidden_deg, 0.02)
                yield slow.gains_dbi(self.pattern, held, deg, self.horizon_deg)
            else:
                yield slow.gains_dbi(self.pattern, self.toward, deg, self.horizon_deg)


def _tracking(study: str, result: Any, sky: SlowSky, random: Random) -> Gaps:
    ours = {output.name: output.values for output in STUDIES[study].outputs}
    composite = random.random() < 1 / 3  # it takes most of the time
    few, peak_deg = sky.toward[:, :: max(sky.toward.shape[1] // 8000, 1)], 0.0
    span_deg = 181 if sky.node_deg is None else 360  # with no node, the sky is the same east and west
    for tried_deg in (np.arange(0.0, span_deg), np.arange(-1, 1, 0.05)):
        other_db = [_loss_db(study, result, deg) for deg in peak_deg + tried_deg]
        peak_deg += tried_deg[(sky.strength_db(few, peak_deg + tried_deg) + other_db).argmax()]
    rows = random.integers(len(result.azimuth_deg), size=2)
    azimuth_deg = np.array([peak_deg, *result.azimuth_deg[rows]])
    for deg, row, gain_dbi in zip(azimuth_deg, (None, *rows), sky.gains_dbi(azimuth_deg), strict=True):
        for name, km in _slow_km(study, result, _loss_db(study, result, deg), gain_dbi, composite).items():
            own_km = np.asarray(ours[name](result))
            yield (f"greatest {name}", km - own_km.max()) if row is None else (name, km - own_km[row])


def _named(study: str, inputs: dict[str, Any], result: Any) -> Gaps:
    """The steady gain's distance, with a row for every fifth of a degree about its farthest azimuth."""
    name = "tig_km" if study.startswith("sf1485") else "mode1_km"
    values = next(output.values for output in STUDIES[study].outputs if output.name == name)
    km = values(result)
    about_deg = result.azimuth_deg[km.argmax()] + np.arange(-5, 5, 0.2)
    dense = [(round(deg % 360, 2) % 360, *inputs["horizon"][0][1:]) for deg in about_deg]
    yield f"greatest {name}", values(STUDIES[study].run(**{**inputs, "horizon": dense})).max() - km.max()


def case(study: str, random: Random) -> Outcome:
    random = np.random.default_rng([random.integers(2**32), CONTOURS.index(study)])
    kind, inputs, cycle = slow.draw(study, random)
    cycles = [cycle]
    if kind != "GSO" and not study.startswith("ap28") and random.random() < 0.3:
        cycles += _mixed(inputs, random)
        kind = f"{kind} among {len(cycles)} shells, {sum(map(bool, cycles))} held, {inputs['tracking']}"
    if any(cycles) and random.random() < 0.3:
        inputs["node_longitude_deg"], kind = random.uniform(0, 360), f"{kind}, node given"
    result = STUDIES[study].run(**inputs)
    steady = kind == "GSO" or (kind in ("equatorial", "high latitude") and not study.startswith("ap28"))
    gaps = [*_named(study, inputs, result)] if steady else []
    if kind != "GSO":
        for lattice in slow.LATTICE, DENSE:
            found = [*_tracking(study, result, SlowSky(study, inputs, cycles, result, lattice), copy.deepcopy(random))]
            if max(km for _, km in found) <= TARGET_KM + 1e-6:
                break
        gaps += found
    name, km = max(gaps, key=lambda gap: gap[1])
    said = " ".join(STUDIES[study].warnings(result))
    warned_km = max(map(float, re.findall(r"about ([\d.]+) km longer", said)), default=0)
    return Outcome(km, math.inf if any(text in said for text in UNSIZED) else warned_km, f"{kind}: {name}")


if __name__ == "__main__":
    search({study: Check(partial(case, study), "km", TARGET_KM) for study in CONTOURS}, *sys.argv[1:])
