"""Appendix 7 against the relations within its own tables, and against figures derived from its equations."""

from collections.abc import Iterator

import numpy as np

from coordxl.ap7 import mode2, tables
from coordxl.ap7.mode1 import Radial
from coordxl.ap7.paths import Route
from coordxl.ap7.site import Site
from coordxl.zones import Segment
from coordxl_addin.validation.figures import Basis, Comparison, Method, Row, Weak
from coordxl_udfs import AP7_PREDETERMINED, COORD_DISTANCE, PR_THRESHOLD

INCONSISTENT = ("7b.17", "9a.3")
TABLES = "Tables 7 to 9, from a transcription of the 2024 edition"


def _columns() -> list[tables.Ap7Column]:
    return [column for table in "789" for column in tables.columns(table)]


def _thresholds() -> Iterator[Row]:
    for column in _columns():
        value = {name: entry.value for name, entry in column.entries.items()}
        terms = [value.get(name) for name in ("te_k", "bandwidth_hz", "margin_db", "offset_db", "w_db")]
        if None not in terms and "pr_dbw" in value:
            yield Row(column.band.partition(":")[0], value["pr_dbw"], PR_THRESHOLD(*terms, "AP7"))


def _radial(freq_ghz: float, zone: str = "A2", horizon_deg: float = 0, horizon_km: float | None = None) -> Radial:
    return Radial(Site("AP7", freq_ghz, 45), Route((Segment(zone),)), horizon_deg, horizon_km)


def _losses() -> Iterator[Row]:
    for freq_ghz, km, p_percent, zone, loss_db in (
        (0.4, 200, 10, "A2", 164.840),
        (0.4, 200, 10, "B", 164.524),
        (0.4, 200, 10, "C", 157.238),
        (80, 50, 50, "A2", 170.851),
        (80, 50, 0.5, "A2", 165.686),
    ):
        ours = _radial(freq_ghz, zone).loss_db(np.array([float(km)]), p_percent)[0]
        yield Row(f"mode (1), {freq_ghz:g} GHz, {km} km, {p_percent:g} %, zone {zone}", loss_db, ours)
    for angle_deg, horizon_km, shielding_db in (
        (0.5, None, 18.342),
        (0.5, 20, 23.969),
        (-0.2, None, -1.170),
        (5, None, 35),
    ):
        case = f"site shielding, 8 GHz, {angle_deg:g} deg" + (f", {horizon_km} km" if horizon_km else "")
        yield Row(case, shielding_db, _radial(8, "A2", angle_deg, horizon_km).shielding_db)
    rain = mode2.Rain(Site("AP7", 4, 20), 75, 5)
    yield Row("mode (2), 4 GHz, 100 km, 75 mm/h, 42 dBi", 130.109, rain.terms(np.array(100.0), 42)["loss"])


def comparisons() -> Iterator[Comparison]:
    thresholds = list(_thresholds())
    rows = [row for row in thresholds if row.case not in INCONSISTENT]
    yield Comparison(
        "Pr(p) from eq. (127)", TABLES, Basis.PUBLISHED, "dBW", 0.7, rows, "The tables print whole decibels."
    )
    rows = [row for row in thresholds if row.case in INCONSISTENT]
    note = "A study uses the printed value until one of its terms is overridden."
    yield Comparison("Pr(p) where a column contradicts itself", TABLES, Basis.PUBLISHED, "dBW", None, rows, note)
    rows = [
        Row(f"rain zone {zone}", mm_h, mode2.rain_rate_mm_h(zone, 0.2999))
        for zone, mm_h in (("A", 1.5), ("D", 3.5), ("K", 7), ("M", 9), ("Q", 25))
    ]
    yield Comparison("Rain rate just below 0.3 %", "Table 4", Basis.PUBLISHED, "mm/h", 0.035, rows, relative=True)
    least = {6: 101.425, 40: 84.425, 47: 47.213, 60: 10, 70.5: 27.5, 80: 45, 105: 35}
    rows = [Row(f"dmin, {f:g} GHz, 50 S", km, COORD_DISTANCE(1, f, 1, None, 0, "AP7", -50)) for f, km in least.items()]
    yield Comparison("Least distance", "eq. (12)-(18)", Basis.BY_HAND, "km", 0.001, rows)
    rows = [Row(f"horizon {deg} deg", km, AP7_PREDETERMINED(8, deg)) for deg, km in ((0, 582), (3, 288.2), (11, 100))]
    yield Comparison("Distance from a radiosonde", "Table 10", Basis.BY_HAND, "km", 0.05, rows)
    yield Comparison("Losses", "Annexes 1 and 2", Basis.BY_HAND, "dB", 0.005, list(_losses()))


def weak() -> Iterator[Weak]:
    for column in _columns():
        if column.mark.weak:
            yield Weak(f"{column.table}, {column.band}", "the method", column.mark, column.note)
        for name, entry in column.entries.items():
            if entry.mark.weak:
                yield Weak(f"{column.title}: {name}", entry.value, entry.mark, entry.source)


METHOD = Method(
    "Appendix 7",
    comparisons,
    (
        "Every equation and table comes from one public transcription, not from ITU's text, and is marked MED.",
        "Only mode (1) from 790 MHz to 60 GHz has a published check, the example of SF.1485.",
        "Ambiguous clauses are read as docs/appendix7-readings.md lists. A result names the readings that touch it.",
    ),
    weak,
)
