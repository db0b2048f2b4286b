"""The runtime as one text, with just the definitions that a scanner needs.

A module of the runtime is cut into its top-level definitions. Statements that are marked for other
features are left out. A definition is needed if a needed one mentions its name.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from lexgen.targets.features import FEATURES

_FOLDER = Path(__file__).parent.parent / "runtime"
# The order of reading. Within a folder, a module comes after those that it imports.
_ORDER = [
    "scan", "steps.match", "steps.*", "modes", "output", "indentation", "automaton.*", "input.*",
    "public.*", "saving", "backend", "cores", "command_line", "adapters.*", "editor.*",
]  # fmt: skip
_MODULE = re.compile(
    r'"""(?P<title>.*)"""\n\nfrom __future__ import annotations\n'
    r"(?P<imports>(?:(?:from|import) .*\n|\n)*)"
    r"(?:TYPE_CHECKING = False\nif TYPE_CHECKING:\n(?P<typing>(?:    .*\n|\n)*))?"
    r"(?P<body>(?s:.*))"
)
# A definition is comments and decorators, a line that is not indented, and what belongs to that.
_DEFINITION = re.compile(r"(?m)^(?:[#@].*\n)*(?P<head>\w.*)\n(?:\n*[ )\]}].*\n)*")
# A statement with `# only:` has that form too, but indented. A `try` takes its `except` with it.
_MARKED = re.compile(
    r"(?m)^(?: +[#@].*\n)*(?P<indent> +)[^ #].*  # only: (?P<features>[\w ]+)\n"
    r"(?:\n*(?P=indent)(?:[ )\]}]|except\b).*\n)*"
)
_MARK = re.compile(r"  # (only: [\w ]+|fmt: skip)$", re.MULTILINE)
_PROSE = re.compile(r'(?s:""".*?""")|# .*')
_WORD = re.compile(r"[\w.]+")


class Definition(NamedTuple):
    names: tuple[str, ...]
    text: str
    title: str  # Of its module.
    is_standard: bool  # Whether its module needs only the standard library.


class RuntimeSource(NamedTuple):
    definitions: list[Definition]
    imports: list[str]  # The lines of the standard library, then those of other libraries.
    typing_imports: list[str]
    borrowed: list[str]  # The names that are needed, and were to be left to another file.


class _Runtime(NamedTuple):
    definitions: list[Definition]
    imports: dict[str, str]  # By the name that each binds.
    typing_imports: dict[str, str]


def names_in(code: str) -> set[str]:
    """The words of `code`, outside docstrings and comments. Of `a.b`, only `a` counts."""
    return {word.partition(".")[0] for word in set(_WORD.findall(_PROSE.sub("", code)))}


def step_function(step: str) -> str:
    return f"_{step}_step"


@cache
def step_functions() -> dict[str, Callable[..., Any]]:
    """Those of all steps, by the steps' names."""
    paths = sorted(_FOLDER.glob("steps/[a-z]*.py"))
    modules = (import_module(f"lexgen.runtime.steps.{path.stem}") for path in paths)
    return {
        found[1]: function
        for module in modules
        for name, function in vars(module).items()
        if (found := re.fullmatch(step_function(r"(\w+)"), name))
    }


def all_definitions() -> list[Definition]:
    return _runtime().definitions


def runtime_source(
    wanted: Iterable[str], features: frozenset[str], elsewhere: Iterable[str] = ()
) -> RuntimeSource:
    """The definitions of the `wanted` names, and all they need, except those in `elsewhere`."""
    runtime, names, elsewhere = _runtime(), set(wanted), set(elsewhere)
    offered = [each for each in runtime.definitions if elsewhere.isdisjoint(each.names)]
    chosen: dict[Definition, str] = {}
    while more := [d for d in offered if d not in chosen and not names.isdisjoint(d.names)]:
        for each in more:
            chosen[each], used = _trimmed(each.text, features)
            names |= used
    imports = _merged(line for name, line in runtime.imports.items() if name in names)
    standard = [line for line in imports if _is_standard(line)]
    others = [line for line in imports if line not in standard]
    return RuntimeSource(
        [each._replace(text=chosen[each]) for each in runtime.definitions if each in chosen],
        [*standard, "", *others] if standard and others else imports,
        _merged(line for name, line in runtime.typing_imports.items() if name in names),
        sorted(names & elsewhere),
    )


