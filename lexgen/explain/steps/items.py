"""The steps of `items`."""

from __future__ import annotations

from lexgen.engines.items import ItemsRun
from lexgen.engines.productions import Body
from lexgen.explain.automata import Describer
from lexgen.explain.sections import Section, Table

_LETTERS = "SABCDEFGHIJKLMNOPRTUVWXYZ"  # Without Q, which names the item sets.


def items_sections(run: ItemsRun, describer: Describer) -> list[Section]:
    grammar = run.grammar
    count = len(grammar.bodies)
    names = grammar.names or (
        _LETTERS if count <= len(_LETTERS) else [f"N{n}" for n in range(count)]
    )

    def body_text(body: Body, dot: int | None = None) -> str:
        symbols = list(map(describer.mask, body.terminals))
        symbols += [] if body.tail is None else [names[body.tail]]
        if dot is not None:
            symbols.insert(dot, "•")
        return " ".join(symbols) or "ε"

    def item_text(item: int) -> str:
        head, body, dot = run.items[item]
        describer.spend(40 + 2 * len(body.terminals))
        return f"{names[0] + '′' if head is None else names[head]} → {body_text(body, dot)}"

    productions = [
        [
            describer.named(grammar.owners[head], names[head])
            if head in grammar.roots
            else names[head],
            "→ " + (" | ".join(map(body_text, bodies)) or "∅"),
        ]
        for head, bodies in enumerate(grammar.bodies)
    ]
    item_rows = [
        ["" if at else f"Q{state}", item_text(item)]
        for state, items in enumerate(run.item_sets)
        for at, item in enumerate(sorted(items, key=lambda each: _kernel_first(run, each)))
    ]
    merges = [[f"Q{state}", f"Q{to}"] for state, to in enumerate(run.merged_into) if to != state]
    sets = describer.renamed([f"Q{state}" for state in range(run.dfa.size)])
    return [
        Section(
            "The right-linear grammar",
            f"It is augmented with {names[0]}′ → {names[0]}.",
            [Table(["nonterminal", "productions"], productions)],
        ),
        Section(
            "The item sets",
            "Q0 is the CLOSURE of the added production: where a dot stands before a nonterminal, "
            "that nonterminal's productions join the set.",
            [Table(["set", "items"], item_rows)],
        ),
        Section(
            "GOTO",
            "GOTO moves the dot over a terminal and takes the CLOSURE. A set that holds a "
            "completed item accepts.",
            [sets.dfa_table(run.dfa)],
            sets.dfa_graph(run.dfa),
        ),
        Section(
            "Merging",
            "Sets merge if they have the same GOTO row and accept the same. "
            + ("The others are numbered anew." if merges else "Here none do."),
            [Table(["set", "merges into"], merges)] if merges else [],
        ),
    ]


def _kernel_first(run: ItemsRun, item: int) -> bool:
    return run.items[item].head is not None and run.items[item].dot == 0
