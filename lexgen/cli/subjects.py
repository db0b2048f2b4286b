"""What `explain`, `compare` and `report` work on, whatever its kind, with one interface."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import click

from lexgen.automata.given import as_grammar
from lexgen.cli.console import show, watched_budget
from lexgen.diagnostics import Diagnostic, Findings, Source, SpecError, diagnose, fail
from lexgen.diagnostics.diagnostic import in_order
from lexgen.engines import ENGINES
from lexgen.engines.language import Language, build_language
from lexgen.engines.method import Method
from lexgen.explain import construction
from lexgen.explain.automata import Describer, SpecDescriber
from lexgen.explain.exercise import explain_automaton
from lexgen.explain.regex_writer import TEXTBOOK_SIGN
from lexgen.explain.sections import Document
from lexgen.files import argument_text, read_source
from lexgen.limits import Budget, OverBudget, explaining_work
from lexgen.pipeline import building, building_language, read_any_spec, read_language
from lexgen.readers.automaton import read_automaton
from lexgen.readers.automaton.model import Automaton
from lexgen.readers.jflap_file import is_xml
from lexgen.readers.kinds import jflap_kind, regex_in
from lexgen.rules.lone_regex import read_lone_regex
from lexgen.tables.tagged_dfa import TaggedDfa, build_tagged_dfa

_AUTOMATON_SUFFIXES = (".jff", ".jflap", ".dfa", ".nfa")
_SPEC_SUFFIXES = (".lex", ".l", ".ll", ".lpp", ".flex")


@dataclass
class Subject:
    title: str
    build: Callable[..., TaggedDfa | Language]  # Given a method, a budget and perhaps a log.
    guard: Callable[[Method], AbstractContextManager[None]]  # Turns OverBudget into a SpecError.
    describer: Callable[[Any, Budget], Describer]
    engine: str = ENGINES[0]  # The one that suits it best.
    files: list[str] = field(default_factory=list)
    warnings: list[Diagnostic] = field(default_factory=list)
    is_spec: bool = False
    automaton: Automaton | None = None
    is_textbook: bool = False  # The syntax in which regexes are shown.

    def explain(
        self,
        engine: str | None,
        minimiser: str | None,
        extras: construction.Extras,
        max_states: int,
    ) -> Document:
        method = Method.named(engine or self.engine, minimiser)
        with watched_budget(max_states, explaining_work(max_states)) as budget, self.guard(method):
            if self.automaton and not engine:
                return explain_automaton(
                    self.title, self.automaton, minimiser, extras, budget, textbook=self.is_textbook
                )
            log: list[object] = []
            built = self.build(method, budget, log)
            describer = self.describer(built, budget)
            return construction.explain(
                self.title, method, log, built.dfa, describer, extras, budget
            )


def names_spec(argument: str) -> bool:
    """Whether a REGEX argument is the name of a spec or flex file that exists."""
    return argument.lower().endswith(_SPEC_SUFFIXES) and os.path.isfile(argument)


def regex_source(name: str, argument: str, syntax: str) -> Source:
    """A regex from the command line. Its warnings are shown."""
    source = Source(name, argument_text(argument))
    if _looks_like_file(argument):
        show([diagnose("foreign-pattern/file-name", source.span(), found=source.text)])
    sign = TEXTBOOK_SIGN.search(source.text) if syntax == "python" else None
    if sign:
        show([diagnose("foreign-pattern/textbook", source.span(*sign.span()), found=sign[0])])
    show(_warnings(source, syntax, skip_at=sign.start() if sign else None))
    return source


def is_meant_as_file(argument: str) -> bool:
    """For an argument that may be a file or a regex. A mistyped path is no regex."""
    if argument == "-" or (os.path.exists(argument) and not os.path.isdir(argument)):
        return True
    suffixes = (*_SPEC_SUFFIXES, *_AUTOMATON_SUFFIXES, ".txt", ".csv", ".tsv", ".md")
    # A `\` is usual in a regex, so it counts only in a path that starts as those of Windows do.
    has_folder = "/" in argument or re.match(r"[A-Za-z]:\\|\.\.?\\", argument)
    is_path = has_folder and os.path.isdir(os.path.dirname(argument))
    has_suffix = argument.lower().endswith(suffixes)
    return bool(re.fullmatch(r"[\w ./\\:~-]{3,}", argument) and (is_path or has_suffix))


def _looks_like_file(argument: str) -> bool:
    if os.path.isfile(argument):
        return len(argument) > 3 or "." in argument  # A file `ab` is likely a coincidence.
    return bool(re.fullmatch(r"[\w./-]*\w\w\.(?:lex|l|txt)", argument))


def _warnings(source: Source, syntax: str, skip_at: int | None) -> list[Diagnostic]:
    findings = Findings()
    with suppress(SpecError):  # Building reads the source again, and reports its errors.
        read_lone_regex(source, syntax, findings)
        found = in_order(findings.diagnostics)
        return [each for each in found if each.span and each.span.start != skip_at]
    return []


def read_subject(
    regex: str | None,
    spec: str | None,
    grammar: str | None,
    automaton: str | None,
    syntax: str,
    encoding: str | None,
) -> Subject:
    """Its warnings are shown."""
    named = [each for each in (regex, spec, grammar, automaton) if each is not None]
    if len(named) != 1:
        raise click.UsageError(
            "give one of REGEX, --spec FILE, --grammar FILE and --automaton FILE"
        )
    path = named[0]
    if spec is not None or (regex and names_spec(regex)):
        subject = _spec_subject(read_source(path, encoding))
    elif grammar is not None:
        subject = language_subject(read_source(path, encoding), "grammar", syntax)
    elif regex is None or (regex.lower().endswith(_AUTOMATON_SUFFIXES) and os.path.isfile(regex)):
        subject = automaton_subject(read_source(path, encoding), syntax)
    else:
        return regex_subject(regex, syntax)
    show(subject.warnings)
    return replace(subject, files=[path, *subject.files])


def _spec_subject(source: Source) -> Subject:
    spec = read_any_spec(source)
    build, guard = partial(build_tagged_dfa, spec), partial(building, spec)
    title = os.path.basename(spec.source.name)
    return Subject(title, build, guard, SpecDescriber, files=spec.included_files, is_spec=True)


def regex_subject(argument: str, syntax: str) -> Subject:
    """A regex from the command line. Its warnings are shown."""
    subject = language_subject(regex_source("<regex>", argument, syntax), syntax, syntax)
    return replace(subject, warnings=[])


def language_subject(source: Source, syntax: str, shown_syntax: str) -> Subject:
    """`syntax` is python, textbook or grammar."""
    findings, is_grammar = Findings(), syntax == "grammar"
    if is_grammar and is_xml(source.text) and jflap_kind(source) != "grammar":
        return automaton_subject(source, shown_syntax)
    given = read_language(source, syntax, findings)
    return Subject(
        os.path.basename(source.name) if is_grammar else source.text,
        partial(build_language, given),
        partial(building_language, source, given),
        partial(_language_describer, shown_syntax),
        engine="items" if is_grammar else ENGINES[0],
        warnings=in_order(findings.diagnostics),
    )


def automaton_subject(source: Source, shown_syntax: str) -> Subject:
    """The engines take it as a grammar, whose nonterminals are its states.

    A JFLAP file is taken for what it holds.
    """
    kind = jflap_kind(source) if is_xml(source.text) else "automaton"
    if kind == "regex":
        return language_subject(regex_in(source), "textbook", shown_syntax)
    if kind == "grammar":
        return language_subject(source, kind, shown_syntax)
    findings = Findings()
    automaton = read_automaton(source, findings)

    @contextmanager
    def guard(method: Method) -> Iterator[None]:
        try:
            yield
        except OverBudget as error:
            place = automaton.states[automaton.starts[0]].span
            raise fail(f"{error.code}/automaton", place, limit=error.limit) from None

    return Subject(
        os.path.basename(source.name),
        lambda *how: build_language(as_grammar(automaton), *how),
        guard,
        partial(_language_describer, shown_syntax),
        engine="items",
        warnings=in_order(findings.diagnostics),
        automaton=automaton,
        is_textbook=shown_syntax == "textbook",
    )


def _language_describer(syntax: str, built: Language, budget: Budget) -> Describer:
    return Describer(built.alphabet, budget, textbook=syntax == "textbook")
