"""`lexgen run`. Reading and printing are the generated module's own."""

from __future__ import annotations

import json
import os
from typing import Any

import click

from lexgen.diagnostics import SpecError
from lexgen.emit.loading import execute
from lexgen.explain import trace as tracing
from lexgen.files import argument_text, read_source
from lexgen.pipeline import Build


def spec_encoding(spec_path: str, encoding: str | None) -> str | None:
    """Beside an input, `--encoding` is the input's. The spec uses it only if it is not UTF-8."""
    if encoding and os.path.isfile(spec_path):
        try:
            read_source(spec_path)
        except SpecError:
            return encoding
    return None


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
    spec = build.machine.spec
    if options["mode"] not in spec.modes:
        raise click.UsageError(f"--mode must be one of {', '.join(spec.modes)}")
    scanner = execute(build.source, spec)

    def tell(match: tracing.Match) -> None:
        print(json.dumps({"trace": match._asdict()}) if form == "json" else tracing.as_text(match))

    if trace:
        tracing.install_trace(scanner, build.machine, tell)
    if text is not None:
        source = os.fsencode(text) if spec.is_bytes else argument_text(text)
        tokens = scanner.tokenize(source, filename="<text>", **options)
    else:
        tokens = scanner._open(path, **options, **({} if spec.is_bytes else {"encoding": encoding}))
    return int(scanner._print(tokens, scanner._as_json if form == "json" else scanner._as_text))
