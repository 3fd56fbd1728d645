"""The rules on imports that import-linter cannot state, and what importing costs."""

import ast
import importlib
import subprocess
import sys
from pathlib import Path

import grimp
import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components

from tests.released.surface import NAMESPACES

ROOT = Path(__file__).parent.parent
PLUGINS = sorted(path.name for path in (ROOT / "plugins").glob("fuzzytp_*"))
SOURCES = [
    path for folder in ("fuzzynum", "fuzzytp", "plugins") for path in (ROOT / folder).rglob("*.py")
]
FOR_NUMBERS = {
    "attrs", "click", "cvxpy", "flint", "lark", "matplotlib", "mpmath", "numpy", "pandas", "rich",
    "scipy", "sympy",
}  # fmt: skip
HEAVY = {
    "chardet", "cvxpy", "dask", "flint", "lark", "matplotlib", "openpyxl", "ortools", "pandas",
    "python_calamine", "pyvrp", "scipy", "sympy", "vrplib", "xlrd",
}  # fmt: skip


def uses(path):
    """Each (module, name) that a file imports, or reaches through an imported module's alias."""
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    aliases = {}
    for node in nodes:
        if isinstance(node, ast.Import):
            aliases |= {alias.asname or alias.name: alias.name for alias in node.names}
            yield from ((alias.name, None) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path}: imports are absolute"
            yield from ((node.module, alias.name) for alias in node.names)
    for node in nodes:
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in aliases:
            yield aliases[node.value.id], node.attr


def is_public(module, name):
    if module not in NAMESPACES:
        return False
    exported = importlib.import_module(module).__all__
    return name is None or name in exported or f"{module}.{name}" in NAMESPACES


def faults(path):
    parts = path.relative_to(ROOT).parts
    owner = parts[1] if parts[0] == "plugins" else parts[0]
    for module, name in uses(path):
        package = module.partition(".")[0]
        if package == owner:
            continue
        if package.startswith("fuzzy"):
            if not is_public(module, name):
                yield f"{path}: {module}.{name}"
        elif owner == "fuzzynum" and package not in sys.stdlib_module_names | FOR_NUMBERS:
            yield f"{path}: {module}"


def test_packages_use_only_the_public_names_of_others():
    assert [fault for path in SOURCES for fault in faults(path)] == []


@pytest.mark.parametrize("package", ["fuzzynum", "fuzzytp"])
def test_no_circle_has_more_than_three_modules_once_the_door_is_shut(package):
    graph = grimp.build_graph(package, cache_dir=None)
    modules = sorted(graph.modules - {f"{package}.upward"})
    links = [
        [graph.direct_import_exists(importer=one, imported=other) for other in modules]
        for one in modules
    ]
    _, circles = connected_components(np.array(links), connection="strong")
    large = np.bincount(circles)[circles] > 3
    assert np.array(modules)[large].tolist() == []


@pytest.mark.parametrize("package", ["fuzzynum", "fuzzytp"])
def test_a_package_has_few_loose_modules_and_each_folder_says_its_job(package):
    assert len(list((ROOT / package).glob("*.py"))) <= 8
    for folder in {path.parent for path in (ROOT / package).rglob("*.py")}:
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text(encoding="utf-8")))


def test_plugins_touch_nothing_private_on_a_task_or_problem():
    touched = [
        f"{path}: {ast.unparse(node)}"
        for path in (ROOT / "plugins").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute)
        and node.attr.startswith("_")
        and ast.unparse(node.value).endswith(("task", "problem"))
    ]
    assert touched == []


def test_the_core_names_no_plugin():
    texts = {path: path.read_text(encoding="utf-8") for path in (ROOT / "fuzzytp").rglob("*.py")}
    assert [(path, name) for path, text in texts.items() for name in PLUGINS if name in text] == []


@pytest.mark.parametrize(
    "work",
    ["import fuzzytp", "import fuzzytp as ft; print(ft.solve(ft.example('tirtamarta')))"],
    ids=["import", "solve"],
)
def test_no_heavy_library_loads_before_it_is_needed(work):
    script = f"{work}; import sys; print(*sys.modules)"
    output = subprocess.run([sys.executable, "-c", script], check=True, capture_output=True).stdout
    assert HEAVY & set(output.decode(errors="replace").splitlines()[-1].split()) == set()
