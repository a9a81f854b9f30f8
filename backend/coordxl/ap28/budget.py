"""The interference budget: what Cuadro I or II, the user's overrides and section 2.3 ask of the path.

A value that the regulation derives from others (p, ΔG, Pr, S, E) follows them unless it is itself overridden.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from coordxl import noise
from coordxl.ap28.inputs import Ap28Inputs
from coordxl.ap28.mode2 import time_correction_db
from coordxl.ap28.tables import Column, Entry, column_for
from coordxl.errors import InputError, RangeError, raise_any

BASE_GAIN_DBI = 42
PR_TERMS = ("te_k", "bandwidth_hz", "offset_db", "margin_db", "w_db")


@dataclass
class Budget:
    """Every value that the budget used, by name and by origin."""

    column: Column
    given: dict[str, float] = field(default_factory=dict)
    tabled: dict[str, Entry] = field(default_factory=dict)
    derived: dict[str, float] = field(default_factory=dict)

    def __getitem__(self, name: str) -> float:
        return self.tabled[name].value if name in self.tabled else {**self.given, **self.derived}[name]

    def __contains__(self, name: str) -> bool:
        return name in self.given or name in self.tabled or name in self.derived


class _Resolver:
    """Finds each value when it is first needed, so that the budget records only what the result rests on."""

    def __init__(self, inputs: Ap28Inputs) -> None:
        self.inputs: Any = inputs
        self.budget = Budget(column_for(inputs.table, inputs.band, inputs.modulation))
        self.entries = self.budget.column.entries
        self.faults: list[InputError] = []

    def value(self, name: str, derive: Callable[[], float] | None = None, instead: str = "") -> float:
        """The user's value, else the derived one, else the table's. A missing one is a fault, and NaN."""
        if (given := getattr(self.inputs, name, None)) is not None:
            self.budget.given[name] = given
        elif derive:
            self.budget.derived[name] = derive()
        elif name in self.entries:
            self.budget.tabled[name] = self.entries[name]
        else:
            allowed = f"a number, as {self.budget.column.title} gives none" + (f"; or give {instead}" * bool(instead))
            self.faults.append(InputError(name, None, allowed))
            return math.nan
        return self.budget[name]

    def time_percent(self) -> float:
        """p = p0 / n. Section 2.3.1."""
        # Rounded, so that 0.03 / 3 is 0.01 and picks the right column of Cuadro V.
        p0_percent, interferers = (self.value(name, instead="p_percent") for name in ("p0_percent", "interferers"))
        if p0_percent / interferers < 0.0001:
            self.faults.append(RangeError("interferers", interferers, "few enough that p0 / n is 0.0001 % or more"))
        return round(p0_percent / interferers, 12)

    def bandwidth_hz(self) -> float:
        """B, or a narrow-band carrier's own bandwidth. Section 2.3.2.2."""
        if getattr(self.inputs, "narrowband_hz", None) is None:
            return self.value("bandwidth_hz")
        if self.inputs.bandwidth_hz is not None:
            self.faults.append(InputError("bandwidth_hz", self.inputs.bandwidth_hz, "blank when narrowband_hz is given"))
        return self.value("bandwidth_hz", lambda: self.value("narrowband_hz"))

    def temperature_k(self) -> float:
        """The receiver's noise temperature, whole or from its parts. Eq. (5a)."""
        parts = ("antenna_temp_k", "receiver_temp_k")
        if self.inputs.table == "I":
            return self.value("te_k")
        if self.inputs.te_k is not None or all(getattr(self.inputs, name) is None for name in parts):
            return self.value("te_k", instead=" and ".join(parts))
        line_loss_db = self.value("line_loss_db", lambda: 0)
        antenna_k, receiver_k = (self.value(name, instead="te_k") for name in parts)
        return self.value("te_k", lambda: noise.system_temperature_k(antenna_k, receiver_k, line_loss_db))

    def permissible_dbw(self) -> float:
        """Pr(p): the user's; else as printed, while the terms of eq. (3) are the table's; else by eq. (3)."""
        if self.inputs.pr_dbw is not None:
            return self.value("pr_dbw")
        printed = self.entries.get("pr_dbw")
        if printed and "margin_db" not in self.entries:
            # A column that prints Pr(p) alone. It holds only in the column's own bandwidth.
            own_terms = any(getattr(self.inputs, name) is not None for name in ("offset_db", "margin_db", "w_db"))
            if self.bandwidth_hz() == self.entries["bandwidth_hz"].value and not own_terms:
                return self.value("pr_dbw")
        thermal_dbw = self.value("noise_dbw", lambda: noise.thermal_noise_dbw(self.temperature_k(), self.bandwidth_hz()))
        terms = {name: self.value(name, instead="pr_dbw") for name in ("margin_db", "offset_db", "w_db")}
        by_equation = self.value("pr_equation_dbw", lambda: noise.permissible_interference_dbw(thermal_dbw, **terms))
        if printed and all(name in self.entries and self.budget[name] == self.entries[name].value for name in PR_TERMS):
            return self.value("pr_dbw", lambda: printed.value)
        return self.value("pr_dbw", lambda: by_equation)

    def transmitter(self, pr_dbw: float) -> tuple[float, float]:
        """Pt' + S and Pt' + ΔG - Pr(p) of a transmitting earth station. Eq. (2), (20) and (32)."""

        def in_band_dbw() -> float:
            if self.inputs.emission_bandwidth_hz is None:
                return self.value("power_dbw")
            spread = self.value("emission_bandwidth_hz") / self.bandwidth_hz()
            return self.value("power_dbw") - 10 * math.log10(max(spread, 1))

        power_dbw = self.value("power_in_band_dbw", in_band_dbw)
        delta_gain_db = self.value("delta_gain_db", lambda: self.value("terrestrial_gain_dbi") - BASE_GAIN_DBI)
        sensitivity_dbw = self.value("sensitivity_dbw", lambda: self.value("terrestrial_gain_dbi") - pr_dbw)
        return power_dbw + sensitivity_dbw, power_dbw + delta_gain_db - pr_dbw

    def receiver(self, pr_dbw: float) -> tuple[float, float]:
        """E - Pr(p) and Pt' + ΔG - Pr(p) of a receiving earth station. Eq. (2), (20) and (33)."""
        power_dbw, delta_gain_db = self.value("terrestrial_power_dbw"), self.value("delta_gain_db")
        eirp_dbw = self.value("eirp_dbw", lambda: power_dbw + BASE_GAIN_DBI + delta_gain_db)
        return eirp_dbw - pr_dbw, power_dbw + delta_gain_db - pr_dbw


def interference_budget(inputs: Ap28Inputs) -> Budget:
    """The budget, ending in `loss_less_gain_db`, Lb(p) without the horizon gain, and `rain_loss_db`, L2(0.01)."""
    resolver = _Resolver(inputs)
    p_percent = resolver.value("p_percent", resolver.time_percent)
    pr_dbw = resolver.permissible_dbw()
    great_circle_db, rain_db = resolver.transmitter(pr_dbw) if inputs.table == "I" else resolver.receiver(pr_dbw)
    raise_any(resolver.faults)
    correction_db = resolver.value("rain_correction_db", lambda: time_correction_db(inputs.freq_ghz, p_percent))
    resolver.budget.derived.update(loss_less_gain_db=great_circle_db, rain_loss_db=rain_db - correction_db)
    return resolver.budget
