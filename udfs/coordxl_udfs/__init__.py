"""The worksheet functions, as plain callables that take what cells hold: numbers, text, None and lists of rows."""

import importlib
import pkgutil
from collections.abc import Callable

from coordxl.errors import Faults, InputError, MethodWarning, RangeError
from coordxl_udfs import functions
from coordxl_udfs.registry import FUNCTIONS, Result

_MODULES = [
    importlib.import_module(found.name) for found in pkgutil.iter_modules(functions.__path__, f"{functions.__name__}.")
]
__all__ = ["Faults", "InputError", "MethodWarning", "RangeError"]
__all__ += sorted(FUNCTIONS)


def __getattr__(name: str) -> Callable[..., Result]:
    if name not in FUNCTIONS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    found: Callable[..., Result] = getattr(importlib.import_module(FUNCTIONS[name].body.__module__), name)
    globals()[name] = found
    return found


def __dir__() -> list[str]:
    return __all__
