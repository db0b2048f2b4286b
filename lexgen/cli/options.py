"""The options that several commands share."""

from __future__ import annotations

import glob
import os
from collections.abc import Callable
from typing import Any

import click

from lexgen.engines import ENGINES, MINIMISER_OF
from lexgen.limits import MAX_STATES

_Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def _text_encoding(context: click.Context, option: click.Parameter, name: str | None) -> str | None:
    try:
        "x".encode(name or "utf-8")
    except (LookupError, ValueError):
        raise click.BadParameter(f"there is no text encoding {name!r}") from None
    return name


def paths_argument(name: str, shown: str) -> _Decorator:
    """One or more. Windows' shells leave it to the program to expand `*.lex`."""

    def expanded(context: click.Context, argument: click.Parameter, given: list[str]) -> list[str]:
        is_pattern = {each: os.name == "nt" and not os.path.exists(each) for each in given}
        found = ((sorted(glob.glob(each)) if is_pattern[each] else []) or [each] for each in given)
        return [path for paths in found for path in paths]

    return click.argument(name, metavar=f"{shown}...", nargs=-1, required=True, callback=expanded)


def output_format(*choices: str) -> _Decorator:
    kinds = click.Choice(choices)
    return click.option("--format", "form", type=kinds, default=choices[0], show_default=True)


def engine(default: str | None = ENGINES[0]) -> _Decorator:
    said = "The construction."
    if not default:
        said += " [default: followpos, or items for a grammar]"
    return click.option(
        "--engine", type=click.Choice(ENGINES), default=default, show_default=True, help=said
    )


def max_states(default: int = MAX_STATES) -> _Decorator:
    return click.option(
        "--max-states",
        type=click.IntRange(min=1),
        metavar="N",
        default=default,
        show_default=True,
        help="Refuse to build a larger automaton.",
    )


minimiser = click.option(
    "--minimiser",
    type=click.Choice(list(dict.fromkeys(MINIMISER_OF.values()))),
    help="In place of the engine's own.",
)
encoding = click.option(
    "--encoding",
    metavar="NAME",
    callback=_text_encoding,
    help="Of files that have no byte-order mark.  [default: utf-8]",
)
output = click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
syntax = click.option(
    "--syntax",
    type=click.Choice(["python", "textbook"]),
    default="python",
    show_default=True,
    help="In textbook syntax + is union, ε the empty string and ∅ the empty language.",
)
compare = click.option(
    "--compare",
    type=click.Choice(["text", "value", "output"]),
    help="What must be equal beside the types of tokens.  [default: text; for two flex files, "
    "value, or output if the first returns no tokens]",
)
spec_argument = click.argument("spec_path", metavar="SPEC")
