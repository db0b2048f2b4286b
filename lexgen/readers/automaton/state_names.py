"""The states of a typed automaton, found by their names."""

from __future__ import annotations

import re
import unicodedata

from lexgen.diagnostics import Findings, diagnose, fail, suggestion
from lexgen.readers.automaton.cells import Cell
from lexgen.readers.automaton.header_lines import Declaration
from lexgen.readers.automaton.model import AutomatonBuilder, State
from lexgen.readers.automaton.signs import NO_STATE, symbols_of, without_marks

_MEMBER = re.compile(r"\[[^\[\]]*\]|\([^()]*\)|/0|[^\s,;|/]+")
_Key = frozenset[str]


def members(text: str) -> list[str]:
    """The names in a cell, which may be a set with or without its braces."""
    inside = text[1:-1] if re.fullmatch(r"\{.*\}|\[[^\[\]]*\]", text) else text
    names = (without_marks(name).name or name for name in _MEMBER.findall(inside))
    return [unquoted(name) for name in names if not NO_STATE.fullmatch(name)]


def unquoted(name: str) -> str:
    return re.sub(r"""^(['"])(.+)\1$""", r"\2", name)


def listed(value: Cell) -> list[Cell]:
    """The parts of `{{p}, {p, q}}`, whose states are sets. Any other value is one part."""
    if value.text.count("{") < 2:
        return [value]
    return [value._replace(text=part) for part in re.findall(r"\{[^{}]*\}", value.text)]


def _key(name: str) -> _Key:
    """After the subset construction, `{p,q}` names one state, and `{q, p}` the same one."""
    names = (unicodedata.normalize("NFKC", member) for member in members(name))
    return frozenset(name.replace(" ", "") for name in names)


def _loose_key(name: str) -> _Key:
    """Word capitalises `q0` at the start of a cell or line, and `q_0` is how `q₀` is typed."""
    return frozenset(
        re.sub(r"([^\W\d_])_?(?=\d)", lambda found: found[1].lower(), member)
        for member in _key(name)
    )


class States:
    def __init__(self, built: AutomatonBuilder, unknown: str) -> None:
        """`unknown` is the message for a name that no state has."""
        self._built = built
        self._unknown = unknown
        self._exact: dict[_Key, int] = {}
        self._loose: dict[_Key, int] = {}

    def add(self, name: Cell) -> int:
        if (key := _key(name.text)) in self._exact:
            first = self._built.states[self._exact[key]].span
            raise fail("bad-automaton/twice", name.span, name=name.text[:40], related=first)
        self._exact[key] = self._built.add_state(State(name.text, name.span))
        self._loose.setdefault(_loose_key(name.text), self._exact[key])
        return self._exact[key]

    def find(self, name: str) -> int | None:
        exact = self._exact.get(_key(name))
        return self._loose.get(_loose_key(name)) if exact is None else exact

    def named_in(self, cell: Cell) -> list[int]:
        """The state that has the whole cell for its name, or else the cell's members."""
        if cell.text and (whole := self.find(cell.text)) is not None:
            return [whole]
        found = []
        for name in members(cell.text):
            if (state := self.find(name)) is None:
                hint = suggestion(name, (each.name for each in self._built.states))
                raise fail(self._unknown, cell.span, name=name[:40], hint=hint)
            found.append(state)
        return found

    def mark(self, state: int, text: str) -> None:
        """As the marks around a name say."""
        marked = without_marks(text)
        if marked.is_start:
            self._built.starts.add(state)
        if marked.is_final:
            self._built.finals.add(state)

    def declare(self, declarations: list[Declaration], findings: Findings) -> None:
        """Call this last, as it looks for a start if none has been marked."""
        built = self._built
        for role, value in declarations:
            if role == "alphabet":
                built.declared_symbols.update(
                    symbols_of(re.sub(r"(?<=\w) +(?=\w)", ",", value.text))
                )
            elif role in ("start", "final"):
                marked = built.starts if role == "start" else built.finals
                marked.update(state for part in listed(value) for state in self.named_in(part))
        if built.starts:
            return
        # Later lines come first: a tuple may say `q0`, and a line below it `q0 = A`.
        likely = (value.text for role, value in reversed(declarations) if role == "likely_start")
        start = next((state for state in map(self.find, likely) if state is not None), None)
        if start is None and (start := self.find("q0")) is not None:
            name, span = built.states[start][:2]
            findings.add(diagnose("doubtful-automaton/start", span, name=name))
        if start is None:
            first = built.states[0]
            raise fail("bad-automaton/no-start", first.span, name=first.name[:40])
        built.starts.add(start)
