"""`coordxl addin build`, `install` and `uninstall`."""

import sys
from enum import StrEnum
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Annotated

import typer

from coordxl_addin.console import refusals_shown
from coordxl_addin.files import write_atomically

app = typer.Typer(help="Build, install or remove the worksheet functions.", no_args_is_help=True)


class Host(StrEnum):
    EXCEL = "excel"
    CALC = "calc"


HostOption = Annotated[Host | None, typer.Option(help="Default: excel on Windows, calc elsewhere.")]
ProfileOption = Annotated[Path | None, typer.Option(help="The host's settings folder, if not the usual one.")]


def _host(host: Host | None) -> ModuleType:
    chosen = host or (Host.EXCEL if sys.platform == "win32" else Host.CALC)
    return import_module(f"coordxl_addin.hosts.{chosen}")


@app.command()
def build(
    host: Annotated[Host | None, typer.Option(help="Default: both.")] = None,
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write to.")] = Path("dist"),
    python: Annotated[
        str | None, typer.Option(help="The interpreter that the add-in starts. Default: this one.")
    ] = None,
) -> None:
    """Write coordxl.xlam and coordxl.oxt without installing them."""
    with refusals_shown():
        for module in map(_host, [host] if host else Host):
            write_atomically(output / module.FILE_NAME, module.build(python or sys.executable))
            typer.echo(f"Wrote {output / module.FILE_NAME}")


@app.command()
def install(host: HostOption = None, profile: ProfileOption = None) -> None:
    """Install the functions for this user. Close the spreadsheet program first."""
    with refusals_shown():
        typer.echo(f"Installed: {_host(host).install(sys.executable, profile)}")
        typer.echo("Start the spreadsheet program and try =COORD_VERSION()")


@app.command()
def uninstall(host: HostOption = None, profile: ProfileOption = None) -> None:
    """Remove the functions. Close the spreadsheet program first."""
    with refusals_shown():
        typer.echo(f"Removed from {_host(host).uninstall(profile)}")
