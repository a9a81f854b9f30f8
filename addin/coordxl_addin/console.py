"""How commands tell the user that they refuse."""

from collections.abc import Iterator
from contextlib import contextmanager

import typer

from coordxl_addin.files import Refusal


def show_refusal(refusal: Refusal) -> None:
    typer.secho(str(refusal), fg="red", err=True)


@contextmanager
def refusals_shown() -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        show_refusal(refusal)
        raise typer.Exit(1) from None
