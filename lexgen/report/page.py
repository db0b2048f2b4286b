"""`lexgen report`: one page that carries a scanner's tables, drawings and rules."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any

from lexgen.analysis.conflicts import Conflicts
from lexgen.analysis.spec_tests import as_input
from lexgen.diagnostics import Diagnostic
from lexgen.diagnostics.render import printable
from lexgen.readers.syntax import INITIAL
from lexgen.regex.alphabet import class_starts
from lexgen.regex.masks import Ranges, ranges_of
from lexgen.regex.notation import show_chars
from lexgen.report.colours import palette
from lexgen.report.sample import Sample
from lexgen.report.views import Views, drawings_of
from lexgen.resources import templates
from lexgen.rules.model import Rule, Spec
from lexgen.tables.build import table_rules
from lexgen.tables.classes import classes_of
from lexgen.tables.model import Tables
from lexgen.tables.tagged_dfa import TaggedDfa

_LONGEST_SHOWN = 300
_LONGEST_ACTION = 60  # In a sentence.


def report_page(
    tagged: TaggedDfa,
    tables: Tables,
    sizes: dict[str, int],
    warnings: list[Diagnostic],
    sample: Sample | None,
    version: str = "",
) -> tuple[str, list[Diagnostic]]:
    """The page, and a warning if its drawings are missing."""
    spec, conflicts = tagged.spec, Conflicts(tagged)
    # Names, numbers and strings fill most of a text, so they get the first, most distinct colours.
    by_need = sorted(spec.rules, key=lambda r: (r.actions.has("drop"), r.span == r.pattern))
    types = dict.fromkeys([*(rule.actions.type for rule in by_need), *spec.token_types])
    colours = {kind: number for number, kind in enumerate(types)}
    views = list(Views(tagged, colours).all())
    drawings, troubles = drawings_of([view.graph for view in views])

    by_line: dict[tuple[int, str], list[Diagnostic]] = {}
    for warning in warnings:
        by_line.setdefault((warning.line, warning.subject), []).append(warning)
    rules = [
        {
            "rule": rule,
            "pattern": rule.pattern.text[:_LONGEST_SHOWN],
            "actions": _actions_text(rule),
            "example": (example := conflicts.example(rule)) and spec.quoted(example),
            "colour": colours[rule.actions.type],
            "warnings": by_line.pop((rule.span.origin.line, rule.name), []),
        }
        for rule in spec.rules
    ]
    data = _scanner_data(tagged, tables) | {
        "colours": list(colours.items()),
        "drawings": [
            {"group": view.group, "title": printable(view.title), "svg": svg}
            for view, svg in zip(views, drawings, strict=False)
        ],
        "sample": sample.text if sample else _default_sample(conflicts),
    }
    page = templates().get_template("pages/report.html.jinja")
    return page.render(
        name=printable(os.path.basename(spec.source.name)),
        sizes=sizes,
        has_modes=len(spec.modes) > 1,
        has_unquote="unquote" in tables["effects"],
        has_python=bool(spec.callables),
        rules=rules,
        other_warnings=[warning for group in by_line.values() for warning in group],
        troubles=troubles,
        data=data,
        sample=sample,
        palette=palette(len(colours)),
        version=version,
    ), troubles


def _actions_text(rule: Rule) -> str:
    return ", ".join(span.text[:_LONGEST_SHOWN] for span in rule.actions.written)


def _written_steps(rule: Rule) -> list[tuple[str, str]]:
    """Each action's step, and how the spec has written it."""
    return [
        (step.name, text[:_LONGEST_ACTION] + "…" if len(text) > _LONGEST_ACTION else text)
        for step in rule.actions.steps
        if step.name != "other" and (text := step.span.text)
    ]


def _default_sample(conflicts: Conflicts) -> str:
    spec = conflicts.tagged.spec
    if spec.tests:
        return "\n".join(_typed(test.input.text, spec) for test in spec.tests[:8])
    plain = [r for r in spec.rules if INITIAL in r.modes and not r.actions.moves]
    examples = [conflicts.example(rule) or "" for rule in plain if rule.actions.makes_token]
    skipped = [conflicts.example(rule) or "" for rule in plain if rule.actions.has("drop")]
    gap = next((text for text in skipped if text.isspace()), "")
    return _typed(gap.join(examples[:: 1 + len(examples) // 24]), spec)


def _typed(example: str, spec: Spec) -> str:
    """What the text box must hold for the scanner to read `example`."""
    given = as_input(example, spec)
    return given if isinstance(given, str) else given.decode("utf-8", "surrogateescape")


def _with_ranges(row: Iterable[tuple[int, int]]) -> list[tuple[int, Ranges]]:
    """`row` with ranges for its masks. A mask may be as long as the alphabet, even for a class."""
    return [(choice, ranges_of(mask)) for choice, mask in row]


def _scanner_data(tagged: TaggedDfa, tables: Tables) -> dict[str, Any]:
    """The table model, and what the page needs beside it to explain a match."""
    spec = tagged.spec
    ranks = {rule: rank for rank, rule in enumerate(spec.rules)}
    return {
        "tables": tables,
        "isFirstMatch": spec.is_first_match,
        "classNames": [show_chars(chars, spec.universe) for chars in classes_of(tables)],
        "rules": [
            {
                "id": ranks[rule],
                "name": rule.name,
                "priority": rule.actions.priority,
                "isOther": rule.is_other,
                "inherited": list(rule.inherited.items()),
                "actions": _written_steps(rule),
            }
            for rule in (action.rule for action in table_rules(tagged))
        ],
        # Only the automaton from before minimising still knows the rules that lose.
        "raw": {
            "bounds": class_starts(tagged.alphabet.classes),
            "starts": [(mode, tagged.starts_of(mode, tagged.raw)) for mode in spec.modes],
            "edges": [_with_ranges(row.items()) for row in tagged.raw.edges],
            "tags": tagged.raw.tags,
            "patterns": [(each.action, _with_ranges(each.first_row)) for each in tagged.patterns],
            "conditions": {key: _with_ranges(row) for key, row in tagged.conditions.items()},
            "end": len(tagged.alphabet.classes),
        },
    }
