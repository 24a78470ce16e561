import ast
import re
import sys

import pytest

import uav_coverage
from support.scenarios import ROOT

PACKAGE = ROOT / "uav_coverage"
# What flies a drone. Each imports only from those before it.
CORE = ("geometry", "objective", "flight", "fleet", "laws", "agent", "relief")
OFFLINE = {*CORE, "sim", "scenario"}
ON_THE_GRAPH = {*OFFLINE, "px4", "report", "web", "topics", "progress", "requirements", "stopping"}
INWARDS = {
    **{layer: set(CORE[:place]) for place, layer in enumerate(CORE)},
    "sim": set(CORE),
    "scenario": {*CORE, "sim"},
    "px4": {*CORE, "scenario"},
    "report": {*OFFLINE, "topics"},
    "web": {*OFFLINE, "px4", "report", "topics"},
    "ros": ON_THE_GRAPH,
    "launcher": {*ON_THE_GRAPH, "ros"},
}


def imports(paths):
    nodes = [node for path in paths for node in ast.walk(ast.parse(path.read_text("utf-8")))]
    found = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    for node in nodes:
        if isinstance(node, ast.ImportFrom):
            found |= {f"{node.module}.{alias.name}" for alias in node.names}
    return [name.split(".") for name in found]


@pytest.mark.parametrize("layer", INWARDS)
def test_imports_point_inwards(layer):
    used = {
        parts[1] for parts in imports((PACKAGE / layer).rglob("*.py")) if parts[0] == "uav_coverage"
    }
    assert used - {layer} <= INWARDS[layer]


def test_every_folder_has_its_place_in_the_order():
    folders = {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    assert folders == {*INWARDS, "commands"}


def test_the_core_needs_only_numpy_and_shapely():
    used = {
        parts[0] for parts in imports(p for layer in CORE for p in (PACKAGE / layer).rglob("*.py"))
    }
    assert used - sys.stdlib_module_names == {"uav_coverage", "numpy", "shapely"}


def test_only_the_nodes_and_their_launcher_import_ros():
    outside = (
        path for path in PACKAGE.rglob("*.py") if path.parent.name not in ("ros", "launcher")
    )
    used = {parts[0] for parts in imports(outside)}
    assert not {name for name in used if re.search(r"^(rclpy|launch|tf)|_(msgs|srvs)$", name)}


@pytest.mark.parametrize("file", ["package.xml", "pyproject.toml", "setup.py"])
def test_the_version_is_the_same_everywhere(file):
    assert (
        re.search(r'\bversion ?[=>] ?"?(\d+\.\d+\.\d+)', (ROOT / file).read_text())[1]
        == uav_coverage.__version__
    )
