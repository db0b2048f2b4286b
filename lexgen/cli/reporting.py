"""`lexgen report`: the page of a spec, automaton, grammar or regex, written once or served."""

from __future__ import annotations

from typing import Any

import click

from lexgen.cli import options
from lexgen.cli.languages import DASH_HINT


@click.command(epilog=DASH_HINT)
@click.argument("argument", metavar="SPEC | FILE | REGEX", required=False)
@click.option(
    "--automaton", metavar="FILE", help="A JFLAP file, or a table or list of transitions."
)
@click.option("--grammar", metavar="FILE", help="A regular grammar.")
@options.syntax
@options.output
@click.option("--input", "input_path", metavar="FILE", help="Text for the page to start with.")
@click.option("--watch", is_flag=True, help="Serve the page here, and rebuild it on every save.")
@click.option(
    "--port", type=click.IntRange(1, 65535), metavar="N", help="For --watch.  [default: a free one]"
)
@options.engine(default=None)
@click.option(
    "--max-states", type=click.IntRange(min=1), metavar="N", help="Refuse a larger automaton."
)
@options.encoding
def report(output: str | None, watch: bool, port: int | None, **settings: Any) -> None:
    """Write one offline page on which to explore a scanner or an automaton."""
    from lexgen.cli.console import deliver, show
    from lexgen.cli.pages import Request, build_page, serve

    request = Request(**settings)
    if [request.argument, request.automaton, request.grammar].count(None) != 2:
        raise click.UsageError("give one of SPEC, REGEX, --automaton FILE and --grammar FILE")
    if port and not watch:
        raise click.UsageError("--port needs --watch")
    if watch:
        if output is not None:
            raise click.UsageError("--watch serves the page, so it does not go with -o")
        serve(request, port or 0)
    else:
        inputs: list[str] = []
        page, warnings = build_page(request, inputs.append)
        show(warnings)
        deliver(page, output, inputs)
