"""`lexgen samples`."""

from __future__ import annotations

import click

from lexgen.cli import options
from lexgen.cli.specs import build_spec


@click.command()
@options.spec_argument
@options.output_format("text", "json")
@options.output
@options.engine()
@options.max_states()
@options.encoding
def samples(
    spec_path: str,
    form: str,
    output: str | None,
    engine: str,
    max_states: int,
    encoding: str | None,
) -> None:
    """Print short inputs that test a scanner written by hand, with their tokens."""
    import json

    from lexgen.analysis.samples import find_samples
    from lexgen.analysis.spec_tests import as_input
    from lexgen.cli.console import deliver, show, watched_budget
    from lexgen.diagnostics import diagnose, fail
    from lexgen.files import read_source
    from lexgen.limits import OverBudget
    from lexgen.runtime.command_line import _as_json, _as_text
    from lexgen.tables.build import table_rules
    from lexgen.targets.loading import execute

    build = build_spec(read_source(spec_path, encoding), engine, max_states)
    spec = build.tagged.spec
    try:
        with watched_budget(max_states) as budget:
            found = find_samples(build.tables, budget)
    except OverBudget as error:
        raise fail("too-much-work/samples", spec.source.span(0, 0), limit=error.limit) from None
    scanner, lines = execute(build.source, spec), []
    for text in found.inputs:
        tokens = scanner.tokenize(as_input(text, spec), errors="token")
        if form == "json":
            listed = [json.loads(_as_json(token)) for token in tokens]
            lines.append(json.dumps({"input": text, "tokens": listed}))
        else:
            lines += [spec.quoted(text, len(text)), *(f"    {_as_text(token)}" for token in tokens)]
    deliver("".join(line + "\n" for line in lines), output, [spec_path, *spec.included_files])
    rules = table_rules(build.tagged)
    reached = {rules[number].rule for number in found.rules}
    missed = (rule for rule in spec.rules if rule not in reached)
    show(diagnose("no-sample", rule.span, subject=rule.name) for rule in missed)
