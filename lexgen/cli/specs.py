"""The commands that take a spec."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from lexgen.cli import options
from lexgen.emit import ADAPTERS

if TYPE_CHECKING:
    from lexgen.diagnostics import Source
    from lexgen.pipeline import Build


def _build(
    source: Source, engine: str, max_states: int, minimiser: str | None = None, **more: Any
) -> Build:
    from lexgen.cli.console import watched_budget
    from lexgen.engines.method import Method
    from lexgen.pipeline import build_scanner

    with watched_budget(max_states) as budget:
        return build_scanner(source, Method.named(engine, minimiser), budget, **more)


def _build_and_warn(spec_path: str, encoding: str | None, **settings: Any) -> Build:
    from lexgen.analysis.warnings import find_warnings
    from lexgen.cli.console import show
    from lexgen.files import read_source

    build = _build(read_source(spec_path, encoding), **settings)
    show(find_warnings(build.machine))
    return build


@click.command()
@options.spec_argument
@options.output
@options.engine()
@options.minimiser
@click.option(
    "--adapter",
    "adapters",
    type=click.Choice(list(ADAPTERS)),
    multiple=True,
    help="Add a class that fits this kind of parser. May be repeated.",
)
@options.max_states()
@options.encoding
@click.option("--stats", is_flag=True, help="Print the automaton's size.")
@click.option("--check", is_flag=True, help="Write nothing, and fail if the output is out of date.")
def generate(spec_path: str, output: str | None, stats: bool, check: bool, **settings: Any) -> None:
    """Write the scanner of SPEC."""
    from lexgen.cli.console import deliver
    from lexgen.files import check_up_to_date

    if check and output is None:
        raise click.UsageError("--check needs -o, to name the file to compare with")
    build = _build_and_warn(spec_path, **settings)
    if check and output:
        check_up_to_date(output, build.source)
    else:
        deliver(build.source, output, [spec_path])
    if stats:
        for name, count in build.sizes().items():
            click.echo(f"{name + ':':<26}{count:>8}", err=True)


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
    from lexgen.cli.scanning import print_tokens, spec_encoding

    if (input_path is None) == (text is None):
        raise click.UsageError("give either INPUT or --text")
    if spec_path == input_path == "-":
        raise click.UsageError("SPEC and INPUT cannot both be standard input")
    build = _build_and_warn(
        spec_path, spec_encoding(spec_path, encoding), engine=engine, max_states=max_states
    )
    raise SystemExit(print_tokens(build, input_path, text, encoding, form, trace, scanning))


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
    """Show all that is wrong with SPEC, and run its %test lines."""
    from lexgen.analysis.spec_tests import failed_tests
    from lexgen.analysis.warnings import find_warnings
    from lexgen.cli.console import show_verdict
    from lexgen.diagnostics import Diagnostic, SpecError
    from lexgen.emit.loading import execute
    from lexgen.files import read_source

    found: list[Diagnostic] = []
    test_count = 0
    try:
        build = _build(read_source(spec_path, encoding), engine, max_states)
        spec = build.machine.spec
        found += find_warnings(build.machine, [name for name, wanted in notes.items() if wanted])
        if spec.tests:
            found += failed_tests(spec, execute(build.source, spec))
            test_count = len(spec.tests)
    except SpecError as error:
        found += error.diagnostics
    raise SystemExit(show_verdict(spec_path, found, test_count, strict, form))


@click.command()
@options.spec_argument
@options.output
@click.option("--input", "input_path", metavar="FILE", help="Text for the page to start with.")
@options.engine()
@options.max_states()
@options.encoding
def report(
    spec_path: str,
    output: str | None,
    input_path: str | None,
    encoding: str | None,
    **settings: Any,
) -> None:
    """Write one offline page on which to explore the scanner."""
    from lexgen.analysis.warnings import find_warnings
    from lexgen.cli.console import deliver, show
    from lexgen.cli.scanning import spec_encoding
    from lexgen.explain.report import report_page
    from lexgen.files import read_source

    spec_in = spec_encoding(spec_path, encoding) if input_path else encoding
    build = _build(read_source(spec_path, spec_in), **settings)
    warnings = find_warnings(build.machine)
    show(warnings)
    sample = None if input_path is None else read_source(input_path, encoding).text
    page, troubles = report_page(build.machine, build.tables, build.sizes(), warnings, sample)
    deliver(page, output, [spec_path, input_path])
    show(troubles)


@click.command("import")
@click.argument("flex_path", metavar="FILE.l")
@options.output
@options.max_states()
@options.encoding
def import_flex(flex_path: str, output: str | None, max_states: int, encoding: str | None) -> None:
    """Convert a flex file into a spec."""
    from lexgen.analysis.warnings import find_warnings
    from lexgen.cli.console import deliver, show
    from lexgen.diagnostics import fail
    from lexgen.engines import ENGINES
    from lexgen.files import read_source
    from lexgen.spec.flex import is_flex

    source = read_source(flex_path, encoding)
    if not is_flex(source.text):
        problem = "this is no flex file: it has no `%%` line"
        raise fail("flex-syntax", source.span(0, 0), problem=problem)
    machine = _build(source, ENGINES[0], max_states).machine
    show(find_warnings(machine))
    deliver(machine.spec.source.text, output, [flex_path])
