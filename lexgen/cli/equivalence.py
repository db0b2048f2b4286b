"""`lexgen equiv`."""

from __future__ import annotations

import json
import os
from typing import TYPE_CHECKING, Any

import click

from lexgen.cli import options
from lexgen.cli.languages import DASH_HINT

if TYPE_CHECKING:
    from lexgen.diagnostics import Source
    from lexgen.grading.settings import Settings
    from lexgen.grading.verdicts import Result
    from lexgen.readers.kinds import Kind


@click.command(epilog=DASH_HINT)
@click.argument("first", metavar="A")
@click.argument("second", metavar="B")
@options.output_format("text", "json")
@options.compare
@options.syntax
@options.engine()
@options.max_states()
@options.encoding
def equiv(first: str, second: str, form: str, **settings: Any) -> None:
    """Tell whether A and B match the same texts, or give the same tokens.

    Each is a regex, or a file as for `grade`, whose name must have a dot or a slash. The exit
    status is 0 if they do. If not, it is 1, and a shortest text shows the difference.
    """
    from lexgen.cli.console import deliver
    from lexgen.diagnostics import SpecError
    from lexgen.diagnostics.render import printable
    from lexgen.grading.settings import Settings
    from lexgen.grading.verdicts import result_of_error

    try:
        result = _compare(first, second, Settings(**settings))
    except SpecError as error:
        if form == "text":
            raise
        result = result_of_error(error)
    if form == "json":
        deliver(json.dumps(result.columns()) + "\n", None)
    else:
        word = "equivalent" if result.verdict == "same" else result.verdict
        deliver(f"{word}: {printable(result.reason)}\n", None)
    raise SystemExit(0 if result.verdict == "same" else 1)


def _read(name: str, argument: str, settings: Settings) -> tuple[Source, Kind | None]:
    """The kind is None for a regex that is not in a file."""
    from lexgen.cli.console import show
    from lexgen.cli.subjects import regex_source
    from lexgen.diagnostics import diagnose
    from lexgen.files import read_source
    from lexgen.readers.kinds import kind_of

    # A file `ab` is likely a coincidence.
    if os.path.isfile(argument) and any(sign in argument for sign in (".", "/", os.sep)):
        source = read_source(argument, settings.encoding)
        return source, kind_of(source)
    source = regex_source(name, argument, settings.syntax)
    if argument.lower().endswith((".jff", ".jflap", ".csv", ".tsv", ".regex", ".grammar")):
        show([diagnose("foreign-pattern/no-such-file", source.span(), found=source.text)])
    return source, None


def _compare(first: str, second: str, settings: Settings) -> Result:
    from lexgen.cli.console import show, watched_budget
    from lexgen.grading.reference import Reference

    given = _read("<A>", first, settings), _read("<B>", second, settings)
    reference = Reference(*given[0], settings)
    with watched_budget(settings.max_states) as budget:
        result, warnings = reference.compare(*given[1], ("A", "B"), budget)
    show(dict.fromkeys(reference.warnings + warnings))
    return result
