"""The commands that check results."""

import typer

app = typer.Typer()
