"""The table model, written as a Python literal with comments for its reader."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lexgen.automata.witnesses import Witnesses
from lexgen.regex.charset import CharSet
from lexgen.regex.notation import show_chars
from lexgen.regex.unicode_versions import RE_DATA, Unicode
from lexgen.tables.build import table_rules
from lexgen.tables.model import Rule, State, Tables, class_ranges
from lexgen.tables.tagged_dfa import TaggedDfa
from lexgen.targets.python_text import LINE_LENGTH, literal, written

_EXAMPLE_LENGTH = 16
_MOST_RANGES = 12  # Beyond ASCII, of a class that is written in one place.
_NOTES = {
    "effects": "What each step may do.",
    "look_ahead": "Where a state's rule is negative, the row `~rule` reads the text after the "
    "match. A row is (result for other symbols, edges). A result is a rule, None, or `~row` to "
    "read on. The symbol after the last class stands for the input's end.",
    "look_behind": "The row 0 reads backwards from a token's start. A row is (result for other "
    "symbols, edges). A result is an index into the mode's starts, or `~row` to read on. The "
    "symbol after the last class stands for the input's start.",
    "after": "The last token's type adds this to the index into the mode's starts.",
    "split_ends": "The accepting states of the automata that tell a token from trailing context.",
}


class TablesSource(NamedTuple):
    """Parts that stand at different places of the module."""

    rules: str
    states: str
    classes: str
    others: str  # The other entries of the model's dict.
    unicode: str  # The ranges beyond ASCII of each class that has many. It may be empty.


def tables_source(tables: Tables, tagged: TaggedDfa) -> TablesSource:
    classes, unicode = _without_unicode(tables["classes"])
    lines = []
    for key, value in tables.items():
        if key not in ("types", "rules", "states", "classes"):
            note = textwrap.wrap(_NOTES.get(key, ""), LINE_LENGTH - 6)
            lines += [f"    # {line}" for line in note]
            lines.append(f'    "{key}": {written(value, 9 + len(key), 4)},')
    ranges = [_ranges_source(symbol, text) for symbol, text in unicode.items()]
    examples = (each[:60] for each in state_examples(tagged, _EXAMPLE_LENGTH))
    return TablesSource(
        _rules_source(tables["rules"]),
        _states_source(tables["states"], examples),
        _classes_source(classes, list(_class_names(tables["classes"], tagged))),
        "\n".join(lines).lstrip(),
        "\n".join(["{", *ranges, "}"]) if ranges else "",
    )


def _ranges_source(symbol: int, ranges: str) -> str:
    """One triple-quoted string. It may be wrapped at any blank, since the scanner splits it."""
    entry = f'{symbol}: """{ranges}""",'
    return textwrap.fill(entry, LINE_LENGTH, initial_indent="    ", break_on_hyphens=False)


def _without_unicode(classes: tuple[str, ...]) -> tuple[tuple[str, ...], dict[int, str]]:
    short, unicode = list(classes), {}
    for symbol, ranges in enumerate(classes):
        spans = ranges.split()
        count = sum(low < 0x80 for low, _ in class_ranges(ranges))
        if len(spans) - count > _MOST_RANGES:
            short[symbol] = " ".join([*spans[:count], "..."])
            unicode[symbol] = " ".join(spans[count:])
    return tuple(short), unicode


def is_fixed(rule: Rule) -> bool:
    """Whether it is a short keyword or sign with no steps, whose type is its text in capitals."""
    text = rule.get("text", "")
    is_short = text.isascii() and len(literal(text)) < LINE_LENGTH // 2
    return rule.keys() == {"type", "text"} and is_short and rule["type"] == text.upper()


def _rules_source(rules: Iterable[Rule]) -> str:
    """Fixed rules share lines. A comment has the number of its line's first rule."""
    lines: list[tuple[str, int]] = []
    has_room = False
    for number, rule in enumerate(rules):
        if is_fixed(rule):
            text = literal(rule["text"])
            longer = f"{lines[-1][0].removesuffix('),')}, {text})," if has_room else ""
            if longer and len(f"    {longer}  # {lines[-1][1]}") <= LINE_LENGTH:
                lines[-1] = longer, lines[-1][1]
            else:
                lines.append((f"*_fixed({text}),", number))
        else:
            lines.append((written(rule, 4 + len(f",  # {number}"), 4) + ",", number))
        has_room = is_fixed(rule)
    return "\n".join(["(", *(f"    {text}  # {number}" for text, number in lines), ")"])


def _states_source(states: Iterable[State], examples: Iterable[str]) -> str:
    """The raw string that the runtime's `_read_states` reads. A continuation line is indented."""
    lines = []
    for number, ((rule, default, edges), example) in enumerate(zip(states, examples, strict=True)):
        words = [f"{'..'.join(map(str, edge[:-1]))}>{edge[-1]}" for edge in edges]
        words.append("# " + example.replace('"""', r"\x22" * 3))
        lines.append(" ".join("-" if n is None else str(n) for n in (number, rule, default)))
        for word in words:
            if len(lines[-1]) + len(word) >= LINE_LENGTH:
                lines.append(" ")
            lines[-1] += f" {word}"
    return "\n".join(lines)


def _classes_source(classes: tuple[str, ...], names: list[str]) -> str:
    """Classes of one character share a line, up to the next multiple of five."""
    lines, shared = list[str](), False
    for symbol, (ranges, name) in enumerate(zip(classes, names, strict=True)):
        is_single = ranges.isalnum() and len(ranges) <= 2
        if is_single and shared and symbol % 5:
            code, _, comment = lines.pop().partition("  # ")
            lines.append(f'{code} "{ranges}",  # {comment}  {symbol} {name}')
        else:
            after = f",  # {symbol} {name}"
            lines.append(f"    {written(ranges, 4 + len(after), 4)}{after}")
        shared = is_single
    return "\n".join(["(", *lines, ")"])


def state_examples(tagged: TaggedDfa, length: int) -> Iterator[str]:
    """For each state, the end of a shortest text that leads to it."""
    witnesses = Witnesses(tagged.dfa, tagged.alphabet)
    for state in range(tagged.dfa.size):
        text = witnesses.text(state, length + 1)
        yield ("..." if len(text) > length else "") + literal(text[-length:])


def _class_names(classes: tuple[str, ...], tagged: TaggedDfa) -> Iterator[str]:
    spec = tagged.spec
    # Even a comment may depend only on what the header records.
    unicode = spec.unicode if RE_DATA in spec.unicode_data else Unicode.oldest()
    for ranges in classes:
        name = show_chars(CharSet(class_ranges(ranges)), spec.universe, unicode)
        name = name.replace("…", "...").encode("ascii", "backslashreplace").decode()
        yield (name if len(name) < 40 else name[:36] + "...") if ranges else "all the others"


def callables_source(tagged: TaggedDfa) -> str:
    """The spec's Python for each step that has some, by the numbers of their rules."""
    lines = []
    for number, action in enumerate(table_rules(tagged)):
        steps = sorted(action.rule.actions.steps, key=lambda step: step.place)
        if entries := [f'"{step.name}": {step.code.text}' for step in steps if step.code]:
            inside = ", ".join(entries)
            if len(inside) > LINE_LENGTH - 14:
                inside = "".join(f"\n        {entry}," for entry in entries) + "\n    "
            lines.append(f"    {number}: {{{inside}}},")
    return "\n".join(["{", *lines, "}"]) if lines else "{}"
