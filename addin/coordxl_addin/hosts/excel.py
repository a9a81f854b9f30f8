"""Building and installing the Excel add-in. It is built on the user's PC, from the installed xlwings."""

import os
import re
import sys
import tempfile
import zipfile
from importlib.metadata import distribution
from pathlib import Path
from xml.sax.saxutils import escape

from pyopenvba import ExcelFile

from coordxl_addin.files import Refusal, write_atomically, zipped
from coordxl_addin.hosts import vba
from coordxl_udfs.registry import FUNCTIONS, describe

FILE_NAME = "coordxl.xlam"
MAX_HELP_CHARACTERS = 255
X14_XMLNS = "http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"


def xlwings_file(name: str) -> Path:
    return Path(str(distribution("xlwings").locate_file(f"xlwings/{name}")))


def build(interpreter: str) -> bytes:
    """The .xlam, tied to the interpreter that has coordxl installed."""
    modules = {
        "xlwings": vba.transport_module(xlwings_file("xlwings_custom_addin.bas").read_text("utf-8"), interpreter),
        "CoordxlRuntime": vba.runtime_module(),
        "CoordxlFunctions": vba.functions_module(),
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / FILE_NAME
        with ExcelFile(xlwings_file("quickstart_addin.xlam")) as book:
            project = book.vba_project()
            for name in ("Module1", "Dictionary", "xlwings"):
                project.delete_module(name)
            for name, source in modules.items():
                project.add_module(name, source.replace("\n", "\r\n"))
            book.remove_reference("MSForms")
            book.save(path)
        with zipfile.ZipFile(path) as archive:
            members = {name: archive.read(name) for name in archive.namelist()}
    members["xl/workbook.xml"] = _with_wizard_help(members["xl/workbook.xml"].decode()).encode()
    members["docProps/core.xml"] = re.sub(
        rb"(<dc:creator>|<cp:lastModifiedBy>)[^<]*", rb"\1coordxl", members["docProps/core.xml"]
    )
    return zipped(members)


def _with_wizard_help(workbook_xml: str) -> str:
    """The function category and the arguments' help, as Excel saves them. MacroOptions fails in a hidden add-in."""
    names = "".join(
        f'<x14:definedName name="{function.name}"><x14:argumentDescriptions count="{len(function.fields)}">'
        + "".join(
            f'<x14:argumentDescription index="{index}">{escape(describe(field)[:MAX_HELP_CHARACTERS])}'
            "</x14:argumentDescription>"
            for index, field in enumerate(function.fields)
        )
        + "</x14:argumentDescriptions></x14:definedName>"
        for function in FUNCTIONS.values()
        if function.fields
    )
    groups = f'<functionGroups builtInGroupCount="{vba.BUILT_IN_CATEGORIES}"><functionGroup name="{vba.CATEGORY}"/></functionGroups>'  # noqa: E501
    extension = (
        f'<ext uri="{{8193D73E-4604-4355-AFF4-8A2333D13BE4}}" xmlns:x14="{X14_XMLNS}">'
        f"<x14:definedNames>{names}</x14:definedNames></ext>"
    )
    without_author_path = re.sub(r"<mc:AlternateContent.*?</mc:AlternateContent>", "", workbook_xml)
    return without_author_path.replace("<definedNames />", groups).replace("</extLst>", extension + "</extLst>")


def _start_folder(profile: Path | None) -> Path:
    """XLSTART, from which Excel opens every file as it starts."""
    if profile is None and (sys.platform != "win32" or "APPDATA" not in os.environ):
        raise Refusal(
            "The Excel add-in works on Windows only. Here, use --host calc, or fill a template and use `coordxl run`."
        )
    return (profile or Path(os.environ["APPDATA"]) / "Microsoft" / "Excel") / "XLSTART"


def install(interpreter: str, profile: Path | None = None) -> Path:
    target = _start_folder(profile) / FILE_NAME
    dll = f"xlwings64-{distribution('xlwings').version}.dll"
    folders = Path(interpreter).parents[:2]
    if sys.platform == "win32" and not any((folder / dll).exists() for folder in folders):
        raise Refusal(f"{dll} is not in {folders[0]} or the folder above. Install coordxl in a virtual environment.")
    write_atomically(target, build(interpreter))
    return target


def uninstall(profile: Path | None = None) -> Path:
    target = _start_folder(profile) / FILE_NAME
    try:
        target.unlink()
    except FileNotFoundError:
        raise Refusal(f"coordxl is not installed in {target.parent}.") from None
    except OSError as error:
        raise Refusal(f"{target} cannot be removed: {error.strerror}. Close Excel and try again.") from error
    return target
