"""`lexgen import`."""

from __future__ import annotations

import click

from lexgen.cli import options
from lexgen.cli.checking import reading_library_file
from lexgen.cli.specs import build_spec


@click.command("import")
@click.argument("path", metavar="FILE")
@options.output
@options.max_states()
@options.encoding
def import_lexer(path: str, output: str | None, max_states: int, encoding: str | None) -> None:
    """Convert another tool's lexer into a spec.

    FILE is a flex file, a lexer for PLY or SLY (FILE.py), or a grammar for Lark (FILE.lark).
    Reading a FILE.py runs it.
    """
    from lexgen.analysis.warnings import find_warnings
    from lexgen.cli.console import deliver, show
    from lexgen.diagnostics import fail
    from lexgen.engines import ENGINES
    from lexgen.files import read_source
    from lexgen.importers.libraries import is_library_file
    from lexgen.readers.other_tools import is_flex, refuse_other_tools

    if is_library_file(path):
        from lexgen.importers.libraries.importing import import_file

        with reading_library_file(path, encoding):
            source, losses = import_file(path, encoding)
        show(dict.fromkeys(losses))
    elif not is_flex((source := read_source(path, encoding)).text):
        refuse_other_tools(source)
        raise fail("flex-syntax/not-flex", source.span(0, 0))
    tagged = build_spec(source, ENGINES[0], max_states).tagged
    show(find_warnings(tagged))
    deliver(tagged.spec.source.text, output, [path])
