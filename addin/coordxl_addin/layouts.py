"""The workbook layout of every study."""

from typing import Any

from coordxl_addin.ap28.layouts import RECEIVE, TRANSMIT
from coordxl_addin.workbook.layout import Layout

LAYOUTS: dict[str, Layout[Any]] = {layout.study.name: layout for layout in (TRANSMIT, RECEIVE)}
