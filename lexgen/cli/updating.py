"""`lexgen update`."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

import click

from lexgen.cli import options
from lexgen.cli.generating import generate, make_outputs

if TYPE_CHECKING:
    from lexgen.targets.outputs import Outputs


@click.command()
@options.paths_argument("paths", "FILE")
@click.option("--check", is_flag=True, help="Write nothing, and say what is out of date.")
def update(paths: list[str], check: bool) -> None:
    """Make each generated scanner again, as its header says."""
    from lexgen.diagnostics import Findings, SpecError
    from lexgen.diagnostics.render import printable
    from lexgen.targets.outputs import write_outputs

    findings, scanners, failures = Findings(), [], {}
    for path in dict.fromkeys(paths):
        try:
            scanners.append(_outputs_of(path))
        except SpecError as error:
            failures[path] = error
    # A pattern such as `*.py` also names the runtime that is written with a scanner.
    written = {os.path.abspath(path) for each in scanners for path in each.texts}
    for path, failure in failures.items():
        if os.path.abspath(path) not in written:
            findings.add(*failure.diagnostics)
    stale = []
    for each in scanners:
        with findings.collecting():
            differences = each.differences()
            if check:
                findings.add(*differences)
            elif differences or (each.library and not os.path.exists(each.library)):
                each.refuse_others_files(is_strict=True)
                stale.append(each)
    findings.raise_errors()
    write_outputs(stale)
    for each in scanners:
        click.echo(f"{printable(each.scanner)}: {'updated' if each in stale else 'up to date'}")


def _outputs_of(path: str) -> Outputs:
    """What the command in the scanner's header would write.

    A header may come from anyone. So it chooses what is read, but not where the files go.
    """
    from lexgen.diagnostics import fail
    from lexgen.targets.header import Header

    if not (header := Header.of_file(path)):
        raise fail("bad-header/none" if os.path.exists(path) else "bad-header/missing", path)
    words, place = header.command()
    folder = os.path.dirname(path)
    try:
        given = generate.make_context("lexgen", words, help_option_names=[]).params
        if given.pop("check") | given.pop("stats"):
            raise click.UsageError("--check and --stats make no scanner")
        for name in filter(None, [given["output"], given["runtime"]]):
            if name != Path(name).name:
                raise click.UsageError(f"{name!r} is not a file in the scanner's folder")
        if given["spec_path"] in ("-", "<spec>"):
            raise fail("bad-header/no-spec", place)
        spec_path = str(Path(folder, given["spec_path"]))
        if not os.path.isfile(spec_path):
            raise fail("bad-header/lost-spec", place, path=spec_path)
        runtime = given["runtime"] and os.path.join(folder, given["runtime"])
        given |= {"spec_path": spec_path, "output": path, "runtime": runtime}
        return make_outputs(given, header.unicode())[0]
    except click.UsageError as error:
        raise fail("bad-header", place, reason=error.format_message()) from None
