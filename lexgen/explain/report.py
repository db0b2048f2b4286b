"""`lexgen report`: one page that carries a scanner's tables, drawings and rules."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import Any

from lexgen.analysis.contests import Contests
from lexgen.diagnostics import Diagnostic, SpecError
from lexgen.diagnostics.render import printable
from lexgen.emit.tables import Tables
from lexgen.explain.dot import to_dot
from lexgen.explain.graphviz import draw
from lexgen.explain.views import Views
from lexgen.machine.combined import Machine, Outcome
from lexgen.regex.alphabet import class_starts
from lexgen.regex.notation import quoted, show_chars
from lexgen.resources import templates
from lexgen.spec.model import INITIAL, Actions

_COLOURS = 12  # As many as the stylesheet has.
_LONGEST_SHOWN = 300


def report_page(
    machine: Machine,
    tables: Tables,
    sizes: dict[str, int],
    warnings: list[Diagnostic],
    sample: str | None,
) -> tuple[str, list[Diagnostic]]:
    """The page, and a warning if its drawings are missing."""
    spec, contests = machine.spec, Contests(machine)
    # Names, numbers and strings fill most of a text, so they get the first, most distinct colours.
    by_need = sorted(spec.rules, key=lambda rule: (rule.actions.skip, rule.span == rule.pattern))
    types = dict.fromkeys([*(rule.actions.type for rule in by_need), *spec.token_types])
    colours = {kind: number % _COLOURS for number, kind in enumerate(types)}
    views, troubles = list(Views(machine, colours).all()), []
    try:
        drawings = draw([to_dot(view.graph) for view in views])
    except SpecError as error:
        views, drawings = [], []
        troubles = [replace(error.diagnostics[0], severity="warning")]

    by_line: dict[tuple[int, str], list[Diagnostic]] = {}
    for warning in warnings:
        by_line.setdefault((warning.line, warning.subject), []).append(warning)
    rules = [
        {
            "rule": rule,
            "pattern": rule.pattern.text[:_LONGEST_SHOWN],
            "actions": _actions_text(rule.name, rule.actions),
            "example": (example := contests.example(rule)) and quoted(example),
            "colour": colours[rule.actions.type],
            "warnings": by_line.pop((rule.span.origin.line, rule.name), []),
        }
        for rule in spec.rules
    ]
    data = _scanner_data(machine, tables) | {
        "colours": list(colours.items()),
        "drawings": [
            {"group": view.group, "title": printable(view.title), "svg": svg}
            for view, svg in zip(views, drawings, strict=True)
        ],
        "sample": _default_sample(contests) if sample is None else sample,
    }
    page = templates().get_template("pages/report.html.jinja")
    return page.render(
        name=printable(os.path.basename(spec.source.name)),
        sizes=sizes,
        has_modes=len(spec.modes) > 1,
        has_python=bool(spec.callables),
        rules=rules,
        other_warnings=[warning for group in by_line.values() for warning in group],
        troubles=troubles,
        data=data,
    ), troubles


def _actions_text(name: str, actions: Actions) -> str:
    parts = ["skip"] * actions.skip + ["more"] * actions.more + [m.span.text for m in actions.moves]
    written = {
        "type": actions.type != name and quoted(actions.type),
        "value": actions.value and actions.value.text[:_LONGEST_SHOWN],
        "call": actions.call and actions.call.text[:_LONGEST_SHOWN],
        "error": actions.error and quoted(actions.error),
        "priority": actions.priority,
    }
    return ", ".join(parts + [f"{verb}({text})" for verb, text in written.items() if text])


def _default_sample(contests: Contests) -> str:
    spec = contests.machine.spec
    if spec.tests:
        return "\n".join(test.input.text for test in spec.tests[:8])
    plain = [r for r in spec.rules if INITIAL in r.modes and not r.actions.moves]
    examples = [contests.example(rule) or "" for rule in plain if rule.actions.makes_token]
    skipped = [contests.example(rule) or "" for rule in plain if rule.actions.skip]
    gap = next((text for text in skipped if text.isspace()), "")
    return gap.join(examples[:: 1 + len(examples) // 24])


def _scanner_data(machine: Machine, tables: Tables) -> dict[str, Any]:
    spec, layout = machine.spec, machine.spec.indentation
    ranks = {rule: rank for rank, rule in enumerate(spec.rules)}

    def rule_data(outcome: Outcome) -> dict[str, Any]:
        rule, first = outcome.rule, outcome.splitter
        return {
            "id": ranks[rule],
            "name": rule.name,
            "type": rule.actions.type,
            "skip": rule.actions.skip,
            "more": rule.actions.more,
            "moves": [move[:2] for move in rule.actions.moves],
            "error": rule.actions.error,
            "priority": rule.actions.priority,
            "tail": outcome.tail_length,
            "head": outcome.head_length,
            "splitter": None if first is None else machine.dfa.starts[first : first + 2],
        }

    return {
        "isBytes": spec.is_bytes,
        "bounds": class_starts(tables.classes),
        "classNames": [show_chars(chars, spec.universe) for chars in tables.classes],
        "states": tables.states,
        "starts": list(tables.starts.items()),
        "contexts": tables.contexts,
        "winnerBefore": tables.winner_before,
        "fits": tables.fits,
        "rules": list(map(rule_data, machine.outcomes)),
        "atEnd": [(mode, rule_data(Outcome(rule))) for mode, rule in spec.end_rules.items()],
        "layout": layout and vars(layout),
        # Only the automaton from before minimising still knows the rules that lose.
        "raw": {
            "bounds": class_starts(machine.alphabet.classes),
            "starts": [(mode, machine.starts_of(mode, machine.raw)) for mode in spec.modes],
            "edges": [[(to, hex(mask)) for to, mask in row.items()] for row in machine.raw.edges],
            "tags": machine.raw.tags,
            "entrants": [(entrant.outcome, hex(entrant.ahead)) for entrant in machine.entrants],
            "end": len(machine.alphabet.classes),
        },
    }
