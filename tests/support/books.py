"""Making, editing and comparing workbooks in tests."""

import functools
import json
import re
import zipfile
from io import BytesIO
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from typer.testing import CliRunner

from coordxl.ap7 import tables
from coordxl.studies import STUDIES
from coordxl_addin.cli import app
from coordxl_addin.files import zipped
from coordxl_addin.sheets.layouts import LAYOUTS
from coordxl_addin.workbook.result import result_workbook
from coordxl_addin.workbook.template import template_workbook

CONTOURS = [name for name, layout in LAYOUTS.items() if layout.is_contour]


def command(*arguments):
    """Run the command line in this process. An exception other than an exit is a failure of the test."""
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)


def _shared(make):
    """A study's plain example is made once in a process, and shared by the tests that only read it."""
    plain = functools.cache(make)
    return lambda study, **changes: make(study, **changes) if changes else plain(study)


@_shared
def example(study, **changes):
    return STUDIES[study].run(**{**STUDIES[study].example, **changes})


@_shared
def template_content(study, **changes):
    return template_workbook(LAYOUTS[study], {**STUDIES[study].example, **changes})


@_shared
def result_content(study, **changes):
    return result_workbook(LAYOUTS[study], example(study, **changes)).content


def band(number):
    """The whole heading of a column of Appendix 7."""
    return next(column.band for column in tables.columns(number[0]) if column.band.startswith(f"{number}:"))


def write_template(path, study, **changes):
    path.write_bytes(template_content(study, **changes))
    return path


def write_result(path, study, **changes):
    path.write_bytes(result_content(study, **changes))
    return path


def peek(path):
    """A workbook's names and stored values. It reads only the rows that are asked for."""
    return openpyxl.load_workbook(BytesIO(Path(path).read_bytes()), read_only=True, data_only=True)


def named(book, name):
    """The first cell of a defined name."""
    ((sheet, cells),) = book.defined_names[name].destinations
    return book[sheet][cells.split(":")[0].replace("$", "")]


def address(book, name):
    cell = named(book, name)
    return f"{cell.parent.title}!{cell.coordinate}"


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def stripped(path):
    """A copy in which no formula has a stored value."""
    parts = {name: re.sub(rb"</f><v>[^<]*</v>", b"</f>", content) for name, content in members(path).items()}
    copy = path.with_name("stripped-" + path.name)
    copy.write_bytes(zipped(parts))
    assert named(peek(copy), "check").value is None
    return copy


def stored(path):
    """The stored values of each sheet."""
    return {sheet.title: [list(row) for row in sheet.iter_rows(values_only=True)] for sheet in peek(path)}


def shown_in(office, sheet, rows):
    """What LibreOffice holds in the block that `rows` fills."""
    return office.get(f"{sheet}!A1:{openpyxl.utils.get_column_letter(len(rows[0]))}{len(rows)}")


def differences(found, expected, tolerance=1e-6):
    """Row, column and both values, wherever two sheets differ."""
    assert len(found) == len(expected)
    return [
        (row + 1, column + 1, a, b)
        for row, cells in enumerate(zip(found, expected, strict=True))
        for column, (a, b) in enumerate(zip(*cells, strict=True))
        if (a or "") != (b or "") and not (isinstance(b, int | float) and a == pytest.approx(b, abs=tolerance, rel=0))
    ]


def attached(study, folder):
    """Writes a file of the kind that a study reads, and gives the inputs that name it."""
    if study == "sf1649":
        line = [[longitude, latitude] for latitude, longitude in STUDIES[study].example["route"]]
        (folder / "lane.geojson").write_text(json.dumps({"type": "LineString", "coordinates": line}))
        return {"route": None, "route_file": "lane.geojson"}
    if study == "m1143":
        rows = ["EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY"]
        rows += [f"2026-01-01T00:00:00,4,0.001,45,{node},0,{node / 3}" for node in (0, 120, 240)]
        (folder / "fleet.csv").write_text("\n".join(rows))
        pattern = dict.fromkeys(("altitude_km", "inclination_deg", "planes", "sats_per_plane", "phasing"))
        return {**pattern, "elements_file": "fleet.csv", "days": 2}
    north_deg = np.linspace(43, 42, 1201)
    np.repeat(np.where(north_deg > 42.6, 700, 200)[:, None], 1201, axis=1).astype(">i2").tofile(folder / "N42W009.hgt")
    site = {"latitude_deg": 42.5, "longitude_deg": -8.5, "horizon": [(5, 0.3, None)]}
    return {**site, "terrain_file": "N42W009.hgt", "antenna_height_m": 10}


def assert_recalculates(office, path):
    """Stripped of its values, every sheet comes back to what was stored."""
    office.open(stripped(path))
    office.recalculate()
    for sheet, rows in stored(path).items():
        assert differences(shown_in(office, sheet, rows), rows)[:5] == [], sheet
