"""Random regexes, rules and inputs. Few letters, so that rules often meet."""

from itertools import pairwise

from hypothesis import strategies as st
from oracle import Pattern, Rule, regex

LETTERS = "aaabbc é\n\r"
_ATOMS = ["a", "a", "b", "b", "c", "é", " ", r"\n", r"\r", "[ab]", "[^a]", ".", r"\w", r"\s", r"\W"]
_REPEATS = ["*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}"]

regexes = st.recursive(
    st.sampled_from(_ATOMS),
    lambda parts: (
        st.lists(parts, min_size=2, max_size=3).map("".join)
        | st.lists(parts | st.just(""), min_size=2, max_size=3).map(lambda p: f"({'|'.join(p)})")
        | st.builds("({}){}".format, parts, st.sampled_from(_REPEATS))
    ),
    max_leaves=5,
)


def _splits(first, second):
    return lambda text: any(
        first.matches(text[:at]) and second.matches(text[at:]) for at in range(len(text) + 1)
    )


def _combine(operator, first, second):
    if operator == "~":
        return Pattern(f"(~{first})", lambda text: not first.matches(text))
    if operator == "*":
        repeated = Pattern(f"({first}*)", None)
        repeated.matches = lambda text: (
            not text
            or any(
                first.matches(text[:at]) and repeated.matches(text[at:])
                for at in range(1, len(text) + 1)
            )
        )
        return repeated
    tests = {
        "&": lambda text: first.matches(text) and second.matches(text),
        "-": lambda text: first.matches(text) and not second.matches(text),
        "|": lambda text: first.matches(text) or second.matches(text),
        "": _splits(first, second),
    }
    return Pattern(f"({first} {operator} {second})", tests[operator])


def _not_empty(pattern):
    return _combine("-", pattern, Pattern('""', "".__eq__)) if pattern.matches("") else pattern


plain_patterns = st.builds(regex, regexes, st.sampled_from(["", "", "i", "s", "a"]))
set_patterns = st.recursive(
    plain_patterns,
    lambda parts: st.builds(
        _combine, st.sampled_from(["&", "-", "-", "~", "|", "", "*"]), parts, parts
    ),
    max_leaves=3,
)


def _rule_lists(patterns, **fields):
    rules = st.builds(
        Rule,
        name=st.sampled_from("ABCDE"),
        pattern=patterns.map(_not_empty),
        priority=st.sampled_from([0, 0, 0, 1, -1]),
        **{
            name: st.sampled_from(values) if isinstance(values, list) else values
            for name, values in fields.items()
        },
    )
    return st.lists(rules, min_size=1, max_size=5)


def _with_fallbacks(rules):
    """Every mode gets a rule, and most input gets a token."""
    return [*rules, Rule("X", regex("[^c]"), mode="M", move="pop"), Rule("Y", regex("[^é]"))]


plain_rules = _rule_lists(plain_patterns, effect=["", "", "skip"])
full_rules = _rule_lists(
    set_patterns,
    before=["", "", "", "^", r"\b"],
    tail=st.just("") | st.just("") | regexes,
    after=["", "", "", "$", r"\b", "(?![ab])"],
    effect=["", "", "", "skip", "more"],
    move=["", "", "", "push(M)", "push(INITIAL)", "pop", "begin(M)", "begin(INITIAL)"],
    mode=["INITIAL", "INITIAL", "M", "*"],
).map(_with_fallbacks)
inputs = st.lists(st.text(LETTERS + "AÉ", max_size=9), min_size=8, max_size=8)


def cut(text, offsets):
    bounds = [0, *sorted(min(offset, len(text)) for offset in offsets), len(text)]
    return [text[start:end] for start, end in pairwise(bounds)]
