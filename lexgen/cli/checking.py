"""`lexgen check`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import click

from lexgen.cli import options
from lexgen.cli.specs import build_spec


@click.command()
@options.spec_argument
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
@options.output_format("text", "json")
@click.option("--overlaps", is_flag=True, help="List the rules that match the same text.")
@click.option("--gaps", is_flag=True, help="Show input that no rule matches.")
@click.option("--backing-up", is_flag=True, help="Show where the scanner backs up.")
@options.engine()
@options.max_states()
@options.encoding
def check(
    spec_path: str,
    strict: bool,
    form: str,
    engine: str,
    max_states: int,
    encoding: str | None,
    **notes: bool,
) -> None:
    """Show all that is wrong with SPEC, and run its %test lines on both back ends.

    SPEC may also be a lexer for PLY or SLY (FILE.py), or a grammar for Lark (FILE.lark).
    Reading a FILE.py runs it.
    """
    from lexgen.analysis.back_ends import check_scanner
    from lexgen.analysis.warnings import find_warnings
    from lexgen.cli.console import show_findings
    from lexgen.diagnostics import Diagnostic, SpecError
    from lexgen.files import read_source
    from lexgen.importers.libraries import is_library_file

    found: list[Diagnostic] = []
    test_count = 0
    try:
        if is_library_file(spec_path):
            from lexgen.importers.libraries.checking import check_file

            if any(notes.values()):
                raise click.UsageError(
                    "--overlaps, --gaps and --backing-up need a spec: make one with `lexgen import`"
                )
            with reading_library_file(spec_path, encoding):
                found += check_file(spec_path, encoding, max_states)
        else:
            build = build_spec(read_source(spec_path, encoding), engine, max_states)
            found += find_warnings(build.tagged, [name for name, wanted in notes.items() if wanted])
            found += check_scanner(build.tagged, build.source)
            test_count = len(build.tagged.spec.tests)
    except SpecError as error:
        found += error.diagnostics
    raise SystemExit(show_findings(spec_path, found, test_count, strict, form))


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
