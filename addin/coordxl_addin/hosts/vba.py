"""The VBA of the Excel add-in: a wrapper for each function, and the part of xlwings that starts Python."""

import re
import struct
from importlib.resources import files

from coordxl_udfs.registry import FUNCTIONS, Function

CATEGORY = "coordxl"
BUILT_IN_CATEGORIES = 19
KEPT_PROCEDURES = ("XLPyLoadDLL", "XLPy", "ParentFolder")


def _wrapper(function: Function) -> str:
    # "function" is one of VBA's own words. Excel shows these names in the wizard.
    names = [f"{field.name}_" if field.name == "function" else field.name for field in function.fields]
    parameters = [
        f"{'' if field.required else 'Optional '}{name} As Variant"
        for name, field in zip(names, function.fields, strict=True)
    ]
    values = ", ".join(f"CoordxlValue({name})" for name in names)
    summary = function.summary.replace('"', '""')
    return f"""
Public Function {function.name}({", ".join(parameters)}) As Variant
Attribute {function.name}.VB_Description = "{summary}"
Attribute {function.name}.VB_ProcData.VB_Invoke_Func = " \\n{BUILT_IN_CATEGORIES + 1}"
    {function.name} = CoordxlCall("{function.name}", Array({values}))
End Function
"""


def functions_module() -> str:
    return "Option Explicit\n" + "".join(map(_wrapper, FUNCTIONS.values()))


def runtime_module() -> str:
    return (files("coordxl_addin.hosts") / "resources" / "excel_runtime.bas").read_text(encoding="utf-8")


def string_literal(text: str) -> str:
    """A VBA expression for any text, in ASCII alone, so that it does not depend on the PC's code page."""
    parts = []
    for plain, other in re.findall(r"([ -~]+)|(.)", text, re.DOTALL):
        units = struct.iter_unpack("<H", other.encode("utf-16-le"))
        parts += ['"' + plain.replace('"', '""') + '"'] if plain else [f"ChrW({unit})" for (unit,) in units]
    return " & ".join(parts)


def transport_module(xlwings_source: str, interpreter: str) -> str:
    """xlwings' notice, its DLL declarations and the procedures that load it, with settings of our own.

    xlwings' GetConfig takes the interpreter from a sheet or file beside the active workbook, and its XLPyCommand
    puts that workbook's folder on Python's path. A received workbook could so choose what runs; neither is kept.
    """
    source = xlwings_source.replace("\r\n", "\n")
    head = source[source.index("'Version:") : source.index("Public Const PROJECT_NAME")]
    kept = []
    for name in KEPT_PROCEDURES:
        found = re.search(rf"^(?:Private )?(Function|Sub) {name}\(.*?^End \1\n", source, re.DOTALL | re.MULTILINE)
        if found is None:
            raise LookupError(f"this version of xlwings has no VBA procedure {name}")
        kept.append(found[0])
    # The quoting is the one that xlwings' DLL expects. -P keeps the working folder off Python's path.
    return f'''Option Private Module
{head}
Private Function GetConfig(configKey As String, Optional default As String = "") As Variant
    If configKey = "INTERPRETER_WIN" Then
        GetConfig = {string_literal(interpreter)}
    Else
        GetConfig = default
    End If
End Function

Function XLPyCommand()
    XLPyCommand = "cmd.exe  /K """"" & GetConfig("INTERPRETER_WIN") & """ -B -P -c ""import xlwings; xlwings.serve('$(CLSID)')"""""
End Function

''' + "\n".join(kept)  # noqa: E501
