"""The minimal tagged DFA and the rules' actions, written as the table model."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from typing import TypeVar

from lexgen.limits import Budget
from lexgen.regex.charset import CharSet
from lexgen.regex.expr import fixed_text
from lexgen.regex.extended import LINE_ENDS
from lexgen.regex.masks import Ranges, ranges_of
from lexgen.rules.model import Indentation, Rule, Spec, Step
from lexgen.tables import model
from lexgen.tables.blank_lines import blank_line_rules
from lexgen.tables.decisions import Row, Rows
from lexgen.tables.groups import GroupProgram
from lexgen.tables.packing import with_default_rows
from lexgen.tables.symbols import Symbols
from lexgen.tables.tagged_dfa import SPLIT_END, AcceptAction, AcceptSet, TaggedDfa

_LONGEST_FIXED_TEXT = 40
_Target = TypeVar("_Target")
_DecisionRow = tuple[model.Choice, dict[model.Choice, Ranges]]  # The default, and the others.


def table_rules(tagged: TaggedDfa) -> list[AcceptAction]:
    """What each of the model's rules stands for. Those that no state accepts come last."""
    spec = tagged.spec
    winners = [*spec.end_rules.values(), spec.default_rules]
    without_text = dict.fromkeys(rule for by_mode in winners for rule in by_mode.values())
    return [*tagged.accept_actions, *map(AcceptAction, without_text)]


def _end_rules(tagged: TaggedDfa) -> Iterator[tuple[str, list[Rule | None]]]:
    """Each mode that has `<<EOF>>` rules, with the winner for each of its starts."""
    winners = tagged.spec.end_rules
    kinds = [None, *(types[0] for types in tagged.after[1:])]
    by_start = [winners.get(kind, winners[None]) for kind in kinds for _ in tagged.contexts.kinds]
    for mode in tagged.spec.modes:
        if any(ends := [by_mode.get(mode) for by_mode in by_start]):
            yield mode, ends


def build_tables(tagged: TaggedDfa, budget: Budget) -> model.Tables:
    spec, dfa, alphabet = tagged.spec, tagged.dfa, tagged.alphabet
    look_ahead: dict[AcceptSet, int] = {}

    def choice(accept_set: AcceptSet) -> model.Choice:
        if not accept_set or accept_set[0][0] == SPLIT_END:
            return None
        if accept_set[0][0] >= 0 and accept_set[0][1] == tagged.anything_next:
            return accept_set[0][0]
        return ~look_ahead.setdefault(accept_set, len(look_ahead))

    def labelled(row: Mapping[_Target, int]) -> dict[_Target, Ranges]:
        labels = {target: ranges_of(mask) for target, mask in row.items()}
        budget.spend(4 * sum(map(len, labels.values())))
        return labels

    def decision_row(masks: dict[int, int]) -> _DecisionRow:
        row: dict[model.Choice, int] = dict(masks.items())
        row[None] = tagged.anything_next ^ sum(masks.values())
        commonest = max(row, key=lambda result: row[result].bit_count())
        del row[commonest]
        return commonest, labelled(row)

    def decision_table(rows: list[_DecisionRow]) -> model.Decisions:
        return tuple((commonest, symbols.edges(row)) for commonest, row in rows)

    choices = list(map(choice, dfa.tags))
    rows = [(default, labelled(changes)) for default, changes in with_default_rows(dfa.edges)]
    ahead_rows = list(map(decision_row, _numbered(list(look_ahead), tagged.look_ahead)))
    behind_rows = list(map(decision_row, _numbered(*tagged.contexts.decision)))
    programs = {r: GroupProgram(r.groups, tagged, budget) for r in spec.rules if r.groups}
    # Two classes that no row's own edges tell apart are alike in its default row too.
    labels = [label for _, row in rows for label in row.values()]
    labels += [label for _, row in ahead_rows + behind_rows for label in row.values()]
    labels += [label for program in programs.values() for label in program.labels]
    symbols = Symbols(alphabet, labels, budget)

    actions = table_rules(tagged)
    numbers = {action.rule: number for number, action in enumerate(actions)}
    modes: dict[str, model.Mode] = {
        mode: {"starts": tuple(tagged.starts_of(mode, dfa))} for mode in spec.modes
    }
    for mode, ends in _end_rules(tagged):
        modes[mode]["at_end"] = tuple(numbers[rule] if rule else None for rule in ends)
    for mode, rule in spec.default_rules.items():
        modes[mode]["default"] = numbers[rule]
    blank_lines = blank_line_rules(spec, tagged.method, budget)
    steps = [
        sorted(
            [
                *_pattern_steps(action, tagged, programs, symbols, action.rule in blank_lines),
                *action.rule.actions.steps,
            ],
            key=lambda step: step.place,
        )
        for action in actions
    ]
    tables: model.Tables = {
        "format": model.FORMAT,
        "bytes": spec.is_bytes,
        "types": tuple(spec.token_types),
        "rules": tuple(map(partial(_rule, _holding_modes(spec)), actions, steps)),
        "effects": {step.name: step.effects for each in steps for step in each},
        "modes": modes,
        "states": tuple(
            (accepted, default, symbols.edges(row))
            for accepted, (default, row) in zip(choices, rows, strict=True)
        ),
        "classes": _classes(symbols.chars),
    }
    if ahead_rows:
        tables["look_ahead"] = decision_table(ahead_rows)
    if behind_rows:
        tables["look_behind"] = decision_table(behind_rows)
    if len(tagged.after) > 1:
        step = len(tagged.contexts.kinds)
        tables["after"] = {name: n * step for n, types in enumerate(tagged.after) for name in types}
    if spec.line_ends != LINE_ENDS:
        tables["line_ends"] = spec.line_ends
    if split_ends := [
        state for state, tag in enumerate(dfa.tags) if tag and tag[0][0] == SPLIT_END
    ]:
        tables["split_ends"] = tuple(split_ends)
    if spec.indentation:
        tables["indentation"] = _indentation(spec.indentation, spec)
    if spec.labels:
        tables["labels"] = dict(spec.labels)
    return tables


