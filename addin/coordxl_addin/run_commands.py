"""The commands that compute."""

import textwrap
from pathlib import Path
from typing import Annotated

import typer

from coordxl_addin.console import refusals_shown, show_refusal
from coordxl_addin.files import Refusal
from coordxl_addin.running import Run, result_paths, run_template

LINE_WIDTH = 110

app = typer.Typer()


@app.command()
def run(
    files: Annotated[list[Path], typer.Argument(help="Filled templates.")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The result's .xlsx, or a folder. Default: FILE.result.xlsx.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace an output that has been edited.")] = False,
) -> None:
    """Compute each template and write its result workbook. The template is never changed."""
    with refusals_shown():
        targets = result_paths(files, output)
    failed = False
    for file, target in zip(files, targets, strict=True):
        try:
            _show(run_template(file, target, force), target)
        except Refusal as refusal:
            show_refusal(refusal)
            failed = True
    raise typer.Exit(failed)


def _show(done: Run, target: Path) -> None:
    typer.secho(done.title, bold=True)
    for text in done.verdicts:
        typer.echo(textwrap.fill(text, LINE_WIDTH, initial_indent="  ", subsequent_indent="    "))
    width = max(len(figure.label) for figure in done.figures)
    for figure in done.figures:
        typer.echo(f"  {figure.label:<{width}}  {figure.value:>9.{figure.decimals}f} {figure.unit}")
    for text in done.cautions:
        typer.secho(
            textwrap.fill(text, LINE_WIDTH, initial_indent="  Warning: ", subsequent_indent="    "), fg="yellow"
        )
    typer.echo(f"Wrote {target}")
