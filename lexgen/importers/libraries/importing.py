"""Writing a lexer for PLY, SLY or Lark as a spec with `%option first_match`."""

from __future__ import annotations

import os
import re
import textwrap
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from lexgen.diagnostics import Diagnostic, Source, Span, SpecError, diagnose
from lexgen.diagnostics.diagnostic import in_order
from lexgen.diagnostics.findings import Findings
from lexgen.diagnostics.messages import dropins as wording
from lexgen.diagnostics.render import printable
from lexgen.importers.libraries.actions import PlainActions, always_raises, plain_actions
from lexgen.importers.libraries.checking import compare, obstacles_in, shown
from lexgen.importers.libraries.first_values import SetUp
from lexgen.importers.libraries.losses import Losses
from lexgen.importers.libraries.model import Lexer, Rule, State, find_span
from lexgen.importers.libraries.project import is_library
from lexgen.importers.libraries.python_source import Helpers
from lexgen.importers.libraries.reading import lexers_of
from lexgen.importers.libraries.regex_text import pattern_text, string_literal
from lexgen.limits import Budget, OverBudget
from lexgen.readers.spec import read_statements
from lexgen.rules.checker import check_spec

_SPELLING = {"foreign-pattern", "long-escape", "look-alike", "nonstandard-regex"}
_Line = tuple[str, Span | None]  # With its place in the lexer's file.


def import_file(path: str, encoding: str | None) -> tuple[Source, list[Diagnostic]]:
    """The spec of the file's first lexer, and a warning for each thing that it lacks."""
    with lexers_of(path, encoding) as (lexer, *others):
        set_up = SetUp(lexer)
        set_up.complete(Helpers(lexer, set_up).reach(lexer.functions).read)
        writer = _SpecWriter(lexer, set_up)
        lines = list(writer.lines(os.path.basename(path)))
        losses = [*writer.losses, *_lost_context(lexer, writer.obstacles)]
        if lexer.library != "Lark":
            losses += Losses(lexer, set_up)
            if all(each.severity == "note" for each in losses):
                losses += _faults(writer.code, lexer.span)
    for other in others:
        losses.append(diagnose("not-imported/class", other.span, subject=other.span.text))
    source = lexer.span.source
    lines[1:1] = [(f"%allow {code}", None) for code in _own_spellings(_spec(lines, source), source)]
    return _spec(lines, source), in_order(losses)


def _spec(lines: list[_Line], original: Source) -> Source:
    origins = {number: span for number, (_, span) in enumerate(lines, 1) if span}
    text = "".join(f"{line}\n" for line, _ in lines)
    return Source(f"{original.name} (as a spec)", text, origins)


def _own_spellings(spec: Source, original: Source) -> list[str]:
    """The codes of warnings to allow: those about spellings that the importer itself chose."""
    findings = Findings()
    with suppress(SpecError):  # Building it will show the errors.
        found = check_spec(spec, read_statements(spec, findings), findings).warnings
        ranges = [each.message.split("`")[1] for each in found if each.code == "mixed-range"]
        is_theirs = any(each in original.text for each in ranges)
        codes = _SPELLING if is_theirs else {*_SPELLING, "mixed-range"}
        return sorted(codes & {each.code for each in found})
    return []


def _faults(code: str, place: Span) -> list[Diagnostic]:
    """A warning if the spec's Python does not even load."""
    names: dict[str, Any] = {"__name__": "builtins", "LexError": Exception}
    try:
        exec(compile(code, "<spec>", "exec", dont_inherit=True), names)
    except Exception as error:
        return [diagnose("not-imported/fails", place, problem=printable(repr(error)))]
    return []


def _is_name(text: str) -> bool:
    return bool(re.fullmatch(r"[A-Za-z_]\w*", text, re.ASCII))


def _word(kind: str) -> str:
    return kind if _is_name(kind) else string_literal(kind)


