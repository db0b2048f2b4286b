"""`lexgen check`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from lexgen.cli import options
from lexgen.cli.specs import build_spec

if TYPE_CHECKING:
    from lexgen.diagnostics import Diagnostic


@click.command()
@options.paths_argument("spec_paths", "SPEC")
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
@options.output_format("text", "json")
@click.option("--overlaps", is_flag=True, help="List the rules that match the same text.")
@click.option("--gaps", is_flag=True, help="Show input that no rule matches.")
@click.option("--backing-up", is_flag=True, help="Show where the scanner backs up.")
@options.engine()
@options.max_states()
@options.encoding
def check(spec_paths: list[str], strict: bool, form: str, **settings: Any) -> None:
    """Show all that is wrong with each SPEC, and run its %test lines on both back ends.

    A SPEC may also be a lexer for PLY or SLY (FILE.py), or a grammar for Lark (FILE.lark).
    Reading a FILE.py runs it.
    """
    from lexgen.cli.console import show_findings
    from lexgen.importers.libraries import is_library_file

    notes = [name for name in ("overlaps", "gaps", "backing_up") if settings.pop(name)]
    if notes and any(map(is_library_file, spec_paths)):
        raise click.UsageError(
            "--overlaps, --gaps and --backing-up need a spec: make one with `lexgen import`"
        )
    if spec_paths.count("-") > 1:
        raise click.UsageError("only one SPEC can be standard input")
    statuses = [
        show_findings(path, *_findings(path, notes, **settings), strict, form)
        for path in spec_paths
    ]
    raise SystemExit(max(statuses))


def _findings(
    path: str, notes: list[str], engine: str, max_states: int, encoding: str | None
) -> tuple[list[Diagnostic], int]:
    """The messages about one spec, and the number of its tests."""
    from lexgen.analysis.back_ends import check_scanner
    from lexgen.analysis.warnings import find_warnings
    from lexgen.diagnostics import SpecError
    from lexgen.files import read_source
    from lexgen.importers.libraries import is_library_file

    found: list[Diagnostic] = []
    try:
        if is_library_file(path):
            from lexgen.importers.libraries.checking import check_file

            with reading_library_file(path, encoding):
                return list(check_file(path, encoding, max_states)), 0
        build = build_spec(read_source(path, encoding), engine, max_states)
        found += find_warnings(build.tagged, notes)
        found += check_scanner(build.tagged, build.source)
    except SpecError as error:
        return [*found, *error.diagnostics], 0
    return found, len(build.tagged.spec.tests)


@contextmanager
def reading_library_file(path: str, encoding: str | None) -> Iterator[None]:
    """If a FILE.py or FILE.lark fails because it is another tool's, the error says so."""
    from lexgen.diagnostics import SpecError
    from lexgen.files import read_source
    from lexgen.readers.other_tools import refuse_other_tools

    try:
        yield
    except SpecError:
        refuse_other_tools(read_source(path, encoding), expected=("ply", "lark"))
        raise
