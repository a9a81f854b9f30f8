"""Where the modules and names of earlier releases are now. Each still imports by its old path, with a warning."""

import importlib
import importlib.util
import sys
import warnings
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from types import CodeType, ModuleType
from typing import Any

# A module, with those below it; or "module:name"; or "module:*", for every name that a remaining module now lacks.
MOVED = {
    "coordxl.delimited": "coordxl.readers.delimited",
    "coordxl.p452.gases": "coordxl.physics.gases",
    "coordxl_addin.workbook.comparison": "coordxl_addin.workbook.checks.comparison",
    "coordxl.maps.siting": "coordxl.contours.siting",
    "coordxl_addin.addin_commands": "coordxl_addin.commands.addin",
    "coordxl_addin.ap28": "coordxl_addin.sheets.ap28",
    "coordxl_addin.ap7": "coordxl_addin.sheets.ap7",
    "coordxl_addin.audit_commands": "coordxl_addin.commands.audit",
    "coordxl_addin.batch": "coordxl_addin.jobs.batch",
    "coordxl_addin.buttons": "coordxl_addin.hosts.buttons",
    "coordxl_addin.console": "coordxl_addin.commands.console",
    "coordxl_addin.doctor": "coordxl_addin.hosts.doctor",
    "coordxl_addin.f1108": "coordxl_addin.sheets.f1108",
    "coordxl_addin.hosts.calc_worker": "coordxl_addin.hosts.calc.worker",
    "coordxl_addin.hosts.excel_checks": "coordxl_addin.hosts.excel.checks",
    "coordxl_addin.hosts.vba": "coordxl_addin.hosts.excel.vba",
    "coordxl_addin.hosts.windows": "coordxl_addin.hosts.excel.windows",
    "coordxl_addin.layouts": "coordxl_addin.sheets.layouts",
    "coordxl_addin.m1143": "coordxl_addin.sheets.m1143",
    "coordxl_addin.map_commands": "coordxl_addin.commands.maps",
    "coordxl_addin.maps": "coordxl_addin.sheets.maps",
    "coordxl_addin.maps.exports": "coordxl_addin.jobs.export",
    "coordxl_addin.maps.lists": "coordxl_addin.jobs.lists",
    "coordxl_addin.maps.register": "coordxl_addin.jobs.register",
    "coordxl_addin.maps.register_files": "coordxl_addin.jobs.register_files",
    "coordxl_addin.maps.screen": "coordxl_addin.jobs.screen",
    "coordxl_addin.progress": "coordxl_addin.commands.progress",
    "coordxl_addin.run_commands": "coordxl_addin.commands.run",
    "coordxl_addin.running": "coordxl_addin.jobs.run",
    "coordxl_addin.selftest": "coordxl_addin.hosts.selftest",
    "coordxl_addin.sf1485": "coordxl_addin.sheets.sf1485",
    "coordxl_addin.sf1649": "coordxl_addin.sheets.sf1649",
    "coordxl_addin.steps": "coordxl_addin.sheets.steps",
    "coordxl_addin.sweep": "coordxl_addin.jobs.sweep",
    "coordxl_addin.sweep_workbook": "coordxl_addin.sheets.sweep",
    "coordxl_addin.validation.workbook": "coordxl_addin.sheets.validation",
    "coordxl_addin.verifying": "coordxl_addin.jobs.verify",
    "coordxl_udfs.cells": "coordxl_udfs.typed.cells",
    "coordxl_udfs.headings": "coordxl_udfs.typed.headings",
    "coordxl_udfs.tabular": "coordxl_udfs.typed.tabular",
    "coordxl_udfs.text": "coordxl_udfs.typed.text",
    "coordxl_udfs.units": "coordxl_udfs.typed.units",
    "coordxl_udfs.xlsx": "coordxl.readers.xlsx",
    "coordxl_addin.hosts.calc:*": "coordxl_addin.hosts.calc.addin",
    "coordxl_addin.hosts.excel:*": "coordxl_addin.hosts.excel.addin",
    "coordxl_addin.cli:new": "coordxl_addin.commands.new",
    "coordxl_addin.cli:self_test": "coordxl_addin.commands.new",
    "coordxl_udfs.catalogue:Said": "coordxl_udfs.recall",
    "coordxl_udfs.catalogue:Translator": "coordxl_udfs.recall",
    "coordxl_udfs.catalogue:MAX_PIECES": "coordxl_udfs.recall:MAX_LINES",
    "coordxl_udfs.catalogue:LONGEST_PHRASE": "coordxl_udfs.recall:MAX_DEPTH",
    "coordxl.work.workers:KEPT_BYTES": "coordxl.work.process",
    "coordxl.f1108.digital:ZOOMS": "coordxl.f1108.edges",
    "coordxl.sf1649.annex3:OF_DISTANCE": "coordxl.sf1649.cells",
    "coordxl.sf1649.annex3:OF_BEAM": "coordxl.sf1649.cells",
    "coordxl.sf1649.annex3:OF_ANGLE": "coordxl.sf1649.cells",
    "coordxl.sf1649.annex3:WIDEST_DEG": "coordxl.sf1649.cells",
    "coordxl_addin.sf1649.answers:RANGES_IN_SUMMARY": "coordxl.sf1649.answers",
    "coordxl.ap7.mode1:WARM_WITHIN_DEG": "coordxl.ap7.losses",
    "coordxl.ap7.mode1:Terms": "coordxl.ap7.losses",
    "coordxl.contours.tracking:*": "coordxl.contours.long_run",
    "coordxl.ap7.station:filled_in": "coordxl.regulation",
}
_LACKING = {old.partition(":")[0] for old in MOVED if ":" in old}


