"""Cuadros I to V and the stand-in for Figure 7, read from data/ with a source and a confidence mark per value."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from coordxl.confidence import Mark
from coordxl.errors import InputError, RangeError

OWN_VALUES = "other (own values)"
LOW_GHZ, HIGH_GHZ = 1.0, 40.0


@dataclass(frozen=True)
class Entry:
    value: float
    mark: Mark
    source: str


@dataclass(frozen=True)
class Column:
    """One column of Cuadro I or II. A parameter that the table leaves blank is absent from `entries`."""

    table: str
    band: str
    modulation: str  # "A" analogue, "N" digital, or "" where the table makes no distinction
    service: str
    ranges_ghz: tuple[tuple[float, float], ...]
    mark: Mark  # of the heading
    entries: Mapping[str, Entry]

    @property
    def title(self) -> str:
        return f"Cuadro {self.table}, {self.band}" + (f", {self.modulation}" if self.modulation else "")

    def range_around_ghz(self, freq_ghz: float) -> tuple[float, float]:
        """The edges of the band that holds a frequency; refuses one outside the column."""
        for low, high in self.ranges_ghz:
            if low <= freq_ghz <= high:
                return low, high
        raise RangeError("freq_ghz", freq_ghz, f"a frequency in GHz inside the chosen band, {self.band}")


@dataclass(frozen=True)
class Grid:
    """A table whose columns are headed by numbers."""

    headings: tuple[float, ...]
    rows: Mapping[str, tuple[float, ...]]
    mark: Mark  # the weakest among its values
    source: str


def _records(file_name: str, table: str) -> list[dict[str, str]]:
    with (Path(__file__).parent / "data" / file_name).open(encoding="utf-8", newline="") as file:
        return [record for record in csv.DictReader(file) if record["table"] == table]


@cache
def columns(table: str) -> tuple[Column, ...]:
    """The columns of Cuadro "I" or "II", then an empty one for a band that the table does not list."""
    values = _records("column_values.csv", table)
    found = []
    for head in _records("columns.csv", table):
        entries = {
            record["parameter"]: Entry(float(record["value"]), Mark(record["confidence"]), record["source"])
            for record in values
            if (record["band"], record["modulation"]) == (head["band"], head["modulation"])
        }
        edges = (text.split("-") for text in head["ranges_ghz"].split())
        ranges = tuple((float(low), float(high)) for low, high in edges)
        mark = Mark(head["confidence"])
        found.append(Column(table, head["band"], head["modulation"], head["service"], ranges, mark, entries))
    return (*found, Column(table, OWN_VALUES, "", "any", ((LOW_GHZ, HIGH_GHZ),), Mark.HIGH, {}))


def bands(table: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(column.band for column in columns(table)))


def column_for(table: str, band: str, modulation: str | None) -> Column:
    """The column of a band. The modulation may be left out where the band has one column."""
    candidates = [column for column in columns(table) if column.band == band]
    for column in candidates:
        if column.modulation in ("", modulation) or (modulation is None and len(candidates) == 1):
            return column
    listed = " or ".join(f'"{column.modulation}"' for column in candidates)
    raise InputError("modulation", modulation, f"{listed}, which Cuadro {table} lists for {band}")


@cache
def grid(table: str) -> Grid:
    """Cuadro "III", "IV" or "V", or "F" for the stand-in for Figure 7."""
    records = _records("grids.csv", table)
    rows: dict[str, tuple[float, ...]] = {}
    for record in records:
        rows[record["row"]] = (*rows.get(record["row"], ()), float(record["value"]))
    headings = tuple(dict.fromkeys(float(record["column"]) for record in records))
    weakest = max(records, key=lambda record: list(Mark).index(Mark(record["confidence"])))
    return Grid(headings, rows, Mark(weakest["confidence"]), weakest["source"])
