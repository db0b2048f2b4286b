"""Specs and patterns that are over a limit of size. The codes are in `limits`."""

from lexgen.diagnostics.wording import Wording, variant


def _written_out(what: str, unit: str, help: str = "") -> Wording:
    return variant(f"{what} has more than {{limit:,}} {unit} once it is written out", help=help)


WORDINGS = {
    "spec-too-large/characters": variant("this file has more than {limit:,} characters"),
    "spec-too-large/included": variant(
        "with this file, the spec has more than {limit:,} characters"
    ),
    "spec-too-large/tokens": variant("this file has more than {limit:,} names, strings and signs"),
    "spec-too-large/rules": variant("this file has more than {limit:,} rules"),
    "pattern-too-large/pattern": _written_out("this pattern", "characters"),
    "pattern-too-large/repeat": _written_out("this repeat", "characters"),
    "pattern-too-large/spec": _written_out("the spec, up to this rule,", "characters"),
    "pattern-too-large/ranges": _written_out("the spec", "ranges of characters"),
}
