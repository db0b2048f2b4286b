"""The commands for a course: explain and compare."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click

from lexgen.cli import options
from lexgen.engines import MINIMISER_OF
from lexgen.limits import MAX_EXPLAINED_STATES

# A regex may start with a hyphen, as in `-?[0-9]+`.
DASH_HINT = "Put `--` before a regex that starts with a hyphen."


def _subject(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the arguments that name the input: REGEX, --spec, --grammar or --automaton."""
    for decorator in [
        options.encoding,
        options.syntax,
        click.option(
            "--automaton",
            metavar="FILE",
            help="A JFLAP file, or a table or list of transitions, in place of REGEX.",
        ),
        click.option("--grammar", metavar="FILE", help="A regular grammar, in place of REGEX."),
        click.option("--spec", metavar="FILE", help="A spec, in place of REGEX."),
        click.argument("regex", required=False),
    ]:
        command = decorator(command)
    return command


@click.command(epilog=DASH_HINT)
@_subject
@options.engine(default=None)
@click.option(
    "--minimiser",
    type=click.Choice([*dict.fromkeys(MINIMISER_OF.values()), "moore"]),
    help="In place of the engine's own. moore, partition refinement, is that of --automaton.",
)
@click.option(
    "--complete", is_flag=True, help="Give the DFA its dead state, so no edge is missing."
)
@click.option("--to-regex", is_flag=True, help="Find a regex, in --syntax, by state elimination.")
@click.option("--order", metavar="STATES", help="Eliminate these states first, as in q2,q0.")
@click.option("--word", "words", multiple=True, help="Show the run on this word. May be repeated.")
@click.option("--step", type=click.IntRange(min=1), metavar="N", help="Show only this step.")
@options.output_format("text", "markdown", "json", "dot", "svg", "html", "tikz", "jff")
@options.output
@options.max_states(MAX_EXPLAINED_STATES)
def explain(
    engine: str | None,
    minimiser: str | None,
    complete: bool,
    to_regex: bool,
    order: str | None,
    words: tuple[str, ...],
    step: int | None,
    form: str,
    output: str | None,
    max_states: int,
    **given: Any,
) -> None:
    """Show a construction step by step."""
    from lexgen.cli.console import deliver
    from lexgen.cli.subjects import read_subject
    from lexgen.explain.construction import Extras
    from lexgen.explain.formats import FORMATS
    from lexgen.files import argument_text

    if order is not None and not to_regex:
        raise click.UsageError("--order needs --to-regex")
    subject = read_subject(**given)
    if subject.is_spec and (to_regex or words):
        raise click.UsageError(
            "--to-regex and --word take a regex, a grammar or an automaton; "
            "for a spec's run, use `lexgen run --trace`"
        )
    extras = Extras(
        complete, to_regex, tuple(map(argument_text, words)), argument_text(order or "")
    )
    document = subject.explain(engine, minimiser, extras, max_states)
    if step:
        if step > len(document.sections):
            raise click.UsageError(f"--step must be at most {len(document.sections)} here")
        document = document.only(step)
    deliver(FORMATS[form](document), output, subject.files)


@click.command(epilog=DASH_HINT)
@_subject
@options.output_format("text", "json")
@options.max_states()
def compare(form: str, max_states: int, **given: Any) -> None:
    """Run all engines side by side."""
    from lexgen.cli.console import deliver, watched_budget
    from lexgen.cli.subjects import read_subject
    from lexgen.engines.method import Method
    from lexgen.explain import all_engines

    subject = read_subject(**given)
    with watched_budget(max_states) as budget, subject.guard(Method.named(subject.engine)):
        results = all_engines.compare_engines(subject.build, budget, subject.engine)
    deliver((all_engines.as_json if form == "json" else all_engines.as_text)(results), None)
    raise SystemExit(0 if all_engines.all_agree(results) else 1)
