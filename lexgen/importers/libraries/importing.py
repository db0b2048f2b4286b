"""Writing a lexer for PLY, SLY or Lark as a spec with `%option first_match`."""

from __future__ import annotations

import os
import re
import textwrap
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from lexgen.diagnostics import Diagnostic, Source, Span, diagnose
from lexgen.diagnostics.messages import dropins as wording
from lexgen.diagnostics.render import printable
from lexgen.importers.libraries.actions import always_raises, not_offered, plain_actions
from lexgen.importers.libraries.checking import compare, obstacles_in, shown
from lexgen.importers.libraries.model import Lexer, Rule, State, find_span
from lexgen.importers.libraries.python_source import Helpers, definition_of
from lexgen.importers.libraries.reading import lexers_of
from lexgen.importers.libraries.regex_text import pattern_text, string_literal
from lexgen.limits import Budget, OverBudget

_Line = tuple[str, Span | None]  # With its place in the lexer's file.


def import_file(path: str, encoding: str | None) -> tuple[Source, list[Diagnostic]]:
    """The spec of the file's first lexer, and a warning for each thing that it lacks."""
    with lexers_of(path, encoding) as (lexer, *others):
        writer = _SpecWriter(lexer)
        lines = list(writer.lines(os.path.basename(path)))
        losses = [*writer.losses, *_lost_context(lexer, writer.obstacles)]
    for other in others:
        losses.append(diagnose("not-imported/class", other.span, subject=other.span.text))
    origins = {number: span for number, (_, span) in enumerate(lines, 1) if span}
    text = "".join(f"{line}\n" for line, _ in lines)
    return Source(f"{lexer.span.source.name} (as a spec)", text, origins), losses


def _is_name(text: str) -> bool:
    return bool(re.fullmatch(r"[A-Za-z_]\w*", text, re.ASCII))


def _word(kind: str) -> str:
    return kind if _is_name(kind) else string_literal(kind)