def joined(definitions: Iterable[Definition], *, titled: bool = True) -> str:
    """Each module's definitions stand under its title. Constants need no room between them."""
    text, last = "", None
    for each in definitions:
        if titled and (last is None or last.title != each.title):
            text += f"\n\n# ---- {each.title} ----\n"
        elif last and (_is_block(last) or _is_block(each)):
            text += "\n\n"
        text, last = text + each.text, each
    return text.strip("\n")


def _is_block(definition: Definition) -> bool:
    return bool(re.search(r"(?m)^(class|def) ", definition.text))


@lru_cache(maxsize=4096)
def _trimmed(text: str, features: frozenset[str]) -> tuple[str, set[str]]:
    """A definition without what is marked for other features, and the names that it mentions."""
    at = 0
    while text.find("# only:", at) >= 0 and (statement := _MARKED.search(text, at)):
        wanted = statement["features"].split()
        assert FEATURES.issuperset(wanted), statement[0]
        if features.isdisjoint(wanted):
            text, at = text[: statement.start()] + text[statement.end() :], statement.start()
        else:
            at = statement.end("features")
    # What was cut leaves blank lines: at the end, several in a row, and under a class's first line.
    text = re.sub(r"\n\n\n+", "\n\n", _MARK.sub("", text).rstrip("\n"))
    if "class " in text:
        text = re.sub(r"(?m)^(class .*:\n)\n", r"\1", text)
    text += "\n"
    return text, names_in(text)


@cache
def _runtime() -> _Runtime:
    runtime, done = _Runtime([], {}, {}), set()

    def add(path: Path) -> None:
        if path in done or path.stem == "__init__":
            return
        done.add(path)
        parts = _MODULE.fullmatch(path.read_text("utf-8"))
        assert parts, f"{path} does not start as a runtime module must"
        for name in re.findall(rf"from lexgen.runtime.{path.parent.name}.(\w+)", parts["imports"]):
            add(path.with_stem(name))
        imports = dict(_outside_imports(parts["imports"]))
        runtime.imports.update(imports)
        runtime.typing_imports.update(_outside_imports(parts["typing"] or ""))
        is_standard = all(map(_is_standard, imports.values()))
        for found in _DEFINITION.finditer(parts["body"]):
            head = re.sub(r"^(class|def) |[(:=.].*", "", found["head"])
            names = tuple(head.replace(",", " ").split())
            runtime.definitions.append(Definition(names, found[0], parts["title"], is_standard))

    for pattern in _ORDER:
        for path in sorted(_FOLDER.glob(pattern.replace(".", "/") + ".py")):
            add(path)
    return runtime


def _outside_imports(header: str) -> Iterator[tuple[str, str]]:
    """Each name that is imported from outside the runtime, with a line that imports just that."""
    for source, listed in re.findall(r"(?m)^ *((?:from \S+ )?import) (.*)", header):
        for each in () if "lexgen.runtime" in source else listed.split(", "):
            yield each.split()[-1], f"{source} {each}"


def _is_standard(line: str) -> bool:
    return line.split()[1].partition(".")[0] in sys.stdlib_module_names


def _merged(lines: Iterable[str]) -> list[str]:
    """Each import once, in the order that isort gives them."""
    aliased, by_module = set(), dict[str, set[str]]()
    for line in lines:
        if " as " in line:
            aliased.add(line)
        else:
            module, _, names = line.partition(" import ")
            by_module.setdefault(module, set()).update(names.split(", "))
    joined = (f"{module} import {', '.join(sorted(names))}" for module, names in by_module.items())
    return sorted([*aliased, *joined], key=lambda line: (line.startswith("from"), line))
