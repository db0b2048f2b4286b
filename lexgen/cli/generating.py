"""`lexgen generate`."""

from __future__ import annotations

import keyword
import os
import sys
from typing import TYPE_CHECKING, Any

import click

from lexgen.cli import options
from lexgen.cli.specs import build_and_warn
from lexgen.limits import MAX_STATES
from lexgen.targets import ADAPTERS

if TYPE_CHECKING:
    from lexgen.pipeline import Build
    from lexgen.regex.unicode_versions import Unicode
    from lexgen.targets.outputs import Outputs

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
    "--core-source", is_flag=True, help="Also write the C core's source, for a package to build."
)
@click.option(
    "--runtime", metavar="FILE", help="Write the runtime here, and a short scanner that imports it."
)
@click.option("--simple", is_flag=True, help="Write a textbook's scanner, short enough to read.")
def generate(check: bool, stats: bool, **given: Any) -> None:
    """Write the scanner of SPEC."""
    from lexgen.cli.console import deliver
    from lexgen.diagnostics import SpecError
    from lexgen.targets.header import Header
    from lexgen.targets.outputs import write_outputs

    output = given["output"] = None if given["output"] == "-" else given["output"]
    flags = {"--check": check, "--native": given["native"], "--runtime": given["runtime"]}
    for flag, is_given in (flags | {"--core-source": given["core_source"]}).items():
        if is_given and output is None:
            raise click.UsageError(f"{flag} needs -o, to name the scanner's file")
    # A colleague's Python may have had other Unicode data. That does not put a scanner out of date.
    header = Header.of_file(output) if output and check else None
    outputs, build = make_outputs(given, header and header.unicode())
    if output is None:
        deliver(outputs.source, None)
    elif not check:
        outputs.refuse_others_files()
        write_outputs([outputs])
    elif differences := outputs.differences():
        raise SpecError(differences)
    if stats:
        for name, count in build.sizes().items():
            click.echo(f"{name + ':':<26}{count:>8}", err=True)


def make_outputs(given: dict[str, Any], unicode: Unicode | None) -> tuple[Outputs, Build]:
    """`given` has the options of `generate`. `unicode` is for a spec that has no `%unicode`."""
    from lexgen.targets.module import ModuleForm
    from lexgen.targets.outputs import Outputs

    output, runtime, adapters = given["output"] or "", given["runtime"], given["adapters"]
    has_core = given["native"] or given["core_source"]
    if given["simple"] and (has_core or adapters or runtime):
        raise click.UsageError(
            "--simple goes with none of --native, --core-source, --adapter and --runtime"
        )
    core = _core_name(output, given["core_source"]) if has_core else ""
    form = ModuleForm(adapters, core, command=_command(given), unicode=unicode)
    if output and runtime is not None:
        folder, name = os.path.split(output)
        is_in_package = name == "__init__.py" or _is_package(folder)
        form = form._replace(runtime=_module_name(runtime, output), is_in_package=is_in_package)
    settings = {name: given[name] for name in ("encoding", "engine", "minimiser", "max_states")}
    build = build_and_warn(given["spec_path"], form=form, **settings)
    if given["simple"]:
        from lexgen.targets.simple import emit_simple

        build = build._replace(source=emit_simple(build.tagged, build.tables, form.command))
    inputs = [given["spec_path"], *build.tagged.spec.included_files]
    return Outputs(output, build.source, inputs, runtime, core, given["native"]), build


def _core_name(output: str, must_be_importable: bool) -> str:
    """A scanner loads a core that is called just `_core` by its path, whatever that is."""
    name = f"{os.path.splitext(os.path.basename(output))[0]}_core"
    if name.isascii() and name.isidentifier():
        return name
    if must_be_importable:
        raise click.UsageError("--core-source needs an -o that Python can import, as scanner.py is")
    return "_core"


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
    if given["runtime"] or given["native"] or given["core_source"]:
        words += ["-o", name]
    for adapter in filter(given["adapters"].__contains__, ADAPTERS):
        words += ["--adapter", adapter]
    if given["runtime"]:
        words += ["--runtime", os.path.basename(given["runtime"])]
    for flag in ("native", "core_source", "simple"):
        if given[flag]:
            words.append(f"--{flag.replace('_', '-')}")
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
