"""`lexgen run`. It reads and prints as the generated module does when run as a program."""

from __future__ import annotations

import json
import os
from typing import Any

import click

from lexgen.analysis import trace as tracing
from lexgen.files import argument_text
from lexgen.pipeline import Build
from lexgen.runtime.command_line import _named_source, _print_tokens
from lexgen.targets.loading import execute, execute_on


def print_tokens(
    build: Build,
    path: str | None,
    text: str | None,
    encoding: str | None,
    form: str,
    trace: bool,
    options: dict[str, Any],
) -> int:
    """Gives the exit status."""
    spec = build.tagged.spec
    if options["mode"] not in spec.modes:
        raise click.UsageError(f"--mode must be one of {', '.join(spec.modes)}")

    def tell(match: tracing.Match) -> None:
        is_json = form == "json"
        print(json.dumps({"trace": match._asdict()}) if is_json else tracing.as_text(match, spec))

    if trace:
        scanner = execute_on("python", build.source, spec)
        tracing.trace_scans(scanner, build.tagged, tell)
    else:
        scanner = execute(build.source, spec)
    name, source = ("<text>", None) if path is None else _named_source(path)
    if text is not None:
        source = os.fsencode(text) if spec.is_bytes else argument_text(text)
    options |= {} if spec.is_bytes else {"encoding": encoding}
    return _print_tokens(scanner.tokenize(source, filename=name, **options), form)
