"""Short inputs on which a wrong scanner is likely to give other types of tokens than a spec does.

A *check* is a short text that tries one thing, such as the last character of a range. `edges` and
`whole_tokens` write checks for each *place* where a token can start (see `places`). `joining` packs
the checks into few inputs. `unreached` adds inputs for the rules and edges that they have missed.
"""

from __future__ import annotations

from typing import NamedTuple

from lexgen.analysis.behaviour.unpacked import UnpackedTables
from lexgen.analysis.samples.checks import Checks
from lexgen.analysis.samples.edges import check_edges
from lexgen.analysis.samples.joining import packed
from lexgen.analysis.samples.places import Places
from lexgen.analysis.samples.unreached import search_for_rest
from lexgen.analysis.samples.whole_tokens import check_neighbours
from lexgen.limits import Budget
from lexgen.regex.alphabet import example_order
from lexgen.tables.model import Tables


class Samples(NamedTuple):
    inputs: list[str]
    rules: set[int]  # The rules that act in at least one input.


def find_samples(tables: Tables, budget: Budget) -> Samples:
    """The samples come from the tables alone: the spec's Python is not run."""
    places = Places(UnpackedTables(tables, budget), budget)
    checks = Checks(places)
    states = check_edges(places, checks)
    check_neighbours(places, checks)
    inputs, rules = set(checks.alone), set(checks.rules)
    for home, pieces in checks.pieces.items():
        inputs.update(packed(pieces, home, places))
    for text, acting in search_for_rest(places, rules, states):
        inputs.add(text)
        rules.update(acting)
    order = {char: example_order(char) for char in set("".join(inputs))}
    return Samples(sorted(inputs, key=lambda text: (len(text), [order[c] for c in text])), rules)
