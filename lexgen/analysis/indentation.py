"""Rules that consume the line ends or the leading blanks that `%indent` must see."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce

from lexgen.automata.witnesses import Witnesses
from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.regex.extended import LINE_ENDS
from lexgen.tables.tagged_dfa import TaggedDfa


def hidden_layout(tagged: TaggedDfa) -> Iterator[Diagnostic]:
    spec, dfa = tagged.spec, tagged.dfa
    if not (layout := spec.indentation):
        return
    modes = spec.layout_modes
    # The usual line ends all come down to a line feed.
    ends = ["\n"] if spec.line_ends == LINE_ENDS else list(spec.line_ends)
    starts = [
        start for mode in spec.modes if mode in modes for start in tagged.starts_of(mode, dfa)
    ]
    witnesses = Witnesses(dfa, tagged.alphabet, starts)
    reported = set()
    for state in witnesses.states:
        for text in [*ends, " "] if state in starts else ends:
            target = reduce(dfa.step, map(tagged.alphabet.class_of, text), state)
            for rule, _ in tagged.accepted(target):
                actions, example = rule.actions, witnesses.text(state, 60) + text
                if text not in ends:
                    is_hiding = actions.makes_token and actions.type not in layout.comments
                    key = "hides-layout/blank"
                else:
                    # A backslash before a line end joins two lines on purpose.
                    is_hiding = actions.has("drop") and "\\" not in example
                    key = "hides-layout/line-end"
                if is_hiding and rule not in reported:
                    reported.add(rule)
                    yield diagnose(
                        key, rule.pattern, subject=rule.name, example=tagged.spec.quoted(example)
                    )
