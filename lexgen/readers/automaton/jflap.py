"""JFLAP's XML files.

Up to version 7, `<structure>` has a `<type>`, and lists `<state>`s and `<transition>`s, from
version 6 on inside an `<automaton>`. Version 8 nests a `<structure type="...">` for each part of
the definition.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from lexgen.diagnostics import Findings, Source, Span, diagnose, fail
from lexgen.diagnostics.messages.automata import JFLAP_TYPES
from lexgen.readers.automaton.model import EPSILON, Automaton, AutomatonBuilder, State
from lexgen.readers.automaton.signs import EPSILONS, character_range

_WRAPPERS = ("editor_panel", "transition_graph", "block_tm_graph")


def is_xml(text: str) -> bool:
    return bool(re.match(r"\s*<(?:\?xml|!--|!DOCTYPE|structure\b(?!>\s*(?:->|→|::=)))", text))


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    span: Span
    children: list[_Element] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces)

    def all(self, tag: str) -> list[_Element]:
        return [child for child in self.children if child.tag == tag]

    def text_of(self, tag: str) -> str:
        return "".join(child.text for child in self.all(tag)[:1])

    def required(self, tag: str) -> _Element:
        if not (found := self.all(tag)):
            raise fail("bad-automaton/missing", self.span, element=self.tag, part=tag)
        return found[0]

    def members(self, kind: str, tag: str) -> list[_Element]:
        """In version 8: the elements of one part of the definition."""
        parts = [part for part in self.all("structure") if part.attributes.get("type") == kind]
        return [member for part in parts for member in part.all(tag)]


def _parse(source: Source) -> _Element:
    """Entities can only be declared in a DOCTYPE, so refusing that refuses them all."""
    parser = expat.ParserCreate()
    unclosed = [_Element("", {}, source.span(0, 0))]

    def place(length: int) -> Span:
        line_start = source.line_starts[min(parser.CurrentLineNumber, len(source.line_starts)) - 1]
        start = min(line_start + parser.CurrentColumnNumber, len(source.text))
        return source.span(start, start + length)

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = _Element(tag, attributes, place(1 + len(tag)))
        unclosed[-1].children.append(element)
        unclosed.append(element)

    def refuse_doctype(*declared: object) -> None:
        raise fail("bad-automaton/doctype", place(1))

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: unclosed.pop()
    parser.CharacterDataHandler = lambda text: unclosed[-1].pieces.append(text)
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        parser.Parse(source.text, True)
    except expat.ExpatError as error:
        raise fail("bad-automaton/xml", place(1), reason=expat.ErrorString(error.code)) from None
    return unclosed[0].children[0]


def read_jflap(source: Source, findings: Findings) -> Automaton:
    root = _parse(source)
    while root.attributes.get("type") in _WRAPPERS:
        root = root.required("structure")
    kind = root.attributes.get("type") or root.text_of("type").strip()
    if root.tag != "structure" or not kind:
        raise fail("bad-automaton/not-jflap", root.span)
    reader = _Reader(source, findings)
    if kind == "fa":
        reader.read_version_7((root.all("automaton") or [root])[0])
    elif kind == "fsa":
        reader.read_version_8(root)
    else:
        what = JFLAP_TYPES.get(kind, f"`{kind[:40]}`")
        raise fail("bad-automaton/other-type", (root.all("type") or [root])[0].span, what=what)
    if not reader.built.starts:
        raise fail("bad-automaton/no-initial", root.span)
    automaton = reader.built.finish()
    return automaton._replace(alphabet=tuple(sorted(automaton.alphabet)))


class _Reader:
    def __init__(self, source: Source, findings: Findings) -> None:
        self.built = AutomatonBuilder(source)
        self._findings = findings
        self._numbers: dict[str, int] = {}
        self._warned: set[str] = set()

    def read_version_7(self, automaton: _Element) -> None:
        for state in automaton.all("state"):
            if "id" not in state.attributes:
                raise fail("bad-automaton/missing", state.span, element="state", part="id")
            number = self._add(state, state.attributes["id"], state.attributes.get("name", ""))
            if state.all("initial"):
                self.built.starts.add(number)
            if state.all("final"):
                self.built.finals.add(number)
        for transition in automaton.all("transition"):
            ends = [self._number(transition.required(end)) for end in ("from", "to")]
            self._connect(transition, "read", *ends)

    def read_version_8(self, automaton: _Element) -> None:
        def number(state: _Element) -> int:
            return self._number(state.required("id"))

        listed = automaton.members("state_set", "state")
        # The file has them in no order. Sorting by length first sorts the ids as numbers.
        for state in sorted(listed, key=lambda each: (len(key := each.text_of("id")), key)):
            self._add(state, state.required("id").text, state.text_of("name"))
        self.built.starts.update(map(number, automaton.members("start_state", "state")))
        self.built.finals.update(map(number, automaton.members("final_states", "state")))
        for transition in automaton.members("transition_set", "fsa_trans"):
            ends = [number(transition.required(end)) for end in ("from", "to")]
            self._connect(transition, "input", *ends)
        declared = (symbol.text for symbol in automaton.members("input_alph", "symbol"))
        self.built.add_symbols(s for s in declared if len(s) == 1 and s not in (*EPSILONS, *", "))

    def _add(self, state: _Element, key: str, name: str) -> int:
        key = key.strip()
        if key in self._numbers:
            first = self.built.states[self._numbers[key]].span
            raise fail("bad-automaton/twice", state.span, name=key[:40], related=first)
        added = State(name.strip() or f"q{key}", state.span, state.text_of("label").strip())
        self._numbers[key] = self.built.add_state(added)
        return self._numbers[key]

    def _number(self, reference: _Element) -> int:
        if (key := reference.text.strip()) not in self._numbers:
            raise fail("bad-automaton/unknown-id", reference.span, name=key[:40])
        return self._numbers[key]

    def _connect(self, transition: _Element, tag: str, source: int, target: int) -> None:
        span = (transition.all(tag) or [transition])[0].span
        label = transition.text_of(tag)
        choices = [part.strip() for part in label.split(",")]
        if len(choices) > 1 and all(choices):
            self._warn("doubtful-automaton/commas", span, label)
        else:
            choices = [label]
        for choice in choices:
            if choice in EPSILONS:
                self._warn("doubtful-automaton/epsilon", span, choice)
                choice = EPSILON
            # JFLAP 7 reads `[0-9]` as any one of these characters.
            ends = re.fullmatch(r"\[(.)-(.)\]", choice)
            for word in (ends and character_range(ends[1], ends[2])) or [choice]:
                self.built.add_transition(source, word, target, span)

    def _warn(self, key: str, span: Span, label: str) -> None:
        """Once is enough: whoever writes one such label writes them all so."""
        if key not in self._warned:
            self._warned.add(key)
            self._findings.add(diagnose(key, span, found=label[:40]))
