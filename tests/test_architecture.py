"""Imports point only at earlier stages, and the package works however it is installed."""

import ast
import graphlib
import os
import zipfile

import pytest
from support import ROOT, python

STAGES = [
    "version", "limits", "resources", "diagnostics", "files", "regex", "spec", "automata",
    "engines", "machine", "analysis", "emit", "explain", "pipeline", "api", "cli",
]  # fmt: skip


def imports():
    paths = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (ROOT / "lexgen").rglob("*.py")
    }
    graph = {}
    for name, path in paths.items():
        nodes = ast.walk(ast.parse(path.read_text("utf-8")))
        graph[name] = {
            f"{node.module}.{alias.name}" if f"{node.module}.{alias.name}" in paths else node.module
            for node in nodes
            if isinstance(node, ast.ImportFrom) and node.module in paths
            for alias in node.names
        }
    return graph


def test_no_stage_reaches_forward():
    for name, imported in imports().items():
        if name not in ("lexgen", "lexgen.__main__"):
            own = STAGES.index(name.split(".")[1])
            assert [each for each in imported if STAGES.index(each.split(".")[1]) > own] == [], name


def test_no_import_cycle():
    assert list(graphlib.TopologicalSorter(imports()).static_order())


def test_no_engine_calls_another():
    import lexgen

    engines = {f"lexgen.engines.{name}" for name in lexgen.ENGINES}
    graph = imports()
    assert [
        name for name in graph if name.startswith("lexgen.engines") and graph[name] & engines
    ] == []


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    assert python("-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT).returncode == 0
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as archive:
        archive.extractall(folder / "site")
    assert (folder / "site" / "lexgen" / "py.typed").exists()
    return folder / "site"


@pytest.mark.parametrize("inside", [True, False])
@pytest.mark.parametrize("from_wheel", [True, False])
def test_grammars_and_templates_are_found(wheel, tmp_path, from_wheel, inside):
    place = wheel if from_wheel else ROOT
    code = f"import sys; sys.path[0] = {str(place)!r}; import lexgen"
    code += "; lexgen.compile('A = /a/'); print(lexgen.__file__)"
    done = python("-c", code, cwd=ROOT if inside else tmp_path)
    assert done.stdout.startswith(f"{place}{os.sep}"), done.stderr