def _new_module(old: str) -> str | None:
    stem = old
    while stem and stem not in MOVED:
        stem = stem.rpartition(".")[0]
    return MOVED[stem] + old[len(stem) :] if stem else None


def _warn(old: str, new: str) -> None:
    warnings.warn(f"{old} has moved to {new}", DeprecationWarning, stacklevel=3)


def _forward(module: ModuleType, whole: str | None) -> None:
    """Have a module fetch the names that it lacks from where they are now."""

    def fetch(name: str) -> Any:
        old = f"{module.__name__}:{name}"
        new = MOVED.get(old) or whole or MOVED.get(f"{module.__name__}:*")
        if new is None or (name.startswith("__") and not whole) or name == "__path__":
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
        home, _, renamed = new.partition(":")
        if not whole and "__path__" in vars(module) and PathFinder.find_spec(name, module.__path__):
            raise AttributeError(name)  # a module of the package, which the import then finds
        found = importlib.import_module(home)
        if name == "__all__":
            return [key for key in vars(found) if not key.startswith("_")]
        value = getattr(found, renamed or name)
        if not whole:
            _warn(old, new)
        return value

    module.__getattr__ = fetch  # type: ignore[method-assign]


class _Alias:
    """Loads an old path as a stand-in for the new one."""

    def __init__(self, new: str) -> None:
        self.new = new

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        _warn(module.__name__, self.new)
        _forward(module, self.new)

    def get_code(self, name: str) -> CodeType:
        """For `python -m`, by which installed add-ins start their process."""
        return compile(f"import runpy; runpy.run_module({self.new!r}, run_name='__main__')", name, "exec")


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if not name.startswith("coordxl"):
            return None
        if new := _new_module(name):
            found = importlib.util.find_spec(new)
            loader: Any = _Alias(new)
            return found and ModuleSpec(name, loader, is_package=found.submodule_search_locations is not None)
        spec = PathFinder.find_spec(name, path) if name in _LACKING else None
        if spec and spec.loader:
            execute = spec.loader.exec_module

            def and_forward(module: ModuleType) -> None:
                execute(module)
                _forward(module, None)

            spec.loader.exec_module = and_forward  # type: ignore[method-assign]
        return spec


def install() -> None:
    sys.meta_path.insert(0, _Finder())