class _SpecWriter:
    def __init__(self, lexer: Lexer, set_up: SetUp) -> None:
        self.losses = lexer.losses
        self._lexer, self._set_up = lexer, set_up
        self._definition = lexer.project.definition
        self.code = ""
        self.obstacles = obstacles_in(lexer.states)
        self._is_sly = lexer.library == "SLY"
        states = lexer.states
        self._helpers = Helpers(lexer, set_up)
        self._modes = {
            state.owner.__name__ if state.owner and self._is_sly else repr(state.name): state.name
            for state in states
        }
        self._allowed: list[str] = []

    def lines(self, name: str) -> Iterator[_Line]:
        first, *others = self._lexer.states
        body = list(self._state(first))
        for state in others:
            inner = [(f"    {line}", span) for line, span in self._state(state)]
            body += [("", None), (f"%mode {state.name} {{", None), *inner, ("}", None)]
        header = [wording.SPEC_HEADER.format(name=printable(name), library=self._lexer.library)]
        header += ["%option first_match", r'%line_ends "\n"', *self._allowed]
        if any("call(" in line for line, _ in body):
            words = " ".join(_word(kind).replace(" ", r"\x20") for kind in self._lexer.types)
            wrapped = textwrap.wrap(words, 90, break_long_words=False, break_on_hyphens=False)
            header += [f"%tokens {line}" for line in wrapped]
        self.code = self._helpers.source("\n".join(line for line, _ in body))
        footer = ["", "%{", *self.code.split("\n"), "%}"] if self.code else []
        yield from ((line, None) for line in [*header, ""])
        yield from body
        yield from ((line, None) for line in footer)

    def _warn(self, key: str, function: Any) -> None:
        subject = getattr(function, "__name__", type(function).__name__)
        word = re.escape(subject)
        span = find_span(self._lexer.span.source, rf"\bdef ({word})\(", rf"\b({word})\b")
        self.losses.append(diagnose(f"not-imported/{key}", span, subject=subject))

    def _plain(self, function: Any, state: State) -> PlainActions | None:
        if self._is_sly:
            verbs = (getattr(state.owner, each) for each in ("begin", "push_state", "pop_state"))
            lexers = ["self"] if all(map(is_library, verbs)) else []
        else:
            held = self._lexer.names_for(self._lexer.live)
            lexers = [f"self{name}" for name in held if name.startswith(".")]
        plain = plain_actions(self._definition(function), self._modes, lexers)
        if plain and plain.value:  # Only a `call` has a lexer for helpers to use.
            trial = Helpers(self._lexer, self._set_up)
            trial.expression(plain.value, function)
            return None if trial.reach([]).needs_lexer else plain
        return plain

    def _state(self, state: State) -> Iterator[_Line]:
        width = min(max((len(rule.type) for rule in state.rules), default=0), 16)
        rules = self._needed(state)
        literals = [rule for rule in rules if rule.is_literal]
        for rule in rules:
            if reason := self.obstacles.get(rule):
                loss = diagnose("not-imported/rule", rule.span, subject=rule.name, reason=reason)
                self.losses.append(loss)
                yield wording.LEFT_OUT.format(name=printable(rule.name), reason=reason), rule.span
            elif rule.tree.parsed and rule not in literals:
                name = rule.type if _is_name(rule.type) else f"_{rule.type}"
                actions = self._actions(rule, state, name)
                pattern = pattern_text(rule.tree.expr, rule.tree.parsed)
                arrow = f" -> {', '.join(actions)}" if actions else ""
                yield f"{name:<{width}} = {pattern}{arrow}", rule.span
        if literals:
            listed = " ".join(string_literal(rule.type) for rule in literals)
            yield f"%literals {listed}", literals[0].span
        # Without such a rule, unmatched text is a LexError.
        recovers = state.on_error and not always_raises(self._definition(state.on_error))
        if recovers and (call := self._call(state.on_error, state, True)):
            name = "ERROR" if self._is_sly else "error"
            self._allowed = [f"%allow never-wins {name}"]  # The other rules may take all text.
            yield f"{name:<{width}} = /./s -> call({call})", None
        if state.on_end:
            self._warn("end", state.on_end)
        if len(self._lexer.states) > 1:  # The libraries let the input end in any state.
            yield f"{'end':<{width}} = <<EOF>> -> skip", None

    def _needed(self, state: State) -> list[Rule]:
        """The state's rules, less the inherited, literal and keyword rules that never win in it."""
        earlier = self._lexer.states[: self._lexer.states.index(state)]
        shared = {rule for other in earlier for rule in other.rules} - self.obstacles.keys()
        keywords = state.keyword_types
        spare = {r for r in state.rules if r in shared or r.is_literal or r.type in keywords}
        with suppress(OverBudget):
            losers = spare and spare - compare([state], self.obstacles, Budget()).winners
            return [rule for rule in state.rules if rule not in losers]
        return state.rules

    def _actions(self, rule: Rule, state: State, name: str) -> list[str]:
        kind = rule.type
        keywords = state.keywords.get(kind)
        if keywords and (self._is_sly or not rule.is_ignored):
            actions = [f"call({self._keywords(keywords, kind, state)})"]
        elif not rule.function:
            actions = ["skip"] if rule.is_ignored else []
        elif plain := self._plain(rule.function, state):
            kind = plain.type or kind
            actions = [f"{verb}({mode})" if mode else verb for verb, mode in plain.moves]
            if not plain.returns_token or kind in state.ignored_types:
                return [*actions, "skip"]
            if plain.value:
                actions.append(f"value({self._helpers.expression(plain.value, rule.function)})")
        else:
            call = self._call(rule.function, state)
            actions = [f"call({call})"] if call else []
        return actions if kind == name else [f"type({_word(kind)})", *actions]

    def _keywords(self, keywords: dict[tuple[str, bool], str], kind: str, state: State) -> str:
        exact = {text: new for (text, is_caseless), new in keywords.items() if not is_caseless}
        caseless = {text: new for (text, is_so), new in keywords.items() if is_so}
        then = {}
        for each in dict.fromkeys([kind, *keywords.values()]):
            if each in state.functions:
                then[each] = self._call(state.functions[each], state)
            elif each in state.ignored_types:
                then[each] = "lambda token, scanner: None"
        calls = ", ".join(f"{each!r}: {call}" for each, call in then.items() if call)
        arguments = [ascii(exact)]
        if caseless:
            arguments.append(f"caseless={caseless!a}")
        if calls:
            arguments.append(f"then={{{calls}}}")
        return f"with_keywords({', '.join(arguments)})"

    def _call(self, function: Any, state: State, is_error: bool = False) -> str | None:
        if not (arguments := self._helpers.rule(function)):
            self._warn("name", function)
            return None
        if state.ignored_types and not is_error:
            arguments.append(f"ignored={sorted(state.ignored_types)}")
        if is_error:
            arguments.append("is_error=True")
        return f"library_rule({', '.join(arguments)})"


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