class _SpecWriter:
    def __init__(self, lexer: Lexer) -> None:
        self.losses: list[Diagnostic] = []
        self._lexer = lexer
        self._source = lexer.span.source
        self.obstacles = obstacles_in(lexer.states)
        self._is_sly = lexer.library == "SLY"
        states = lexer.states
        self._helpers = Helpers({s.owner: s.name * self._is_sly for s in states if s.owner})
        self._modes = {
            state.owner.__name__ if state.owner and self._is_sly else repr(state.name): state.name
            for state in states
        }
        self._has_calls = False
        self._allowed: list[str] = []

    def lines(self, name: str) -> Iterator[_Line]:
        first, *others = self._lexer.states
        body = list(self._state(first))
        for state in others:
            inner = [(f"    {line}", span) for line, span in self._state(state)]
            body += [("", None), (f"%mode {state.name} {{", None), *inner, ("}", None)]
        header = [wording.SPEC_HEADER.format(name=printable(name), library=self._lexer.library)]
        header += ["%option first_match", r'%line_ends "\n"', *self._allowed]
        if self._has_calls:
            words = " ".join(_word(kind).replace(" ", r"\x20") for kind in self._lexer.types)
            wrapped = textwrap.wrap(words, 90, break_long_words=False, break_on_hyphens=False)
            header += [f"%tokens {line}" for line in wrapped]
        code = self._helpers.text()
        footer = ["", "%{", *code.split("\n"), "%}"] if code else []
        yield from ((line, None) for line in [*header, ""])
        yield from body
        yield from ((line, None) for line in footer)
        for key, names in [("name", self._helpers.missing), ("member", self._helpers.unset)]:
            for each in names:
                self._warn(key, each)

    def _warn(self, key: str, subject: str, **details: Any) -> None:
        span = find_span(self._source, rf"\bdef ({subject})\(", rf"\b({re.escape(subject)})\b")
        self.losses.append(diagnose(f"not-imported/{key}", span, subject=subject, **details))

    def _state(self, state: State) -> Iterator[_Line]:
        width = min(max((len(rule.type) for rule in state.rules), default=0), 16)
        rules = self._needed(state)
        literals = [rule for rule in rules if rule.name == repr(rule.type)]
        for rule in rules:
            if reason := self.obstacles.get(rule):
                loss = diagnose("not-imported/rule", rule.span, subject=rule.name, reason=reason)
                self.losses.append(loss)
                yield wording.LEFT_OUT.format(name=printable(rule.name), reason=reason), rule.span
            elif rule.tree.parsed and rule not in literals:
                name = rule.type if _is_name(rule.type) else f"_{rule.type}"
                actions = self._actions(rule, state, name)
                pattern = pattern_text(rule.tree.expr, rule.tree.parsed)
                arrow = f" -> {', '.join(actions)}" * bool(actions)
                yield f"{name:<{width}} = {pattern}{arrow}", rule.span
        if literals:
            listed = " ".join(string_literal(rule.type) for rule in literals)
            yield f"%literals {listed}", literals[0].span
        # Without such a rule, unmatched text is a LexError.
        node = definition_of(state.on_error)
        if node and not always_raises(node) and (call := self._call(state.on_error, state, True)):
            name = "ERROR" if self._is_sly else "error"
            self._allowed = [f"%allow never-wins {name}"]  # The other rules may take all text.
            yield f"{name:<{width}} = /./s -> call({call})", None
        if state.on_end:
            self._warn("end", state.on_end.__name__)
        if len(self._lexer.states) > 1:  # The libraries let the input end in any state.
            yield f"{'end':<{width}} = <<EOF>> -> skip", None

    def _needed(self, state: State) -> list[Rule]:
        """Without the rules that never win here, but get their tokens in some other way."""
        earlier = self._lexer.states[: self._lexer.states.index(state)]
        shared = {rule for other in earlier for rule in other.rules} - self.obstacles.keys()
        spare = {r for r in state.rules if r in shared or r.type in state.keyword_types}
        with suppress(OverBudget):
            losers = spare and spare - compare([state], self.obstacles, Budget()).winners
            return [rule for rule in state.rules if rule not in losers]
        return state.rules

    def _actions(self, rule: Rule, state: State, name: str) -> list[str]:
        node, kind = definition_of(rule.function), rule.type
        keywords = state.keywords.get(kind)
        if keywords and (self._is_sly or not rule.is_ignored):
            actions = [f"call({self._keywords(keywords, kind, state)})"]
        elif not rule.function:
            actions = ["skip"] * rule.is_ignored
        elif node and (plain := plain_actions(node, self._modes)):
            kind = plain.type or kind
            actions = [f"{verb}({mode})" if mode else verb for verb, mode in plain.moves]
            if not plain.returns_token or kind in state.ignored_types:
                return [*actions, "skip"]
            if plain.value:
                actions.append(f"value({self._helpers.expression(plain.value, rule.function)})")
        else:
            call = self._call(rule.function, state)
            actions = [f"call({call})"] if call else []
        return [f"type({_word(kind)})"] * (kind != name) + actions

    def _keywords(self, keywords: dict[tuple[str, bool], str], kind: str, state: State) -> str:
        self._has_calls = True
        exact = {text: new for (text, is_caseless), new in keywords.items() if not is_caseless}
        caseless = {text.lower(): new for (text, is_so), new in keywords.items() if is_so}
        then = {}
        for each in dict.fromkeys([kind, *keywords.values()]):
            if each in state.functions:
                then[each] = self._call(state.functions[each], state)
            elif each in state.ignored_types:
                then[each] = "lambda token, scanner: None"
        calls = ", ".join(f"{each!r}: {call}" for each, call in then.items() if call)
        arguments = [ascii(exact), *[f"caseless={caseless!a}"] * bool(caseless)]
        arguments += [f"then={{{calls}}}"] * bool(calls)
        return f"{self._helpers.shipped('with_keywords')}({', '.join(arguments)})"

    def _call(self, function: Any, state: State, is_error: bool = False) -> str | None:
        node, copy = definition_of(function), self._helpers.function(function, state.owner)
        if not (node and copy):
            self._warn("name", function.__name__)
            return None
        self._has_calls = True
        for name in not_offered(node, is_error):
            self._warn("attribute", node.name, name=name)
        arguments = [copy]
        if state.owner:
            arguments.append(self._helpers.owner(state.owner))
        if state.ignored_types and not is_error:
            arguments.append(f"ignored={sorted(state.ignored_types)}")
        arguments += ["is_error=True"] * is_error
        return f"{self._helpers.shipped('library_rule')}({', '.join(arguments)})"


def _lost_context(lexer: Lexer, obstacles: dict[Rule, str]) -> Iterator[Diagnostic]:
    """The terminals of a Lark grammar that only the parser's state keeps apart."""
    if not lexer.parser_states:
        return
    with suppress(OverBudget):
        basic = compare(lexer.states, obstacles, Budget())
        keywords = lexer.states[0].keyword_types
        sets = [{rule.type for rule in state.rules} for state in lexer.parser_states]
        clashes = [(rule, example) for (_, rule), example in basic.differences.items()]
        for rule, example in dict([*clashes, *basic.matched.items()][::-1]).items():
            winner = example.winner
            is_apart = any(rule.type in each and winner.type not in each for each in sets)
            if is_apart and rule.type not in keywords:
                yield diagnose(
                    "not-imported/context",
                    rule.span,
                    subject=rule.name,
                    winner=winner.name,
                    example=shown(example),
                )
