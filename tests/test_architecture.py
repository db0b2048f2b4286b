"""Imports point only at earlier stages, and the package works however it is installed."""

import ast
import graphlib
import os
import re
import zipfile
from importlib.util import resolve_name

import pytest
from support import ROOT, python

from lexgen.targets.c_compiler import LAYERS

STAGES = [
    "version", "limits", "cache", "resources", "diagnostics", "files", "regex", "readers", "rules",
    "automata", "engines", "tables", "runtime", "dropins", "ply", "sly", "lark", "targets",
    "analysis", "explain", "report", "importers", "pipeline", "grading", "api", "cli",
]  # fmt: skip


def imports(root=ROOT):
    """The modules of the package that each of its modules imports, in any form."""
    paths = {
        ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (root / "lexgen").rglob("*.py")
    }
    graph = {}
    for name, path in paths.items():
        package = name if path.stem == "__init__" else name.rpartition(".")[0]
        graph[name] = set()
        for target in imported_names(ast.parse(path.read_text("utf-8")), package):
            while target and target not in paths:
                target = target.rpartition(".")[0]
            graph[name] |= {target} - {"", name}
    return graph


def imported_names(tree, package):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def forward_imports(graph):
    def stage(name):
        """The package itself re-exports the API, so it comes after every stage."""
        folder = name.partition(".")[2].partition(".")[0]
        return len(STAGES) if folder in ("", "__main__") else STAGES.index(folder)

    return [(name, each) for name in graph for each in graph[name] if stage(each) > stage(name)]


def test_no_stage_reaches_forward():
    assert forward_imports(imports()) == []


@pytest.mark.parametrize("module", ["regex/early.py", "regex/__init__.py"])
@pytest.mark.parametrize(
    ("statement", "target"),
    [
        ("import lexgen.rules.late", "lexgen.rules.late"),
        ("import os, lexgen.rules as rules", "lexgen.rules"),
        ("import lexgen", "lexgen"),
        ("from lexgen import rules", "lexgen.rules"),
        ("from lexgen.rules.late import *", "lexgen.rules.late"),
        ("from .. import rules", "lexgen.rules"),
        ("from ..rules import late", "lexgen.rules.late"),
        ("def f():\n    from ..rules.late import name", "lexgen.rules.late"),
    ],
)
def test_every_form_of_a_forward_import_is_seen(tmp_path, module, statement, target):
    for name in ["__init__.py", "rules/__init__.py", "rules/late.py", module]:
        path = tmp_path / "lexgen" / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(statement if name == module else "")
    assert [each for _, each in forward_imports(imports(tmp_path))] == [target]


def test_no_import_cycle():
    assert list(graphlib.TopologicalSorter(imports()).static_order())


def test_a_drop_in_does_not_load_the_python_scan():
    done = python("-c", "import sys, lexgen.ply; print('lexgen.runtime.scan' in sys.modules)")
    assert done.stdout == "False\n"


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


@pytest.mark.parametrize("layer", LAYERS)
def test_the_core_includes_only_earlier_layers(layer):
    core = ROOT / "lexgen" / "runtime" / "core"
    allowed = {core / each / f"{each}.h" for each in LAYERS[: LAYERS.index(layer) + 1]}
    for path in (core / layer).iterdir():
        for name in re.findall(r'#include "(.*)"', path.read_text("utf-8")):
            assert (path.parent / name).resolve() in {each.resolve() for each in allowed}, path


def test_no_files_of_the_core_call_each_other():
    paths = (ROOT / "lexgen" / "runtime" / "core").rglob("*.c")
    code = {path: re.sub(r"(?s)/\*.*?\*/|//[^\n]*", "", path.read_text("utf-8")) for path in paths}
    definitions = re.compile(r"(?m)^(?!static)(?:\w[\w *]*?[ *])?(\w+)\([^;{]*\)\s*\{")
    home = {name: path for path in code for name in definitions.findall(code[path])}
    assert len(home) > 50
    graph = {
        path: {home.get(name, path) for name in re.findall(r"(?<![\w.>])(\w+)\(", text)} - {path}
        for path, text in code.items()
    }
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(code)
