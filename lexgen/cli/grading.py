"""`lexgen grade`."""

from __future__ import annotations

import os
import sys
from typing import TYPE_CHECKING, Any

import click

from lexgen.cli import options

if TYPE_CHECKING:
    from lexgen.diagnostics import Diagnostic


@click.command()
@click.argument("reference")
@click.argument("submissions", metavar="SUBMISSION...", nargs=-1)
@click.option(
    "--only",
    metavar="GLOB",
    multiple=True,
    help="Which files of a folder or archive are hand-ins. It may be repeated.",
)
@click.option("--per-student", is_flag=True, help="Give one row for each student.")
@options.compare
@click.option(
    "--inputs",
    "input_paths",
    metavar="PATH",
    multiple=True,
    help="The course's own test inputs, a file each. It may be repeated.",
)
@click.option("--run-code", is_flag=True, help="Let the specs' Python run. This is no sandbox.")
@click.option(
    "--program",
    "programs",
    metavar="COMMAND",
    multiple=True,
    help="In place of files: a scanner in any language, which reads standard input and prints a "
    "line for each token, starting with its type. This is no sandbox.",
)
@click.option(
    "--require",
    type=click.Choice(["dfa", "minimal"]),
    help="An automaton must also be of this kind.",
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
    input_paths: tuple[str, ...],
    programs: tuple[str, ...],
    form: str,
    output: str | None,
    **given: Any,
) -> None:
    """Compare each SUBMISSION with REFERENCE, by what it does.

    They are specs or flex files; or automata, grammars or regexes in files. A folder, zip or tar
    stands for its files. The exit status is 0 only if all are `same`.
    """
    from lexgen.cli.console import deliver, show
    from lexgen.files import argument_text, read_source, refuse_overwriting
    from lexgen.grading.formats import FORMATS
    from lexgen.grading.grader import Grader
    from lexgen.grading.hand_ins.finding import archives_among, find_hand_ins
    from lexgen.grading.hand_ins.students import find_students, rows_by_student
    from lexgen.grading.inputs import read_inputs
    from lexgen.grading.programs import grade_program
    from lexgen.grading.reference import Reference
    from lexgen.grading.settings import Settings
    from lexgen.grading.workers import grade_all
    from lexgen.readers.kinds import SCANNER_KINDS, kind_of

    settings = Settings(**given)
    _check_usage(bool(submissions), bool(programs), bool(only or per_student), settings.compare)
    source = read_source(reference, settings.encoding)
    loaded = Reference(source, kind := kind_of(source), settings)
    if programs and kind not in SCANNER_KINDS:
        raise loaded.wrong_option("--program", "specs and flex files")
    inputs = read_inputs(input_paths, settings.encoding)
    if per_student:
        students = find_students(submissions, only, kind, settings.encoding)
        hand_ins = [hand_in for student in students for hand_in in student.hand_ins]
    else:
        hand_ins = find_hand_ins(submissions, only, settings.encoding)
    names = programs or [each.path for each in hand_ins]
    if output not in (None, "-"):
        read = [reference, *loaded.included_files, *names, *(each.path for each in inputs)]
        read += [word for command in programs for word in command.split()]
        refuse_overwriting(str(output), read + archives_among([*submissions, *input_paths]))
    show([*loaded.warnings, *_format_warnings(output)])
    graded = enumerate(grade_program(loaded, command, inputs) for command in programs)
    with click.progressbar(
        graded if programs else grade_all(Grader(loaded, inputs), hand_ins),
        length=len(names),
        label="grading",
        show_pos=True,
        file=sys.stderr,
        hidden=not sys.stderr.isatty(),
    ) as finished:
        results = [result._replace(total=len(inputs) or None) for _, result in sorted(finished)]
    if per_student:
        rows = rows_by_student(students, results)
    else:
        pairs = zip(names, results, strict=True)
        rows = [{"file": argument_text(name), **result.columns()} for name, result in pairs]
    deliver(FORMATS[form](rows), output)
    raise SystemExit(0 if all(row["verdict"] == "same" for row in rows) else 1)


def _format_warnings(output: str | None) -> list[Diagnostic]:
    from lexgen.diagnostics import diagnose
    from lexgen.grading.formats import FORMAT_OF_SUFFIX

    suffix = os.path.splitext(output or "")[1]
    form = FORMAT_OF_SUFFIX.get(suffix.lower())
    origin = click.get_current_context().get_parameter_source("form")
    if form and origin is click.core.ParameterSource.DEFAULT:
        return [diagnose("other-format", str(output), suffix=suffix, form=form)]
    return []


def _check_usage(has_files: bool, has_programs: bool, chooses: bool, compare: str | None) -> None:
    if not (has_files or has_programs):
        raise click.UsageError("Missing argument 'SUBMISSION...'.")
    if has_programs and (has_files or chooses):
        raise click.UsageError("--program stands in place of SUBMISSION, --only and --per-student.")
    if has_programs and compare in ("text", "value"):
        raise click.UsageError("--program compares types, or with `--compare output` all output.")
