"""The Excel add-in, as far as it can be checked without Excel: statically, and in a VBA interpreter."""

import re
from xml.etree import ElementTree

import pytest
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter import EMPTY, VBAArray, VBAErrorValue, VBAObject, method
from pyvbaanalysis import analyze_office_file

from books import command, differences, members
from coordxl_addin.hosts import excel, vba
from coordxl_addin.selftest.cases import CASES
from coordxl_udfs import excel as entry_point
from coordxl_udfs.registry import FUNCTIONS

PYTHON = "C:\\Users\\José Ñ\\my env\\Scripts\\python.exe"


@pytest.fixture(scope="module")
def xlam(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    assert command("addin", "build", "-o", folder, "--python", PYTHON).exit_code == 0
    assert (folder / "coordxl.oxt").exists()
    return folder / "coordxl.xlam"


@pytest.fixture(scope="module")
def modules(xlam):
    with ExcelFile(xlam) as book:
        return {name: re.sub(r"(?m)^Attribute .*\n", "", book.get_module(name)) for name in book.module_names()}


def through_com(value):
    """A VBA value as pywin32 hands it to Python."""
    if isinstance(value, VBAArray):
        (low, high), *inner = value.bounds
        if inner:
            columns = range(inner[0][0], inner[0][1] + 1)
            return tuple(tuple(through_com(value.get([r, c])) for c in columns) for r in range(low, high + 1))
        return tuple(through_com(value.get([index])) for index in range(low, high + 1))
    if isinstance(value, VBAErrorValue):
        return -2146828288 + value.number
    return None if value is EMPTY else value


class Held(VBAObject):
    def __init__(self, value):
        self.held = value


class Server(VBAObject):
    """Stands in for the four methods that the add-in uses of xlwings' COM server."""

    @method
    def Module(self, name):
        assert name == entry_point.__name__
        return Held(entry_point)

    @method
    def Tuple(self, first, second):
        return Held((through_com(first), through_com(second)))

    @method
    def Call(self, module, name, arguments):
        return Held(getattr(module.held, name)(*arguments.held))

    @method
    def Var(self, result):
        rows = result.held
        if not isinstance(rows, list):
            return rows
        array = VBAArray([(0, len(rows) - 1), (0, len(rows[0]) - 1)])
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                array.set([r, c], cell)
        return array


@pytest.fixture
def run(modules):
    """Evaluate a VBA expression with the add-in's own modules loaded and some rows on the sheet."""

    def evaluate(expression, setup=""):
        application = ExcelApplication()
        application.add_workbook()
        for name in ("CoordxlRuntime", "CoordxlFunctions"):
            application.add_module(modules[name], name=name)
        harness = (
            "Private held As Object\nFunction XLPy()\nSet XLPy = held\nEnd Function\n"
            f"Function Probe(server)\nSet held = server\n{setup}\nProbe = {expression}\nEnd Function"
        )
        application.add_module(harness, name="Harness")
        return through_com(application.interpreter.run("Probe", [Server()]))

    return evaluate


def test_the_vba_has_no_static_error_and_every_xml_part_parses(xlam):
    findings = [finding for found in analyze_office_file(xlam).values() for finding in found]
    assert [finding.message for finding in findings if finding.severity.value == "error"] == []
    parts = {
        name: ElementTree.fromstring(part) for name, part in members(xlam).items() if name.endswith((".xml", ".rels"))
    }
    described = {element.get("name") for element in parts["xl/workbook.xml"].iter(f"{{{excel.X14_XMLNS}}}definedName")}
    assert described == {name for name, function in FUNCTIONS.items() if function.fields}


@pytest.mark.parametrize("name", sorted(FUNCTIONS))
def test_every_wrapper_carries_ranges_to_the_dispatcher_and_its_answer_back(name, run):
    setup, references = [], []
    for index, argument in enumerate(CASES[name].arguments):
        rows, left = argument if isinstance(argument, list) else [[argument]], 5 * index + 1
        for r, cells in enumerate(rows, 1):
            for c, cell in enumerate(cells, left):
                setup.append(f"Cells({r}, {c}).Value = {vba.string_literal(cell) if isinstance(cell, str) else cell}")
        references.append(f"Cells(1, {left}).Resize({len(rows)}, {len(rows[0])})")
    found, expected = run(f"{name}({', '.join(references)})", "\n".join(setup)), FUNCTIONS[name](*CASES[name].arguments)
    if isinstance(expected, list):
        assert differences(found, expected, 1e-9) == []
    else:
        assert found == expected


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ('COORD_DISTANCE(180, 6, 0.01, , Range("A1"))', pytest.approx(262.02, abs=0.005)),
        ("FDP(Array(-140, 0.5), -140)", 0.5),
        ('PR_THRESHOLD(750, 4000, Range("A1"))', -2146826273),  # #VALUE!
        ("PR_THRESHOLD(750, 4000, True)", -2146826273),
        ("PR_THRESHOLD(750, 4000, 17, CVErr(2042))", -2146826273),
        ("PR_THRESHOLD(-750, 4000, 17)", -2146826252),  # #NUM!
    ],
)
def test_blanks_booleans_and_errors(expression, expected, run):
    assert run(expression) == expected


def test_no_workbook_can_choose_the_interpreter_or_its_path(modules):
    code = re.sub(r"(?m)^\s*'.*$", "", "\n".join(modules.values()))
    assert not re.findall(r"ActiveWorkbook|ThisWorkbook|\.conf|PYTHONPATH|Sheets\(", code)
    assert '"C:\\Users\\Jos" & ChrW(233) & " " & ChrW(209) & "\\my env\\Scripts\\python.exe"' in code
    assert "BSD 3-clause" in modules["xlwings"]


def test_install_and_uninstall_in_a_profile(tmp_path):
    options = ("--host", "excel", "--profile", tmp_path)
    assert command("addin", "install", *options).exit_code == 0
    assert [file.name for file in (tmp_path / "XLSTART").iterdir()] == ["coordxl.xlam"]
    assert [command("addin", "uninstall", *options).exit_code for _ in range(2)] == [0, 1]
    assert not list((tmp_path / "XLSTART").iterdir())
