"""The commands that put contours on the map."""

import typer

app = typer.Typer()
