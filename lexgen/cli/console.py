"""What the commands print: messages, progress and results."""

from __future__ import annotations

import json
import os
import sys
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

import click

from lexgen.diagnostics import Diagnostic
from lexgen.diagnostics.diagnostic import in_order
from lexgen.diagnostics.messages import dropins as wording
from lexgen.diagnostics.render import as_json, counted, printable, render
from lexgen.files import refuse_overwriting, write_whole
from lexgen.limits import Budget


def show(diagnostics: Iterable[Diagnostic]) -> None:
    colour = (
        sys.stderr.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    )
    for diagnostic in diagnostics:
        click.echo(render(diagnostic, colour=colour), err=True, color=colour)


def deliver(text: str, output: str | None, inputs: Iterable[str | None] = ()) -> None:
    """Results are UTF-8 wherever they go, whatever the locale says."""
    if output is None or output == "-":
        click.echo(text.encode("utf-8", "backslashreplace"), nl=False)
    else:
        refuse_overwriting(output, inputs)
        write_whole(output, text)


@contextmanager
def watched_budget(max_states: int, max_work: int | None = None) -> Iterator[Budget]:
    """A budget whose build shows progress on a terminal, once it has lasted a second."""
    start, width = time.monotonic(), 0

    def progress(budget: Budget) -> None:
        nonlocal width
        if time.monotonic() - start > 1:
            share = 100 * budget.work // budget.max_work
            line = f"building: {budget.peak_states:,} states, {share}% of the work limit"
            click.echo(f"\r{line:<{width}}", err=True, nl=False)
            width = max(width, len(line))

    try:
        yield Budget(
            max_states, max_work=max_work, progress=progress if sys.stderr.isatty() else None
        )
    finally:
        if width:
            click.echo(f"\r{' ' * width}\r", err=True, nl=False)


def _folded(found: list[Diagnostic]) -> Iterator[Diagnostic]:
    """Of the findings that have a brief form, the notes become one line, and the warnings about
    one rule become one warning."""
    groups: dict[object, list[Diagnostic]] = {}
    for each in found:
        alike = "note" if each.severity == "note" else (each.code, each.span)
        groups.setdefault(alike if each.brief else each, []).append(each)
    for key, (first, *others) in groups.items():
        if key == "note":
            message = wording.HARMLESS.format(listed=_listed([first, *others]))
            yield Diagnostic(first.code, "note", message, "", first.filename, None)
        elif others:
            yield replace(first, help=wording.LIKEWISE.format(first.help, _listed(others)))
        else:
            yield first


def _listed(found: list[Diagnostic], most: int = 6) -> str:
    briefs = list(dict.fromkeys(each.brief for each in found))
    listed = ", ".join(briefs[:most])
    return wording.AND_MORE.format(listed, len(briefs) - most) if briefs[most:] else listed


def show_findings(
    spec_path: str, found: list[Diagnostic], test_count: int, strict: bool, form: str
) -> int:
    """Print what `lexgen check` found, and give its exit status."""
    found = in_order(found)
    counts = Counter(diagnostic.severity for diagnostic in found)
    failed = sum(diagnostic.code == "test-failed" for diagnostic in found)
    passes = not counts["error"] and not (strict and counts["warning"])
    if form == "json":
        tests = {"passed": test_count - failed, "failed": failed}
        report = {"ok": passes, "diagnostics": list(map(as_json, found)), "tests": tests}
        click.echo(json.dumps(report | {"spec": spec_path}))
    else:
        show(_folded(found))
        parts = [counted(counts[kind], kind) for kind in ("error", "warning")]
        if test_count:
            parts.append(f"{test_count - failed} of {test_count} tests pass")
        click.echo(f"{printable(spec_path)}: {', '.join(parts)}")
    return 0 if passes else 1
