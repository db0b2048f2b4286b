"""The commands for a course: explain, compare and equiv."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click

from lexgen.cli import options
from lexgen.limits import MAX_EXPLAINED_STATES

# A regex may start with a hyphen, as in `-?[0-9]+`.
_DASH_HINT = "Put `--` before a regex that starts with a hyphen."


def _subject(command: Callable[..., Any]) -> Callable[..., Any]:
    """The three kinds of input."""
    for decorator in [
        options.encoding,
        options.syntax,
        click.option("--grammar", metavar="FILE", help="A regular grammar, in place of REGEX."),
        click.option("--spec", metavar="FILE", help="A spec, in place of REGEX."),
        click.argument("regex", required=False),
    ]:
        command = decorator(command)
    return command


@click.command(epilog=_DASH_HINT)
@_subject
@options.engine(default=None)
@options.minimiser
@options.output_format("text", "markdown", "json", "dot", "svg", "html")
@options.output
@options.max_states(MAX_EXPLAINED_STATES)
def explain(
    engine: str | None,
    minimiser: str | None,
    form: str,
    output: str | None,
    max_states: int,
    **given: Any,
) -> None:
    """Show a construction step by step."""
    from lexgen.cli.console import deliver, watched_budget
    from lexgen.cli.subjects import read_subject
    from lexgen.engines.method import Method
    from lexgen.explain import construction
    from lexgen.explain.formats import FORMATS
    from lexgen.limits import explaining_work

    subject = read_subject(**given)
    method = Method.named(engine or ("items" if given["grammar"] else "followpos"), minimiser)
    log: list[object] = []
    with watched_budget(max_states, explaining_work(max_states)) as budget, subject.guard(method):
        built = subject.build(method, budget, log)
        words = subject.describer(built, budget)
        document = construction.explain(subject.title, method, log, built.dfa, words)
    deliver(FORMATS[form](document), output, [given["spec"], given["grammar"]])


@click.command(epilog=_DASH_HINT)
@_subject
@options.output_format("text", "json")
@options.max_states()
def compare(form: str, max_states: int, **given: Any) -> None:
    """Run all engines side by side."""
    from lexgen.cli.console import deliver, watched_budget
    from lexgen.cli.subjects import read_subject
    from lexgen.engines.method import Method
    from lexgen.explain import comparison

    subject = read_subject(**given)
    with watched_budget(max_states) as budget, subject.guard(Method.named()):
        results = comparison.compare_engines(subject.build, budget)
    deliver((comparison.as_json if form == "json" else comparison.as_text)(results), None)
    raise SystemExit(0 if comparison.all_agree(results) else 1)


@click.command(epilog=_DASH_HINT)
@click.argument("first", metavar="A")
@click.argument("second", metavar="B")
@options.syntax
@options.engine()
@options.max_states()
def equiv(first: str, second: str, syntax: str, engine: str, max_states: int) -> None:
    """Tell whether two regexes match the same texts.

    The exit status is 0 if they do. If not, it is 1, and a shortest text shows the difference.
    """
    from lexgen.cli.console import deliver, watched_budget
    from lexgen.cli.subjects import regex_source
    from lexgen.engines.method import Method
    from lexgen.pipeline import find_difference
    from lexgen.regex.notation import quoted

    sources = regex_source("<A>", first, syntax), regex_source("<B>", second, syntax)
    with watched_budget(max_states) as budget:
        difference = find_difference(sources, syntax, Method.named(engine), budget)
    if difference is None:
        deliver("equivalent: A and B match the same texts\n", None)
        return
    text, is_in_first = difference
    shown = quoted(text, len(text)) + " (the empty string)" * (not text)
    does, does_not = "AB" if is_in_first else "BA"
    deliver(f"different: {does} matches {shown}, and {does_not} does not\n", None)
    raise SystemExit(1)
