"""The generated module's source."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from lexgen.automata.witnesses import Witnesses
from lexgen.emit import ADAPTERS
from lexgen.emit.adapters import adapter_context
from lexgen.emit.helpers import check_helpers
from lexgen.emit.python_text import FILTERS, literal, mapped
from lexgen.emit.rules import rule_arguments, rule_call, rule_fields
from lexgen.emit.tables import MAX_STOP_TABLES, Tables
from lexgen.files import BYTE_ORDER_MARKS
from lexgen.machine.combined import Machine, Outcome
from lexgen.regex.charset import ASCII, CharSet
from lexgen.resources import templates
from lexgen.spec.model import Spec
from lexgen.version import __version__

PUBLIC_NAMES = ["TOKEN_TYPES", "LexError", "Scanner", "Token", "tokenize"]
_EXAMPLE_LENGTH = 16
_MAX_BYTE_CLASSES = 256  # Up to here, a symbol fits in a byte.


def emit_module(machine: Machine, tables: Tables, adapters: Iterable[str]) -> str:
    spec = machine.spec
    chosen = [name for name in ADAPTERS if name in set(adapters)]
    at_end = {mode: Outcome(rule) for mode, rule in spec.end_rules.items()}
    uses = _features(machine, tables, [*machine.outcomes, *at_end.values()])
    text_type = "bytes" if spec.is_bytes else "str"
    public = PUBLIC_NAMES + [name for adapter in chosen for name in ADAPTERS[adapter]]
    environment = templates()
    environment.filters.update(FILTERS)
    context: dict[str, Any] = {
        "spec": spec,
        "code": [block.text.strip() for block in spec.code],
        "tables": tables,
        "uses": uses,
        "adapters": chosen,
        "origin": os.path.basename(spec.source.name),
        "version": __version__,
        "Text": text_type,
        "b": "b" * spec.is_bytes,
        "public_names": sorted(public, key=lambda name: (not name.isupper(), name)),
        "rule_fields": [field for field in rule_fields(text_type) if uses[field.name]],
        "rule_calls": [rule_call(outcome, machine) for outcome in machine.outcomes],
        "end_calls": {mode: rule_call(outcome, machine) for mode, outcome in at_end.items()},
        "class_ranges": [
            [] if number == tables.default_class else _ranges(chars)
            for number, chars in enumerate(tables.classes)
        ],
        "stop_tables": min(len(tables.long_runs), MAX_STOP_TABLES),
        "state_lines": _state_lines(machine, tables),
        "nesting": _nesting(spec),
        "byte_order_marks": [(f'b"{str(mark)[2:-1]}"', name) for mark, name in BYTE_ORDER_MARKS],
        **adapter_context(spec, chosen),
    }
    template = environment.get_template("scanner/module.py.jinja")
    bare = {"code": [], "rule_calls": [], "state_lines": [], "end_calls": dict.fromkeys(at_end, 0)}
    check_helpers(spec, lambda: template.render(context | bare))
    return template.render(context)


def _features(machine: Machine, tables: Tables, outcomes: list[Outcome]) -> dict[str, bool]:
    """Which parts the module needs."""
    spec = machine.spec
    given = {name for outcome in outcomes for name in rule_arguments(outcome, machine)}
    uses = {field.name: field.name in given for field in rule_fields("")}
    wide = len(tables.classes) > _MAX_BYTE_CLASSES
    return uses | {
        "modes": uses["moves"] or uses["call"],
        "faults": bool(given - {"skip", "text", "cut"} or spec.indentation),
        "contexts": len(machine.contexts) > 1,
        "lookahead": bool(tables.winner_before),
        "splitter": any(outcome.splitter is not None for outcome in outcomes),
        "jumps": bool(tables.long_runs) and not wide,
        "wide_classes": wide,
        "unicode_classes": sum(not chars <= ASCII for chars in tables.classes) > 1,
    }


def _ranges(chars: CharSet) -> list[str]:
    return [chr(low) if low == high else f"{chr(low)}-{chr(high)}" for low, high in chars.ranges]


def _state_lines(machine: Machine, tables: Tables) -> Iterator[str]:
    witnesses = Witnesses(machine.dfa, machine.alphabet)
    for number, (outcome, like, edges) in enumerate(tables.states):
        text = witnesses.text(number, _EXAMPLE_LENGTH + 1)
        example = "..." * (len(text) > _EXAMPLE_LENGTH) + literal(text[-_EXAMPLE_LENGTH:])
        head, comment = f"({outcome}, {like}, ", f"),  # {number} {example[:70]}"
        yield head + mapped(_with_ranges(edges), 4 + len(head) + len(comment), 4) + comment


def _with_ranges(edges: dict[int, int]) -> dict[int | tuple[int, int], int]:
    """Three or more symbols in a row that have one target become a range."""
    packed: dict[int | tuple[int, int], int] = {}
    runs = groupby(enumerate(edges), lambda each: (each[1] - each[0], edges[each[1]]))
    for (_, target), run in runs:
        symbols = [symbol for _, symbol in run]
        packed |= dict.fromkeys(
            symbols if len(symbols) < 3 else [(symbols[0], symbols[-1])], target
        )
    return packed


def _nesting(spec: Spec) -> dict[str, int]:
    if not (layout := spec.indentation):
        return {}
    at_end = [rule.actions.type for rule in spec.end_rules.values()]
    return (
        dict.fromkeys([layout.newline, *at_end], 0)
        | dict.fromkeys(layout.openers, 1)
        | dict.fromkeys(layout.closers, -1)
    )
