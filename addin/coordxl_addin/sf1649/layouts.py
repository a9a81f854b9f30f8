"""The layout of sf1649."""

from typing import Any

from coordxl_addin.workbook.layout import Layout

ALL: tuple[Layout[Any], ...] = ()
