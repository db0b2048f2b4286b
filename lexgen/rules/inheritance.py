"""`%mode B(A)`: B has its own rules, and then those of its base A."""

from __future__ import annotations

from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from lexgen.diagnostics import fail, suggestion
from lexgen.limits import MAX_BASE_MODES
from lexgen.readers.syntax import ModeBlock, Word
from lexgen.rules.model import Spec

Heirs = dict[str, dict[str, int]]
"""For each base: the modes that get its rules, each with the base's rank among its bases."""


def find_heirs(blocks: Iterable[ModeBlock], spec: Spec) -> Heirs:
    bases: dict[str, dict[str, Word]] = {}
    for mode, word in (pair for block in blocks for pair in block.bases):
        if word.text not in spec.modes:
            hint = suggestion(word.text, spec.modes)
            raise fail("unknown-mode", word.span, name=word.text, hint=hint)
        bases.setdefault(mode, {}).setdefault(word.text, word)
    try:
        modes = list(TopologicalSorter(bases).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        place = bases[cycle[0]][cycle[1]].span
        key = "cyclic-definition/mode"
        raise fail(key, place, name=cycle[0], cycle=" -> ".join(cycle)) from None

    ancestors: dict[str, list[str]] = {}
    heirs: Heirs = {}
    for mode in modes:
        listed = [each for base in bases.get(mode, ()) for each in (base, *ancestors[base])]
        # A base that is reached twice comes after all that derive from it.
        ancestors[mode] = list(dict.fromkeys(reversed(listed)))[::-1]
        if len(ancestors[mode]) > MAX_BASE_MODES:
            raise fail("too-deep/mode", spec.modes[mode], name=mode, limit=MAX_BASE_MODES)
        for number, base in enumerate(ancestors[mode], 1):
            heirs.setdefault(base, {})[mode] = number
    return heirs


def inheriting(modes: Iterable[str], heirs: Heirs) -> dict[str, int]:
    """The modes that inherit a rule of `modes`, each with the rank of the base that it comes from.

    If it comes from several bases, the last counts. So a rule of `%mode *` keeps its place among
    the rules of the base.
    """
    found: dict[str, int] = {}
    for mode in modes:
        for heir, place in heirs.get(mode, {}).items():
            found[heir] = max(place, found.get(heir, 0))
    return found
