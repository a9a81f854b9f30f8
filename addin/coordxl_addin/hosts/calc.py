"""The LibreOffice Calc extension, and the Basic module that gives its functions their plain names.

The functions are not registered as a Calc add-in. A formula typed against one is saved under a name that Excel does
not know, a plain name loaded from .xlsx does not reach it, and it receives a blank cell as 0.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from importlib.resources import files
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import escape

import coordxl
from coordxl_addin.files import Refusal, write_atomically, zipped
from coordxl_udfs.registry import FUNCTIONS, Function

IDENTIFIER = "org.coordxl.calc"
MODULE = "Coordxl"
FILE_NAME = "coordxl.oxt"
LIBRARY_XMLNS = "http://openoffice.org/2000/library"
TOOL_TIMEOUT_S = 180

_RESOURCES = files("coordxl_addin.hosts") / "resources"
_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_MANIFEST = """<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">
<manifest:file-entry manifest:full-path="coordxl.components" manifest:media-type="application/vnd.sun.star.uno-components"/>
</manifest:manifest>"""  # noqa: E501
_COMPONENTS = """<components xmlns="http://openoffice.org/2010/uno-components">
<component loader="com.sun.star.loader.Python" uri="./calc_bridge.py">
<implementation name="org.coordxl.Bridge"><service name="org.coordxl.Bridge"/></implementation>
</component></components>"""
_DESCRIPTION = f"""<description xmlns="http://openoffice.org/extensions/description/2006">
<identifier value="{IDENTIFIER}"/><version value="{coordxl.__version__}"/>
<display-name><name lang="en">coordxl</name></display-name></description>"""


def _wrapper(function: Function) -> str:
    # Basic shares one name space between parameters and its own words, so the parameters are numbered.
    names = [f"arg{number}" for number in range(1, len(function.fields) + 1)]
    values = ", ".join(f"CoordxlValue({name})" for name in names)
    return f"""
' {function.usage}
' {function.summary}
Function {function.name}({", ".join(f"Optional {name}" for name in names)})
    On Error GoTo failed
    {function.name} = CoordxlCall("{function.name}", Array({values}))
    Exit Function
failed:
    {function.name} = CoordxlFailure()
End Function
"""


def basic_module() -> bytes:
    runtime = (_RESOURCES / "calc_runtime.bas").read_text(encoding="utf-8")
    source = escape(runtime + "".join(map(_wrapper, FUNCTIONS.values())))
    return (
        f'{_XML}<script:module xmlns:script="http://openoffice.org/2000/script" script:name="{MODULE}" '
        f'script:language="StarBasic">{source}</script:module>'
    ).encode()


def build(interpreter: str) -> bytes:
    """The .oxt, tied to the interpreter that has coordxl installed."""
    return zipped(
        {
            "META-INF/manifest.xml": (_XML + _MANIFEST).encode(),
            "description.xml": (_XML + _DESCRIPTION).encode(),
            "coordxl.components": (_XML + _COMPONENTS).encode(),
            "calc_bridge.py": (_RESOURCES / "calc_bridge.py").read_bytes(),
            "interpreter.json": json.dumps(interpreter).encode(),
            f"{MODULE}.xba": basic_module(),
        }
    )


def find_program(name: str) -> str | None:
    """One of LibreOffice's programs: on the PATH, or where its installers put it."""
    folders = [os.environ.get("PATH", ""), "/Applications/LibreOffice.app/Contents/MacOS"]
    folders += [rf"{os.environ[key]}\LibreOffice\program" for key in ("PROGRAMFILES",) if key in os.environ]
    if soffice := shutil.which("soffice", path=os.pathsep.join(folders)):
        return shutil.which(name, path=os.pathsep.join([str(Path(soffice).resolve().parent), *folders]))
    return None


def default_profile() -> Path:
    if sys.platform == "win32":
        return Path(os.environ["APPDATA"]) / "LibreOffice" / "4"
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "LibreOffice" / "4"
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config") / "libreoffice" / "4"


def install(interpreter: str, profile: Path | None = None) -> Path:
    """Add the extension and the Basic module to a LibreOffice profile, and give the profile's folder."""
    profile = _closed_profile(profile)
    library = profile / "user" / "basic" / "Standard"
    if not (library / "script.xlb").exists():
        _run("soffice", profile, "--headless", "--terminate_after_init")
    with tempfile.TemporaryDirectory() as folder:
        extension = Path(folder) / FILE_NAME
        extension.write_bytes(build(interpreter))
        _run("unopkg", profile, "add", "--force", *_scope(), str(extension))
    write_atomically(library / f"{MODULE}.xba", basic_module())
    _list_module(library / "script.xlb", present=True)
    return profile


def uninstall(profile: Path | None = None) -> Path:
    profile = _closed_profile(profile)
    module = profile / "user" / "basic" / "Standard" / f"{MODULE}.xba"
    if not module.exists():
        raise Refusal(f"coordxl is not installed in the LibreOffice profile {profile}.")
    _list_module(module.with_name("script.xlb"), present=False)
    module.unlink()
    if IDENTIFIER in _run("unopkg", profile, "list", *_scope()):
        _run("unopkg", profile, "remove", *_scope(), IDENTIFIER)
    return profile


def _closed_profile(profile: Path | None) -> Path:
    profile = (profile or default_profile()).resolve()
    if (profile / ".lock").exists():
        raise Refusal(f"LibreOffice is open: close it and try again. If it is not, delete {profile / '.lock'}.")
    return profile


def _scope() -> list[str]:
    """unopkg lets root install only for all users."""
    return ["--shared"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []


def _run(name: str, profile: Path, *arguments: str) -> str:
    program = find_program(name)
    if program is None:
        raise Refusal(f"LibreOffice was not found ({name} is not on the PATH). Install LibreOffice Calc first.")
    command = [program, *arguments, f"-env:UserInstallation={profile.as_uri()}"]
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=TOOL_TIMEOUT_S)
    except subprocess.TimeoutExpired as error:
        raise Refusal(f"{name} did not finish in {TOOL_TIMEOUT_S} s. Close LibreOffice and try again.") from error
    if done.returncode:
        hint = "On Debian and Ubuntu the extension needs the package python3-uno."
        raise Refusal(f"{name} failed: {(done.stderr or done.stdout).strip()}\n{hint}")
    return done.stdout


def _list_module(index: Path, present: bool) -> None:
    """Enter or remove our module in a Basic library's index, and leave the user's own as they are."""
    ElementTree.register_namespace("library", LIBRARY_XMLNS)
    try:
        library = ElementTree.parse(index).getroot()
    except (OSError, ElementTree.ParseError) as error:
        raise Refusal(f"LibreOffice's list of macros, {index}, cannot be read: {error}") from error
    name = f"{{{LIBRARY_XMLNS}}}name"
    library[:] = [element for element in library if element.get(name) != MODULE]
    if present:
        ElementTree.SubElement(library, f"{{{LIBRARY_XMLNS}}}element", {name: MODULE})
    write_atomically(index, ElementTree.tostring(library, "UTF-8", xml_declaration=True))
