"""The layering that docs/architecture.md describes, read from every import statement, those inside functions too."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SPREADSHEETS = {"openpyxl", "xlsxwriter", "xlwings", "pyopenvba", "uno", "typer", "rich"}
# Each Recommendation's folder, and the others on which its text builds.
METHODS = {
    "ap28": set(),
    "ap7": set(),
    "sf1485": {"ap7"},
    "f1108": set(),
    "m1143": {"f1108"},
    "p452": set(),
    "sf1649": {"p452"},
}


def imports(package):
    """Pairs of a module's dotted parts and those of what it imports."""
    folder = ROOT / package
    found = []
    for path in folder.rglob("*.py"):
        module = path.relative_to(folder).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                found += [(module, alias.name.split(".")) for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                found += [(module, [*node.module.split("."), alias.name]) for alias in node.names]
    assert len(found) > 100
    return found


@pytest.mark.parametrize(
    ("package", "barred"),
    [("backend/coordxl", {"coordxl_udfs", "coordxl_addin", *SPREADSHEETS}), ("udfs/coordxl_udfs", {"coordxl_addin"})],
)
def test_imports_run_from_addin_to_udfs_to_backend_only(package, barred):
    assert [(module, name) for module, name in imports(package) if name[0] in barred] == []


@pytest.mark.parametrize(
    ("package", "own", "above"),
    [("backend/coordxl", "coordxl", {"studies"}), ("addin/coordxl_addin", "coordxl_addin", {"layouts"})],
)
def test_shared_code_lies_below_the_recommendations_and_each_uses_only_those_that_it_builds_on(package, own, above):
    upward = [
        (module, name)
        for module, name in imports(package)
        if name[0] == own and name[1:] and name[1] in METHODS and module[0] not in above
        if name[1] not in {module[0], *METHODS.get(module[0], ())}
    ]
    assert upward == []
