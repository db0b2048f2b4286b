"""`lexgen grade`."""

from __future__ import annotations

import sys
from typing import Any

import click

from lexgen.cli import options


@click.command()
@click.argument("reference")
@click.argument("submissions", metavar="SUBMISSION...", nargs=-1, required=True)
@options.output_format("text", "json", "csv")
@options.output
@options.syntax
@options.engine()
@options.max_states()
@click.option(
    "--time-limit",
    type=click.IntRange(1, 86_400),
    metavar="SECONDS",
    default=30,
    show_default=True,
    help="For each submission.",
)
@options.encoding
def grade(
    reference: str,
    submissions: tuple[str, ...],
    form: str,
    output: str | None,
    time_limit: int,
    **settings: Any,
) -> None:
    """Compare each SUBMISSION with REFERENCE, by what it does.

    They are specs or flex files; or automata, grammars or regexes in files. A folder stands for its
    files. No file's code is run. The exit status is 0 only if every verdict is `same`.
    """
    from lexgen.cli.console import deliver, show
    from lexgen.files import argument_text, read_source, refuse_overwriting
    from lexgen.grading.formats import FORMATS
    from lexgen.grading.grader import Grader
    from lexgen.grading.hand_ins import find_hand_ins
    from lexgen.grading.loading import Settings
    from lexgen.grading.workers import grade_all

    hand_ins = find_hand_ins(submissions)
    grader = Grader(read_source(reference, settings["encoding"]), Settings(**settings))
    if output not in (None, "-"):
        inputs = [reference, *grader.reference.included_files, *(each.path for each in hand_ins)]
        refuse_overwriting(str(output), inputs)
    show(grader.reference.warnings)
    with click.progressbar(
        grade_all(grader, hand_ins, time_limit),
        length=len(hand_ins),
        label="grading",
        show_pos=True,
        file=sys.stderr,
        hidden=not sys.stderr.isatty(),
    ) as finished:
        results = dict(finished)
    rows = [(argument_text(each.path), results[number]) for number, each in enumerate(hand_ins)]
    deliver(FORMATS[form](rows), output)
    raise SystemExit(0 if all(result.verdict == "same" for result in results.values()) else 1)
