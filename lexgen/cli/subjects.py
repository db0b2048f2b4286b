"""What `explain` and `compare` work on: a regex, a grammar or a spec, behind one face."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from typing import Any, NamedTuple

import click

from lexgen.cli.console import show
from lexgen.diagnostics import Source, diagnose
from lexgen.engines.method import Method
from lexgen.explain.automata import Describer, SpecDescriber
from lexgen.files import argument_text, read_source
from lexgen.limits import Budget
from lexgen.machine.combined import Machine, build_machine
from lexgen.machine.language import Language, build_language
from lexgen.pipeline import building, building_language, read_any_spec, read_language


class Subject(NamedTuple):
    title: str
    build: Callable[..., Machine | Language]  # Given a method, a budget and perhaps a log.
    guard: Callable[[Method], AbstractContextManager[None]]
    describer: Callable[[Any, Budget], Describer]


def regex_source(name: str, argument: str, syntax: str) -> Source:
    source = Source(name, argument_text(argument))
    if syntax == "python" and (sign := re.search("[ε∅]", source.text)):
        place, hint = source.span(*sign.span()), "for its usual meaning, add `--syntax textbook`"
        show([diagnose("foreign-pattern", place, found=sign[0], meaning="a letter", hint=hint)])
    return source


def read_subject(
    regex: str | None, spec: str | None, grammar: str | None, syntax: str, encoding: str | None
) -> Subject:
    if [regex, spec, grammar].count(None) != 2:
        raise click.UsageError("give one of REGEX, --spec FILE and --grammar FILE")
    if spec is not None:
        checked = read_any_spec(read_source(spec, encoding))
        build, guard = partial(build_machine, checked), partial(building, checked)
        return Subject(os.path.basename(checked.source.name), build, guard, SpecDescriber)
    if grammar is not None:
        source, syntax = read_source(grammar, encoding), "grammar"
        title = os.path.basename(source.name)
    else:
        source = regex_source("<regex>", regex or "", syntax)
        title = source.text
    given = read_language(source, syntax)
    return Subject(
        title,
        partial(build_language, given),
        partial(building_language, source, given),
        lambda built, budget: Describer(built.alphabet, budget, textbook=syntax == "textbook"),
    )
