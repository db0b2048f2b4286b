"""Symbols that may have been typed for ε, by someone whose keyboard lacks it."""

from __future__ import annotations

from collections.abc import Collection

from lexgen.diagnostics import Findings, diagnose
from lexgen.readers.automaton.model import AutomatonBuilder

LOOKS_LIKE_EPSILON = "ЄєԐԑƐΕ€ℰꞓɅʎƛ∧⋀"  # The Ε is Greek: Word capitalises ε at the start of a cell.
STAND_INS = "Ee^&$~!#@_?*-£ξ" + LOOKS_LIKE_EPSILON
_MOST_LETTERS = 3  # With more, the alphabet is one of words.


def may_be_epsilon(symbol: str, alphabet: Collection[str]) -> bool:
    """Whether it is the odd one out in the alphabet, as `E` is among `0` and `1`.

    `E` is an ordinary symbol if the alphabet has `D` or `.`, and so is `^` if it has `+`.
    """
    if symbol not in STAND_INS or symbol == "-":
        return False
    others = [each for each in alphabet if each != symbol]
    is_alphanumeric = all(each.isascii() and each.isalnum() for each in others)
    is_in_series = symbol.isalpha() and any(abs(ord(each) - ord(symbol)) == 1 for each in others)
    is_small = symbol in LOOKS_LIKE_EPSILON or sum(map(str.isalpha, others)) <= _MOST_LETTERS
    return is_alphanumeric and is_small and not is_in_series


def settle_stand_ins(built: AutomatonBuilder, findings: Findings) -> None:
    """A look-alike becomes ε, as does a stand-in that the declared alphabet lacks."""
    if built.has_epsilon:
        return
    for symbol, place in list(built.alphabet.items()):
        if symbol in built.meant_symbols or symbol in built.declared_symbols:
            continue
        if built.declared_symbols and symbol in "Ee^" + LOOKS_LIKE_EPSILON:
            built.make_epsilon(symbol)
        elif may_be_epsilon(symbol, built.alphabet):
            is_epsilon = symbol in LOOKS_LIKE_EPSILON
            key = "doubtful-automaton/look-alike" if is_epsilon else "doubtful-automaton/stand-in"
            findings.add(diagnose(key, place, found=symbol))
            if is_epsilon:
                built.make_epsilon(symbol)
