"""`python -m coordxl_addin` is the `coordxl` command."""

from coordxl_addin.cli import app

app(prog_name="coordxl")
