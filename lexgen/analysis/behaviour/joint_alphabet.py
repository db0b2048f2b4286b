"""The characters that tell two scanners apart."""

from __future__ import annotations

from typing import NamedTuple

from lexgen.analysis.behaviour.unpacked import UnpackedTables
from lexgen.limits import Budget
from lexgen.regex.alphabet import Alphabet, example_order
from lexgen.regex.charset import ASCII, CharSet
from lexgen.regex.masks import bits
from lexgen.tables.classes import best_character


class JointSymbol(NamedTuple):
    """A class of characters that neither scanner tells apart."""

    samples: str  # The most readable character, and a second one if there is any.
    first: int  # Its symbol in each scanner.
    second: int


def joint_symbols(
    first: UnpackedTables, second: UnpackedTables, budget: Budget
) -> list[JointSymbol]:
    """The most readable come first. A scanner of bytes and one of text are compared on ASCII."""
    universe = first.universe if first.universe == second.universe else ASCII
    alphabet = Alphabet(first.classes + second.classes, budget, universe)
    owners = [[0, 0] for _ in alphabet.classes]
    for side, tables in enumerate((first, second)):
        for symbol, chars in enumerate(tables.classes):
            for number in bits(alphabet.mask_of[chars]):
                owners[number][side] = symbol
    found = []
    for chars, (one, other) in zip(alphabet.classes, owners, strict=True):
        best = best_character(chars)
        rest = chars - CharSet.of(best)
        found.append(JointSymbol(best + (best_character(rest) if rest else ""), one, other))
    return sorted(found, key=lambda symbol: example_order(symbol.samples[0]))
