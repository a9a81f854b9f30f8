"""The study sf1649."""

from typing import Any

from coordxl.study import Study

ALL: tuple[Study[Any, Any], ...] = ()
