"""The `lexgen` command itself: finding the subcommand, and ending cleanly."""

from __future__ import annotations

import atexit
import gc
import os
import sys
from typing import Any

import click

from lexgen.version import __version__

_HELP = ["-h", "--help"]


class _Lexgen(click.Group):
    _is_the_program = False  # False if other code calls it with arguments, as tests do.

    def main(self, *arguments: Any, **options: Any) -> Any:
        self._is_the_program = not arguments and "args" not in options
        # On Windows, click would take the `*` of a regex for a pattern of file names.
        return super().main(*arguments, **{"windows_expand_args": False, **options})

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """`lexgen SPEC` is short for `lexgen generate SPEC`."""
        if args and args[0] not in [*self.commands, *_HELP, "--version"]:
            if args[0].isalpha() and not os.path.exists(args[0]):
                from lexgen.diagnostics import suggestion

                if hint := suggestion(args[0], self.commands):
                    ctx.fail(f"there is no command or file `{args[0]}`: {hint}")
            args = ["generate", *args]
        if self._is_the_program:
            _collect_less(args[:1])
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        from lexgen.cli.console import show
        from lexgen.diagnostics import SpecError, diagnose
        from lexgen.runtime.command_line import _is_closed_pipe, _use_utf8

        _use_utf8(sys.stdout, sys.stderr)
        try:
            return super().invoke(ctx)
        except SpecError as error:
            show(error.diagnostics)
        except ImportError as error:
            if not str(error).startswith("LEXGEN_BACKEND"):
                raise
            raise click.ClickException(str(error)) from None
        except KeyboardInterrupt:
            raise SystemExit(130) from None
        except OSError as error:
            # Python flushes once more as it exits, and would complain again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if _is_closed_pipe(error):
                raise SystemExit(0) from None
            show([diagnose("cannot-write", error.filename or "<stdout>", reason=error.strerror)])
        raise SystemExit(1)


def _collect_less(command: list[str]) -> None:
    """A build makes millions of small objects and almost no cycles, so collecting only slows it.

    This is for lexgen's own process alone. Commands other than `generate` may last long, or run a
    spec's Python, so they still collect now and then.
    """
    gc.set_threshold(100_000)
    if command == ["generate"]:
        gc.disable()
        atexit.register(gc.freeze)  # As it exits, Python collects even if that is disabled.


def _show_version(context: click.Context, option: click.Parameter, is_wanted: bool) -> None:
    if is_wanted and not context.resilient_parsing:
        from lexgen.runtime.cores import _find_core, _installed_core
        from lexgen.tables.model import FORMAT

        try:
            core = _find_core(FORMAT, _installed_core)
        except ImportError as error:
            raise click.ClickException(str(error)) from None
        click.echo(f"lexgen {__version__}, {'native' if core else 'python'} back end")
        context.exit()


@click.group(
    cls=_Lexgen,
    context_settings={"help_option_names": _HELP, "max_content_width": 100},
    subcommand_metavar="SPEC | COMMAND [ARGS]...",
)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and the back end, and exit.",
)
def main() -> None:
    """Generate a fast, standalone Python scanner from a file of named regexes.

    \b
      lexgen spec.lex -o scanner.py
      lexgen run spec.lex --text "x = 1"
      lexgen explain "(a|b)*abb"

    `lexgen SPEC` is short for `lexgen generate SPEC`, and takes its options: -o, --engine,
    --adapter, --max-states, --stats, --encoding, --check, --native, --core-source, --runtime,
    --simple. A flex file works as a SPEC too.
    """
