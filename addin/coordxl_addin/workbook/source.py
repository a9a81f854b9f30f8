"""Opening a workbook that a user hands us: the limits, the refusals, and its cells by defined name."""

import datetime
import warnings
import zipfile
from dataclasses import dataclass
from functools import cached_property
from io import BytesIO
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils import get_column_letter, range_boundaries

from coordxl_addin.files import Refusal
from coordxl_addin.workbook import identity
from coordxl_udfs.cells import Grid, Unusable

MAX_FILE_MB = 20
MAX_UNPACKED_MB = 100
MAX_AREA_CELLS = 1_000_000
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"

Cells = dict[tuple[int, int], Any]


class Percent(float):
    """A number in a cell that shows it as a percentage."""


@dataclass(frozen=True)
class Area:
    """The cells of a defined name, counted from 1."""

    sheet: str
    left: int
    top: int
    right: int
    bottom: int

    def address(self, at: tuple[int, int] | None = None) -> str:
        row, column = at or (0, 0)
        sheet = self.sheet if self.sheet.isalnum() else f"'{self.sheet}'"
        return f"{sheet}!{get_column_letter(self.left + column)}{self.top + row}"


class Source:
    """A workbook, read and never changed. Nothing in it is run, and none of its links is followed."""

    def __init__(self, path: Path) -> None:
        self.path, self._content = path, _content(path)
        self._book = self._load(stored_values=False)
        self._sheets: dict[str, Cells] = {}

    @property
    def untouched(self) -> bool:
        """Whether no program has saved it since coordxl wrote it."""
        properties = self._book.properties
        return bool(properties.lastModifiedBy == identity.AUTHOR and properties.modified == identity.WRITTEN)

    def area(self, name: str) -> Area | None:
        """None if the name is gone, or no longer stands for one block of cells."""
        found = [defined for key, defined in self._book.defined_names.items() if key.lower() == name]
        try:
            ((sheet, cells),) = found[0].destinations
            left, top, right, bottom = range_boundaries(cells)
        except Exception:  # openpyxl has no one error for a name that it cannot parse
            return None
        sheet = sheet.replace("''", "'")
        if sheet not in self._book.sheetnames or not (left and top and right and bottom):
            return None
        return (
            Area(sheet, left, top, right, bottom)
            if 0 < (right - left + 1) * (bottom - top + 1) <= MAX_AREA_CELLS
            else None
        )

    def grid(self, area: Area) -> Grid:
        cells, columns = self.cells(area.sheet), range(area.left, area.right + 1)
        return [[cells.get((row, column)) for column in columns] for row in range(area.top, area.bottom + 1)]

    def value(self, name: str) -> Any:
        area = self.area(name)
        return area and self.grid(area)[0][0]

    def cells(self, sheet: str) -> Cells:
        """The filled cells of a sheet, by row and column."""
        if sheet not in self._sheets:
            written = self._scan(self._book, sheet)
            formulas = {at for at, cell in written.items() if cell.data_type == "f"}
            stored = self._scan(self._stored_values, sheet) if formulas else {}
            self._sheets[sheet] = {
                at: _held(stored.get(at) if at in formulas else cell) for at, cell in written.items()
            }
        return self._sheets[sheet]

    @cached_property
    def _stored_values(self) -> Any:
        return self._load(stored_values=True)

    def _load(self, stored_values: bool) -> Any:
        try:
            with warnings.catch_warnings(action="ignore"):
                return openpyxl.load_workbook(BytesIO(self._content), True, data_only=stored_values, keep_links=False)
        except Exception as error:
            raise _damaged(self.path) from error

    def _scan(self, book: Any, name: str) -> Cells:
        try:
            with warnings.catch_warnings(action="ignore"):
                sheet = book[name]
                sheet.reset_dimensions()  # the size that a file states may be wrong
                every = (cell for row in sheet.iter_rows() for cell in row)
                # A formula that gave empty text has no value, but it has a type.
                return {
                    (cell.row, cell.column): cell for cell in every if cell.value is not None or cell.data_type == "str"
                }
        except Exception as error:
            raise _damaged(self.path) from error


def _held(cell: Any) -> Any:
    """What a cell holds, or why it cannot be used."""
    if cell is None:
        return Unusable("a formula with no stored value", "a value: recalculate and save, or type it in")
    if cell.data_type == "e":
        return Unusable(f"the error {cell.value}")
    if isinstance(cell.value, datetime.date | datetime.time | datetime.timedelta):
        return Unusable(
            f"a date or time ({cell.value})", "not a date: set the cell's format to General and type it again"
        )
    if type(cell.value) in (int, float) and "%" in cell.number_format.replace("\\%", "").replace('"%"', "").replace(
        '" %"', ""
    ):
        return Percent(cell.value)
    return cell.value


def _damaged(path: Path) -> Refusal:
    return Refusal(f"{path} is not an .xlsx workbook, or is damaged or cut short. Save it again as .xlsx.")


def _content(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise Refusal(f"{path} is not a file.")
        if path.stat().st_size > MAX_FILE_MB * 1e6:
            raise Refusal(f"{path} is larger than the {MAX_FILE_MB} MB allowed.")
        content = path.read_bytes()
    except OSError as error:
        raise Refusal(f"{path} cannot be read: {error.strerror}.") from error
    if content.startswith(OLE_SIGNATURE):
        raise Refusal(f"{path} has a password or is in the old .xls format. Save it as .xlsx, with no password.")
    try:
        with zipfile.ZipFile(BytesIO(content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
    except Exception as error:
        raise _damaged(path) from error
    if unpacked > MAX_UNPACKED_MB * 1e6:
        raise Refusal(f"{path} unpacks to more than the {MAX_UNPACKED_MB} MB allowed.")
    return content
