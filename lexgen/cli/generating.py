"""`lexgen generate`."""

from __future__ import annotations

import keyword
import os
import sys
from typing import Any

import click

from lexgen.cli import options
from lexgen.cli.specs import build_and_warn
from lexgen.limits import MAX_STATES
from lexgen.targets import ADAPTERS

_LIBRARIES = ("lexgen", "lark", "ply", "sly", "pygments")  # What a scanner or its parser imports.


@click.command()
@options.spec_argument
@options.output
@options.engine()
@options.minimiser
@click.option(
    "--adapter",
    "adapters",
    type=click.Choice(list(ADAPTERS)),
    multiple=True,
    help="Add a class that fits this kind of parser. May be repeated.",
)
@options.max_states()
@options.encoding
@click.option("--stats", is_flag=True, help="Print the automaton's size.")
@click.option("--check", is_flag=True, help="Write nothing, and fail if the output is out of date.")
@click.option("--native", is_flag=True, help="Also compile the C core, beside the output.")
@click.option(
    "--runtime", metavar="FILE", help="Write the runtime here, and a short scanner that imports it."
)
@click.option("--simple", is_flag=True, help="Write a textbook's scanner, short enough to read.")
def generate(
    spec_path: str,
    output: str | None,
    adapters: tuple[str, ...],
    stats: bool,
    check: bool,
    native: bool,
    runtime: str | None,
    simple: bool,
    **settings: Any,
) -> None:
    """Write the scanner of SPEC."""
    from lexgen.cli.console import deliver
    from lexgen.targets.module import ModuleForm
    from lexgen.targets.outputs import Outputs

    output = None if output == "-" else output
    for flag, is_given in {"--check": check, "--native": native, "--runtime": runtime}.items():
        if is_given and output is None:
            raise click.UsageError(f"{flag} needs -o, to name the scanner's file")
    if simple and (native or adapters or runtime):
        raise click.UsageError("--simple goes with none of --native, --adapter and --runtime")
    form = ModuleForm(adapters, native, command=_command(click.get_current_context().params))
    if output and runtime is not None:
        folder, name = os.path.split(output)
        is_in_package = name == "__init__.py" or _is_package(folder)
        form = form._replace(runtime=_module_name(runtime, output), is_in_package=is_in_package)
    build = build_and_warn(spec_path, form=form, **settings)
    if simple:
        from lexgen.targets.simple import emit_simple

        build = build._replace(source=emit_simple(build.tagged, build.tables))
    if output is None:
        deliver(build.source, None)
    elif check:
        Outputs(output, runtime, native).check(build.source)
    else:
        inputs = [spec_path, *build.tagged.spec.included_files]
        Outputs(output, runtime, native).write(build.source, inputs)
    if stats:
        for name, count in build.sizes().items():
            click.echo(f"{name + ':':<26}{count:>8}", err=True)


def _module_name(runtime: str, output: str) -> str:
    """The name by which the scanner imports its runtime."""
    (folder, name), (scanner_folder, scanner) = os.path.split(runtime), os.path.split(output)
    stem, suffix = os.path.splitext(name)
    if os.path.realpath(folder) != os.path.realpath(scanner_folder):
        advice = os.path.join(scanner_folder, name)
        raise click.UsageError(f"--runtime must be in the scanner's folder, as {advice!r} is")
    if suffix != ".py" or not (stem.isascii() and stem.isidentifier()) or keyword.iskeyword(stem):
        raise click.UsageError("--runtime needs a name that Python can import, such as runtime.py")
    # The runtime would hide one of these, or be hidden by it. `--native` writes the `_core`.
    own = os.path.splitext(scanner)[0].lower()
    is_taken = stem.lower() in (own, f"{own}_core") or _is_package(os.path.join(folder, stem))
    if is_taken or stem in {*sys.stdlib_module_names, *_LIBRARIES} or stem[:2] == "__":
        raise click.UsageError(f"--runtime needs another name: {stem} is that of another module")
    return stem


def _is_package(folder: str) -> bool:
    return os.path.exists(os.path.join(folder, "__init__.py"))


def _command(given: dict[str, Any]) -> tuple[str, ...]:
    """Arguments that make the same files again, from the scanner's folder.

    The engine and the minimiser are left out, because all give the same scanner. So is `-o`, unless
    other files depend on it: a scanner is the same whether it is printed or written.
    """
    from lexgen.files import argument_text

    folder, name = os.path.split(given["output"] or "")
    words = [_relative(given["spec_path"], folder)]
    if given["runtime"] or given["native"]:
        words += ["-o", name]
    for adapter in filter(given["adapters"].__contains__, ADAPTERS):
        words += ["--adapter", adapter]
    if given["runtime"]:
        words += ["--runtime", os.path.basename(given["runtime"])]
    if given["native"]:
        words.append("--native")
    if given["encoding"]:
        words += ["--encoding", given["encoding"]]
    if given["max_states"] != MAX_STATES:
        words += ["--max-states", str(given["max_states"])]
    return tuple(map(argument_text, words))


def _relative(path: str, folder: str) -> str:
    if path == "-":
        return path
    try:
        real = os.path.join(os.path.realpath(os.path.dirname(path)), os.path.basename(path))
        relative = os.path.relpath(real, os.path.realpath(folder)).replace(os.sep, "/")
    except ValueError:  # On Windows, the two are on different drives.
        return path
    return f"./{relative}" if relative.startswith("-") else relative
