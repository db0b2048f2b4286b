"""The textbook's scanner: a table that can be read, and the plain loop."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from lexgen.automata.dfa import DEAD
from lexgen.diagnostics import Diagnostic, SpecError, diagnose
from lexgen.diagnostics.messages.simple import FULL_FEATURES
from lexgen.regex.charset import ANYTHING, NOTHING, CharSet
from lexgen.regex.unicode import shorthand
from lexgen.resources import templates
from lexgen.rules.model import MOVES, Rule
from lexgen.runtime.automaton.dfa import _Dfa
from lexgen.tables.build import table_rules
from lexgen.tables.classes import best_character, classes_of
from lexgen.tables.model import Tables
from lexgen.tables.tagged_dfa import TaggedDfa
from lexgen.targets.helpers import check_helpers
from lexgen.targets.python_text import LINE_LENGTH, escaped, literal, written
from lexgen.targets.renaming import renamed
from lexgen.targets.tables_source import state_examples
from lexgen.version import __version__

_PUBLIC_NAMES = ["LexError", "Token", "tokenize"]
_IMPORTED_NAMES = {"NamedTuple", "sys"}  # Each is used right after its import.
_MOST_CELLS = 1_000_000
_EXAMPLE_LENGTH = 12
_STEPS = {"skip", "value", "error", *MOVES}  # Those that the template carries out.


def emit_simple(tagged: TaggedDfa, tables: Tables) -> str:
    """Raises SpecError for each part of the spec that needs the full scanner."""
    spec = tagged.spec
    if found := list(_unsupported(tagged, tables)):
        raise SpecError(found)
    classes = classes_of(tables)
    ranges, tests, other_class = _classifier(classes)
    table, arguments = list(_table(tagged, tables, classes)), list(_rule_arguments(tagged))
    lines = [*table, *(f"    Rule({each}),  # 000" for each in arguments)]
    is_wide = any(len(line) > LINE_LENGTH for line in lines)
    environment = templates()
    environment.filters.update(escaped=escaped, written=written)
    frame = environment.get_template("simple/scanner.py.jinja").render(
        spec=spec,
        origin=os.path.basename(spec.source.name),
        version=__version__,
        ignored=["E402"] * bool(spec.code) + ["E501"] * is_wide + ["F811"] * bool(spec.code),
        has_values="value" in tables["effects"],
        has_errors="error" in tables["effects"],
        has_modes=not tables["effects"].keys().isdisjoint(MOVES),
        starts={name: mode["starts"][0] for name, mode in tables["modes"].items()},
        rule_count=len(arguments),
        table=table,
        ranges=ranges,
        tests=tests,
        other_class=other_class,
    )
    taken = check_helpers(spec, frame, _PUBLIC_NAMES) - _IMPORTED_NAMES
    # As in the full module, placeholders keep the spec's Python out of the renaming.
    code = "\n\n\n".join(block.text.strip() for block in spec.code)
    parts = {"ßcode": iter([code]), "ßarguments": iter(arguments)}
    return re.sub("|".join(parts), lambda part: next(parts[part[0]]), renamed(frame, taken))


def _unsupported(tagged: TaggedDfa, tables: Tables) -> Iterator[Diagnostic]:
    spec = tagged.spec
    # An assertion that the DFA alone carries out needs nothing more.
    looks_around = "look_ahead" in tables or "look_behind" in tables
    blamed = [(rule, each) for rule in spec.rules for each in _features(rule, looks_around)[:1]]
    for rule, feature in blamed:
        yield diagnose("not-simple", rule.span, what=f"`{rule.name}`", feature=feature)
    is_used = {
        "bytes": tables["bytes"],
        "indentation": "indentation" in tables,
        "line_ends": "line_ends" in tables,
        "assertion": looks_around and not blamed,
        "size": len(tables["states"]) * len(tables["classes"]) > _MOST_CELLS,
    }
    for key in filter(is_used.get, is_used):
        yield diagnose("not-simple/spec", spec.source.span(0, 0), feature=FULL_FEATURES[key])


def _features(rule: Rule, looks_around: bool) -> list[str]:
    actions = rule.actions
    is_used = {
        "at_end": rule.is_end,
        "default": rule.is_default,
        "other": rule.is_other,
        "after": actions.after or actions.not_after,
        "tail": any(branch.tail for branch in rule.branches),
        "assertion": looks_around
        and any(
            each.exact or not (each.at_end and each.behind == each.ahead == ANYTHING)
            for each in rule.branches
        ),
    }
    steps = [f"`{step.name}`" for step in actions.steps if step.name not in {*_STEPS, "other"}]
    return steps + [FULL_FEATURES[key] for key, used in is_used.items() if used]


def _classifier(
    classes: list[CharSet],
) -> tuple[list[tuple[str, str, int]], list[tuple[str, int]], int]:
    r"""Ranges, then methods of `str`, each with a class; and the class of all other characters.

    The methods are how `re` defines `\s`, `\d` and `\w`, and spare hundreds of ranges.
    """
    numbers = range(len(classes))
    blanks, digits, word = (shorthand(letter, False) for letter in "sdw")
    methods = {"isspace": blanks, "isdecimal": digits, "isalnum": word - CharSet.of("_")}
    other = max(numbers, key=lambda number: len(classes[number]))
    guessed = [NOTHING if number != other else ANYTHING for number in numbers]
    tests: list[tuple[str, int]] = []
    for method, chars in reversed(methods.items()):  # `isdecimal` overrides `isalnum`.
        best = max(numbers, key=lambda number: len(classes[number] & chars))
        if not chars <= guessed[best]:
            guessed = [
                each | chars if n == best else each - chars for n, each in enumerate(guessed)
            ]
            tests.insert(0, (method, best))
    ranges = [
        (chr(low), chr(high), number)
        for number in numbers
        for low, high in (classes[number] - guessed[number]).ranges
    ]
    return sorted(ranges), tests, other


def _rule_arguments(tagged: TaggedDfa) -> Iterator[str]:
    for action in table_rules(tagged):
        actions = action.rule.actions
        moves = "".join(f"({literal(move.verb)}, {literal(move.mode)})," for move in actions.moves)
        steps = {step.name: step for step in actions.steps}
        value, error = steps.get("value"), steps.get("error")
        arguments = [
            literal(actions.type),
            "skip=True" if "skip" in steps else "",
            f"value={value.code.text}" if value and value.code else "",
            f"error={literal(*error.arguments)}" if error else "",
            f"moves=({moves})" if moves else "",
        ]
        yield ", ".join(filter(None, arguments))


def _table(tagged: TaggedDfa, tables: Tables, classes: list[CharSet]) -> Iterator[str]:
    heads = [
        escaped(best_character(chars)).replace(" ", "sp").replace('\\"', '"') for chars in classes
    ]
    least = max(2, len(str(max(len(tables["states"]), len(classes), len(tables["rules"])) - 1)))
    widths = [max(least, len(head)) for head in heads]

    def cell(number: int | None, width: int) -> str:
        return ("__" if number in (None, DEAD) else str(number)).rjust(width)

    for labels in (map(str, range(len(classes))), heads):
        columns = (label.rjust(width) for label, width in zip(labels, widths, strict=True))
        yield f"    #{' ' * (least + 3)}{'  '.join(columns)}"
    examples = list(state_examples(tagged, _EXAMPLE_LENGTH))
    rows = _Dfa(tables, {}, {}).edges
    for state, (rule, _, _) in enumerate(tables["states"]):
        row = ", ".join(map(cell, rows[state], widths))
        yield f"    ({cell(rule, least)}, [{row}]),  # {state} {examples[state]}"
