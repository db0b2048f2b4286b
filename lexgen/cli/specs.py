"""Building a spec's scanner, and `lexgen run`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from lexgen.cli import options

if TYPE_CHECKING:
    from lexgen.diagnostics import Source
    from lexgen.pipeline import Build
    from lexgen.targets.module import ModuleForm


def build_spec(
    source: Source,
    engine: str,
    max_states: int,
    minimiser: str | None = None,
    form: ModuleForm | None = None,
) -> Build:
    from lexgen.cli.console import watched_budget
    from lexgen.engines.method import Method
    from lexgen.pipeline import build_scanner

    with watched_budget(max_states) as budget:
        return build_scanner(source, Method.named(engine, minimiser), budget, form)


def build_and_warn(
    spec_path: str, encoding: str | None, *, prefers_utf8: bool = False, **settings: Any
) -> Build:
    from lexgen.analysis.warnings import find_warnings
    from lexgen.cli.console import show
    from lexgen.files import read_source

    build = build_spec(read_source(spec_path, encoding, prefers_utf8=prefers_utf8), **settings)
    show(find_warnings(build.tagged))
    return build


@click.command()
@options.spec_argument
@click.argument("input_path", metavar="[INPUT]", required=False)
@click.option("--text", help="Scan this, in place of a file.")
@options.output_format("text", "json")
@click.option("--trace", is_flag=True, help="Show each step, and why each rule won.")
@click.option(
    "--errors", type=click.Choice(["raise", "token", "skip"]), default="raise", show_default=True
)
@click.option("--keep-skipped", is_flag=True, help="Show the tokens of rules that have `skip`.")
@click.option("--mode", default="INITIAL", metavar="MODE", help="Start in this mode.")
@options.engine()
@options.max_states()
@options.encoding
def run(
    spec_path: str,
    input_path: str | None,
    text: str | None,
    form: str,
    trace: bool,
    engine: str,
    max_states: int,
    encoding: str | None,
    **scanning: Any,
) -> None:
    """Print the tokens of INPUT, a file or - for standard input."""
    from lexgen.cli.scanning import print_tokens

    if (input_path is None) == (text is None):
        raise click.UsageError("give either INPUT or --text")
    if spec_path == input_path == "-":
        raise click.UsageError("SPEC and INPUT cannot both be standard input")
    build = build_and_warn(
        spec_path, encoding, prefers_utf8=True, engine=engine, max_states=max_states
    )
    raise SystemExit(print_tokens(build, input_path, text, encoding, form, trace, scanning))
