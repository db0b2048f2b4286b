"""What a rule may get from the rule before it: text that `yymore` has kept, or `yylval`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence

from lexgen.importers.c.translation_unit import RuleFacts
from lexgen.importers.flex.sections import FlexRule
from lexgen.readers.syntax import INITIAL

_MOVES = {"BEGIN", "yy_push_state", "yy_pop_state"}
_UNCERTAIN = {"if", "switch", "?", "0", "yy_pop_state"}  # With these, the next mode may be any.


def among_neighbours(
    rules: Sequence[tuple[FlexRule, RuleFacts, set[str]]],
    is_inclusive: Mapping[str, bool],
    is_yylval: Callable[[str], bool],
) -> Iterator[RuleFacts]:
    """Each rule's facts, corrected for what an earlier match may leave to it.

    Each of `rules` comes with the facts of its own pattern, and the tokens of all its C.
    """
    modes, inclusive = {*is_inclusive}, {name for name in is_inclusive if is_inclusive[name]}
    after_more, returning, set_for = set[str](), set[str](), []
    for rule, _, tokens in rules:
        own = {*rule.conditions} or inclusive
        if "yymore" in tokens and tokens & _MOVES:
            after_more |= modes if tokens & _UNCERTAIN else tokens & modes or modes
        after_more |= own if "yymore" in tokens and not tokens & _MOVES else set()
        returning |= own if "return" in tokens else set()
        # A rule that sets `yylval` and returns nothing sets it for its mode, or the one it enters.
        is_setting = "return" not in tokens and any(map(is_yylval, tokens))
        set_for.append((own | tokens) & modes - {INITIAL} if is_setting else set())
    carried = returning & set().union(*set_for)
    for (rule, facts, tokens), sets in zip(rules, set_for, strict=True):
        own = {*rule.conditions} or inclusive
        if own & after_more:
            facts = facts._replace(is_one_char=False, may_have="\0\n", number="", follows_more=True)
        takes = own if "return" in tokens and INITIAL not in own else set()
        yield facts._replace(carries_yylval=bool((sets | takes) & carried))
