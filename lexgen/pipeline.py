"""The stages in order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from traceback import clear_frames
from typing import NamedTuple

from lexgen.diagnostics import Findings, Source, Span, SpecError, fail
from lexgen.engines.language import Language, build_language
from lexgen.engines.method import Method
from lexgen.limits import MAX_NESTING, Budget, OverBudget
from lexgen.readers.includes import FileReader, read_included
from lexgen.readers.other_tools import is_flex, refuse_other_tools
from lexgen.readers.spec import read_statements
from lexgen.regex.expr import Expr
from lexgen.regex.grammar import Grammar
from lexgen.regex.unicode_versions import Unicode
from lexgen.rules.checker import check_spec
from lexgen.rules.model import Spec
from lexgen.tables.build import build_tables
from lexgen.tables.limit_errors import limit_error, spec_limit_error
from lexgen.tables.model import Tables
from lexgen.tables.tagged_dfa import TaggedDfa, build_tagged_dfa
from lexgen.targets import ADAPTER_NAMES
from lexgen.targets.helpers import undefined_names
from lexgen.targets.module import PUBLIC_NAMES, ModuleForm, emit_module


class Build(NamedTuple):
    tagged: TaggedDfa
    tables: Tables
    source: str

    def sizes(self) -> dict[str, int]:
        return {
            "rules": len(self.tagged.spec.rules),
            "modes": len(self.tagged.spec.modes),
            "character classes": len(self.tables["classes"]),
            "states before minimising": self.tagged.raw.size,
            "states": self.tagged.dfa.size,
            "bytes of source": len(self.source.encode()),
        }


def build_scanner(
    source: Source,
    method: Method,
    budget: Budget,
    form: ModuleForm | None = None,
    given_names: Iterable[str] = (),
) -> Build:
    form = form or ModuleForm()
    spec = read_any_spec(source, unicode=form.unicode)
    spec.given_names = frozenset(given_names)
    with building(spec, method):
        tagged = build_tagged_dfa(spec, method, budget)
        tables = build_tables(tagged, budget)
        module = emit_module(tagged, tables, form)
        spec.warnings += undefined_names(spec, PUBLIC_NAMES + ADAPTER_NAMES)
    return Build(tagged, tables, module)


def read_any_spec(
    source: Source, read_file: FileReader = read_included, unicode: Unicode | None = None
) -> Spec:
    """A spec in lexgen's language, or in flex's."""
    with stage(source.span(0, 0)):
        findings = Findings()
        if not is_flex(source.text):
            try:
                statements = read_statements(source, findings)
                return check_spec(source, statements, findings, read_file, unicode)
            except SpecError:
                refuse_other_tools(source)
                raise
        refuse_other_tools(source)  # A file for JFlex can pass for a valid one for flex.
        from lexgen.importers.flex.importer import translate_flex

        translated, default_rule = translate_flex(source, findings)
        statements = read_statements(translated, findings)
        spec = check_spec(translated, statements, findings, read_file, unicode)
        spec.default_rule = default_rule
        return spec


def read_language(source: Source, syntax: str, findings: Findings | None = None) -> Expr | Grammar:
    """`syntax` is python, textbook or grammar. Warnings go to `findings`."""
    # A spec needs neither reader, and importing them compiles many large regexes.
    from lexgen.readers.grammar import read_grammar
    from lexgen.rules.lone_regex import read_lone_regex

    with stage(source.span(0, 0)):
        if syntax == "grammar":
            return read_grammar(source, findings)
        return read_lone_regex(source, syntax, findings)


def build_minimal(
    source: Source, syntax: str, method: Method, budget: Budget, findings: Findings | None = None
) -> Language:
    given = read_language(source, syntax, findings)
    with building_language(source, given, method):
        return build_language(given, method, budget)


@contextmanager
def building(spec: Spec, method: Method) -> Iterator[None]:
    """Within this, going over the budget is a SpecError that points at the rule to blame."""
    with stage(spec.source.span(0, 0)):
        try:
            yield
        except OverBudget as error:
            clear_frames(error.__traceback__)  # They keep the half-built automaton alive.
            raise spec_limit_error(error, spec, method) from None


@contextmanager
def building_language(source: Source, given: Expr | Grammar, method: Method) -> Iterator[None]:
    with stage(source.span()):
        try:
            yield
        except OverBudget as error:
            clear_frames(error.__traceback__)
            raise limit_error(
                error,
                "this grammar" if isinstance(given, Grammar) else "this regex",
                source.span(),
                method,
                lambda *how: build_language(given, *how),
            ) from None


@contextmanager
def stage(place: Span) -> Iterator[None]:
    """Within this, running out of stack or memory is a SpecError."""
    try:
        yield
    except RecursionError:
        # The nesting limit leaves room, unless the caller's own stack is deep already.
        raise fail("too-deep", place, limit=MAX_NESTING) from None
    except MemoryError as error:
        clear_frames(error.__traceback__)
        raise fail("out-of-memory", place) from None
