"""JFLAP's finite automata. From version 6 on, states and transitions are in an `<automaton>`."""

from __future__ import annotations

import re
from typing import Any

from lexgen.diagnostics import Findings, Source, Span, diagnose, fail
from lexgen.diagnostics.messages.automata import JFLAP_TYPES
from lexgen.readers.automaton.model import EPSILON, AutomatonBuilder, State
from lexgen.readers.automaton.signs import EPSILONS, is_epsilon
from lexgen.readers.jflap_file import Element, read_structure

_SURROGATES = range(0xD800, 0xE000)


def read_jflap(source: Source, findings: Findings) -> AutomatonBuilder:
    kind, root = read_structure(source)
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
    reader.built.alphabet = dict(sorted(reader.built.alphabet.items()))
    return reader.built


class _Reader:
    def __init__(self, source: Source, findings: Findings) -> None:
        self.built = AutomatonBuilder(source)
        self._findings = findings
        self._numbers: dict[str, int] = {}
        self._warned: set[str] = set()

    def read_version_7(self, automaton: Element) -> None:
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

    def read_version_8(self, automaton: Element) -> None:
        def number(state: Element) -> int:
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
        for symbol in automaton.members("input_alph", "symbol"):
            if len(symbol.text) == 1 and symbol.text not in (*EPSILONS, *", "):
                self.built.add_symbol(symbol.text, symbol.span)

    def _add(self, state: Element, key: str, name: str) -> int:
        key = key.strip()
        if key in self._numbers:
            first = self.built.states[self._numbers[key]].span
            raise fail("bad-automaton/twice", state.span, name=key[:40], related=first)
        added = State(name.strip() or f"q{key}", state.span, state.text_of("label").strip())
        self._numbers[key] = self.built.add_state(added)
        return self._numbers[key]

    def _number(self, reference: Element) -> int:
        if (key := reference.text.strip()) not in self._numbers:
            raise fail("bad-automaton/unknown-id", reference.span, name=key[:40])
        return self._numbers[key]

    def _connect(self, transition: Element, tag: str, source: int, target: int) -> None:
        span = (transition.all(tag) or [transition])[0].span
        label = transition.text_of(tag)
        # Version 8, whose labels are in `<input>`, has none of version 7's odd ranges.
        is_range = "[" in label if tag == "read" else re.fullmatch(r"\[.-.\]", label)
        for word in self._range(label, span) if is_range else self._words(label, span):
            self.built.add_transition(source, word, target, span)

    def _range(self, label: str, span: Span) -> list[str]:
        """JFLAP takes the first and third characters after the `[` for the ends, and no others."""
        data = label.partition("[")[2].encode("utf-16-be")  # Java counts in UTF-16.
        if len(data) < 6:
            self._warn("doubtful-automaton/bracket", span, label)
            return [label]
        first, last = int.from_bytes(data[:2], "big"), int.from_bytes(data[4:6], "big")
        symbols = [chr(point) for point in range(first, last + 1) if point not in _SURROGATES]
        if not symbols:
            self._warn("doubtful-automaton/empty-range", span, label)
        elif label != f"[{symbols[0]}-{symbols[-1]}]":
            self._warn("doubtful-automaton/range", span, label, first=symbols[0], last=symbols[-1])
        self.built.meant_symbols.update(symbols)
        return symbols

    def _words(self, label: str, span: Span) -> list[str]:
        words = [part.strip() for part in label.split(",")]
        if len(words) > 1 and all(words):
            self._warn("doubtful-automaton/commas", span, label)
        else:
            words = [label]
        for at, word in enumerate(words):
            # The labels `null` and `empty` may well be the words that they spell.
            if is_epsilon(word.strip()) and word not in ("null", "empty"):
                self._warn("doubtful-automaton/epsilon", span, word)
                words[at] = EPSILON
            elif word.strip() and word != word.strip():
                self._warn("doubtful-automaton/blank", span, word)
        return words

    def _warn(self, key: str, span: Span, label: str, **details: Any) -> None:
        """Once is enough: whoever writes one such label writes them all so."""
        if key not in self._warned:
            self._warned.add(key)
            self._findings.add(diagnose(key, span, found=label[:40], **details))
