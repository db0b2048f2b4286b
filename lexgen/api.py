"""The Python API."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from types import ModuleType

from lexgen.diagnostics import Source, SpecError
from lexgen.diagnostics.render import counted
from lexgen.engines.language import Language
from lexgen.engines.method import Method
from lexgen.files import read_source
from lexgen.limits import MAX_STATES, Budget
from lexgen.pipeline import Build, build_minimal, build_scanner
from lexgen.targets import ADAPTERS
from lexgen.targets.loading import execute
from lexgen.targets.module import ModuleForm
from lexgen.targets.pickling import claim_module, make_picklable


def generate(
    spec_text: str,
    *,
    engine: str = "followpos",
    adapters: Iterable[str] = (),
    max_states: int = MAX_STATES,
) -> str:
    """The source of the spec's scanner. Raises SpecError; never runs the spec's Python."""
    return _build(_spec_source(spec_text), engine, adapters, max_states).source


def compile(
    spec_text: str,
    *,
    engine: str = "followpos",
    adapters: Iterable[str] = (),
    max_states: int = MAX_STATES,
    helpers: Mapping[str, object] | None = None,
) -> ModuleType:
    """The spec's scanner as a module. This runs the spec's Python, which may use the `helpers`."""
    build = _build(_spec_source(spec_text), engine, adapters, max_states, helpers)
    return _module(build, helpers or {})


def load(
    path: str | os.PathLike[str],
    *,
    engine: str = "followpos",
    adapters: Iterable[str] = (),
    max_states: int = MAX_STATES,
    encoding: str | None = None,
    helpers: Mapping[str, object] | None = None,
) -> ModuleType:
    """`compile`, for a spec in a file."""
    build = _build(read_source(path, encoding), engine, adapters, max_states, helpers)
    return _module(build, helpers or {})


class Dfa:
    """The minimal DFA of one language. `minimal_dfa` makes it."""

    def __init__(self, language: Language) -> None:
        self._language = language

    @property
    def state_count(self) -> int:
        """The dead state is not counted."""
        return self._language.dfa.size

    def accepts(self, text: str) -> bool:
        return self._language.accepts(text)

    def to_dot(self) -> str:
        from lexgen.explain.automata import Describer
        from lexgen.explain.dot import to_dot

        return to_dot(Describer(self._language.alphabet, None).dfa_graph(self._language.dfa))

    def _repr_svg_(self) -> str | None:
        """Jupyter shows this, or for None the `repr`."""
        from lexgen.explain.graphviz import draw

        try:
            return draw([self.to_dot()])[0] if self.state_count <= 300 else None
        except SpecError:
            return None

    def __repr__(self) -> str:
        return f"<Dfa with {counted(self.state_count, 'state')}>"


def minimal_dfa(
    regex: str, *, engine: str = "followpos", syntax: str = "python", max_states: int = MAX_STATES
) -> Dfa:
    """The DFA that accepts what `regex` matches as a whole.

    `syntax` is "python", "textbook", or "grammar" for the text of a regular grammar.
    """
    method = Method.named(engine)
    if syntax not in ("python", "textbook", "grammar"):
        raise ValueError(f"syntax must be 'python', 'textbook' or 'grammar', not {syntax!r}")
    source = Source.of_file("<grammar>", regex) if syntax == "grammar" else Source("<regex>", regex)
    return Dfa(build_minimal(source, syntax, method, Budget(max_states)))


def _module(build: Build, helpers: Mapping[str, object]) -> ModuleType:
    if not helpers and (module := claim_module(build.source)):
        return module
    module = execute(build.source, build.tagged.spec, helpers)
    make_picklable(module, build.source, helpers)
    return module


def _spec_source(text: str) -> Source:
    if not isinstance(text, str):
        raise TypeError(f"a spec is a str, not {type(text).__name__}: `lexgen.load` reads a file")
    return Source.of_file("<spec>", text)


def _build(
    source: Source,
    engine: str,
    adapters: Iterable[str],
    max_states: int,
    helpers: Mapping[str, object] | None = None,
) -> Build:
    if not isinstance(helpers, Mapping | None):
        raise TypeError('`helpers` maps names to functions, as in {"name": function}')
    for name in helpers or ():
        if not (isinstance(name, str) and name.isidentifier()):
            raise ValueError(f"`helpers` has the key {name!r}, which is no name")
    names = (adapters,) if isinstance(adapters, str) else tuple(adapters)
    for name in names:
        if name not in ADAPTERS:
            raise ValueError(f"there is no adapter {name!r}: choose from {', '.join(ADAPTERS)}")
    method, budget = Method.named(engine), Budget(max_states)
    return build_scanner(source, method, budget, ModuleForm(names), helpers or ())
