"""`lexgen grade`."""

from __future__ import annotations

import sys
from typing import Any

import click

from lexgen.cli import options


@click.command()
@click.argument("reference")
@click.argument("submissions", metavar="SUBMISSION...", nargs=-1, required=True)
@click.option(
    "--only",
    metavar="GLOB",
    multiple=True,
    help="Which files of a folder or archive are hand-ins. It may be repeated.",
)
@click.option(
    "--per-student", is_flag=True, help="Give a row for each folder or archive directly inside."
)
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
    only: tuple[str, ...],
    per_student: bool,
    form: str,
    output: str | None,
    time_limit: int,
    **settings: Any,
) -> None:
    """Compare each SUBMISSION with REFERENCE, by what it does.

    They are specs or flex files; or automata, grammars or regexes in files. A folder, zip or tar
    stands for its files. No file's code is run. The exit status is 0 only if all are `same`.
    """
    from lexgen.cli.console import deliver, show
    from lexgen.files import argument_text, read_source, refuse_overwriting
    from lexgen.grading.formats import FORMATS
    from lexgen.grading.grader import Grader
    from lexgen.grading.hand_ins import archives_among, find_hand_ins
    from lexgen.grading.loading import Settings
    from lexgen.grading.students import find_students, rows_by_student
    from lexgen.grading.workers import grade_all

    encoding = settings["encoding"]
    grader = Grader(read_source(reference, encoding), Settings(**settings))
    if per_student:
        students = find_students(submissions, only, grader.kind, encoding)
        hand_ins = [hand_in for student in students for hand_in in student.hand_ins]
    else:
        hand_ins = find_hand_ins(submissions, only, encoding)
    if output not in (None, "-"):
        inputs = [reference, *grader.reference.included_files, *(each.path for each in hand_ins)]
        refuse_overwriting(str(output), inputs + archives_among(submissions))
    show(grader.reference.warnings)
    with click.progressbar(
        grade_all(grader, hand_ins, time_limit),
        length=len(hand_ins),
        label="grading",
        show_pos=True,
        file=sys.stderr,
        hidden=not sys.stderr.isatty(),
    ) as finished:
        results = [result for _, result in sorted(finished)]
    if per_student:
        rows = rows_by_student(students, results)
    else:
        graded = zip(hand_ins, results, strict=True)
        rows = [{"file": argument_text(each.path), **result._asdict()} for each, result in graded]
    deliver(FORMATS[form](rows), output)
    raise SystemExit(0 if all(row["verdict"] == "same" for row in rows) else 1)