def _numbered(first: list[Row], rows: Rows) -> list[dict[int, int]]:
    """The rows that `first` lead to, with the model's choices.

    They are numbered breadth first and by lowest class, so that all engines give the same table.
    """
    numbers = {row: number for number, row in enumerate(first)}
    found, table = list(first), []
    for row in found:
        masks = {}
        for choice, mask in sorted(row, key=lambda edge: edge[1] & -edge[1]):
            if choice in rows and rows[choice] not in numbers:
                numbers[rows[choice]] = len(found)
                found.append(rows[choice])
            masks[~numbers[rows[choice]] if choice in rows else choice] = mask
        table.append(dict(sorted(masks.items())))
    return table


def _classes(classes: list[CharSet]) -> tuple[str, ...]:
    """The class with the most ranges is not written out."""
    others = max(classes, key=lambda chars: len(chars.ranges))
    return tuple(
        " ".join(
            f"{low:x}" if low == high else f"{low:x}-{high:x}"
            for low, high in (() if chars is others else chars.ranges)
        )
        for chars in classes
    )


def _pattern_steps(
    action: AcceptAction,
    tagged: TaggedDfa,
    programs: Mapping[Rule, GroupProgram],
    symbols: Symbols,
    takes_blank_lines: bool,
) -> Iterator[Step]:
    rule, span = action.rule, action.rule.pattern
    if rule.groups:
        arguments = rule.groups.names, programs[rule].written(symbols)
        yield Step("groups", arguments, ("groups",), span)
    if action.head_length:
        yield Step("head", (action.head_length,), ("extent",), span)
    elif action.tail_length:
        yield Step("tail", (action.tail_length,), ("extent",), span)
    elif (first := action.splitter) is not None:
        yield Step("split", tuple(tagged.dfa.starts[first : first + 2]), ("extent",), span)
    if takes_blank_lines:
        yield Step("blank_line", (), ("layout",), span)


def _holding_modes(spec: Spec) -> set[str]:
    """The modes in which a token may start with text that `more` has kept."""
    rules = (rule for rule in spec.rules if rule.actions.has("hold"))
    return {m for r in rules for m in [move.mode for move in r.actions.moves[-1:]] or r.modes}


def _rule(holding_modes: set[str], action: AcceptAction, steps: list[Step]) -> model.Rule:
    rule = action.rule
    written: model.Rule = {"type": rule.actions.type}
    is_whole = holding_modes.isdisjoint(rule.modes) and all(s.effects == ("mode",) for s in steps)
    if is_whole and (text := _fixed_lexeme(rule)):
        written["text"] = text
    if steps:
        written["steps"] = tuple((step.name, *step.arguments) for step in steps)
    return written


def _fixed_lexeme(rule: Rule) -> str | None:
    texts = {None if branch.tail else fixed_text(branch.expr) for branch in rule.branches}
    text = texts.pop() if len(texts) == 1 else None
    return text if text and len(text) < _LONGEST_FIXED_TEXT else None


def _indentation(settings: Indentation, spec: Spec) -> model.Indentation:
    return {
        "newline": settings.newline,
        "brackets": tuple(settings.brackets),
        "comments": tuple(settings.comments),
        "blocks": tuple(settings.blocks),
        "tab": settings.tab,
        "strict_tabs": settings.strict_tabs,
        "strict_brackets": settings.strict_brackets,
        "modes": tuple(filter(spec.layout_modes.__contains__, spec.modes)),
    }
