"""Building the page of `lexgen report`, and with `--watch` building it again on every save."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import click

from lexgen.analysis.warnings import find_warnings
from lexgen.cli import subjects
from lexgen.cli.console import show
from lexgen.cli.specs import build_spec
from lexgen.diagnostics import Diagnostic, Source, Span, SpecError
from lexgen.diagnostics.render import counted, printable
from lexgen.engines import ENGINES
from lexgen.explain.construction import Extras
from lexgen.files import argument_text, read_source
from lexgen.limits import MAX_EXPLAINED_STATES, MAX_STATES
from lexgen.pipeline import read_any_spec
from lexgen.readers.includes import read_included
from lexgen.readers.kinds import kind_of, regex_in
from lexgen.regex.extended import LINE_ENDS
from lexgen.report.language_page import language_page
from lexgen.report.page import report_page
from lexgen.report.sample import Sample, read_sample
from lexgen.report.server import new_version, serving
from lexgen.report.watching import Watcher

_RULE = re.compile(r"\w+ += ")


class Request(NamedTuple):
    argument: str | None
    automaton: str | None
    grammar: str | None
    syntax: str
    input_path: str | None
    engine: str | None
    max_states: int | None
    encoding: str | None

    @property
    def path(self) -> str | None:
        """None for a bare regex."""
        if self.argument is None:
            return self.grammar if self.automaton is None else self.automaton
        return self.argument if subjects.is_meant_as_file(self.argument) else None

    def sample(self, line_ends: tuple[str, ...], *, is_bytes: bool = False) -> Sample | None:
        if self.input_path is None:
            return None
        return read_sample(self.input_path, self.encoding, line_ends, is_bytes=is_bytes)


def build_page(
    request: Request, will_read: Callable[[str], None], version: str = ""
) -> tuple[str, list[Diagnostic]]:
    """The page and its warnings. `will_read` hears of each file, even if the build then fails."""
    path, encoding = request.path, request.encoding
    for each in filter(None, [path, request.input_path]):
        will_read(each)
    if path is None:
        subject = subjects.regex_subject(request.argument or "", request.syntax)
    else:
        source = read_source(path, encoding, prefers_utf8=request.input_path is not None)
        kind = "automaton" if request.automaton else "grammar" if request.grammar else None
        kind = kind or ("spec" if _reads_as_spec(source, will_read) else kind_of(source))
        if kind in ("spec", "flex"):
            return _scanner_page(source, request, version)
        if kind == "automaton":
            subject = subjects.automaton_subject(source, request.syntax)
        elif kind == "grammar":
            subject = subjects.language_subject(source, "grammar", request.syntax)
        else:
            subject = subjects.language_subject(regex_in(source), request.syntax, request.syntax)
    max_states = request.max_states or MAX_EXPLAINED_STATES
    document = subject.explain(request.engine, None, Extras(), max_states)
    page, troubles = language_page(document, request.sample(LINE_ENDS), version)
    return page, subject.warnings + troubles


def _reads_as_spec(source: Source, will_read: Callable[[str], None]) -> bool:
    """Whether the text is a valid spec, empty, or one broken rule, whatever the file is named.

    `will_read` is told of each file that it includes.
    """

    def read_file(path: str, place: Span) -> Source:
        will_read(path)
        return read_included(path, place)

    with suppress(SpecError):
        read_any_spec(source, read_file)
        return True
    return not source.text.strip() or (
        kind_of(source) == "regex" and bool(_RULE.match(regex_in(source).text))
    )


def _scanner_page(source: Source, request: Request, version: str) -> tuple[str, list[Diagnostic]]:
    build = build_spec(source, request.engine or ENGINES[0], request.max_states or MAX_STATES)
    warnings = find_warnings(build.tagged)
    sample = request.sample(build.tagged.spec.line_ends, is_bytes=build.tables["bytes"])
    page, troubles = report_page(
        build.tagged, build.tables, build.sizes(), warnings, sample, version
    )
    return page, warnings + troubles


def serve(request: Request, port: int) -> None:
    """Until Ctrl-C."""
    path = request.path
    if path is None or not all(map(os.path.isfile, filter(None, [path, request.input_path]))):
        raise click.UsageError("--watch needs files that exist, not a regex or standard input")
    name = os.path.basename(argument_text(path))
    with serving(name, port) as server:
        news = f"Serving {printable(name)} at {server.url} until Ctrl-C"
        while True:
            watcher, version = Watcher(), new_version()
            try:
                page, messages = build_page(request, watcher.add, version)
            except SpecError as error:
                page, messages = "", list(error.diagnostics)
            server.publish(messages, page, version)
            show(messages)
            errors = sum(each.severity == "error" for each in messages)
            status = counted(errors, "error") if errors else "rebuilt"
            click.echo(news or f"{time.strftime('%H:%M:%S')} {printable(name)}: {status}")
            news = ""
            watcher.wait_for_save()
