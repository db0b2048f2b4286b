"""Limit errors."""

from lexgen.diagnostics.wording import error, variant

# What stands for {what} and {engine} below.
ONE_RULE = "`{rule}`"
WHOLE_SPEC = "the spec, in which `{rule}` is the largest rule,"
WITH_METHOD = " with the {engine} engine and {minimiser}"

_RAISE_FOR = {
    "too-many-states": "raise `--max-states`",
    "too-much-work": "raise `--max-states` above its default, which allows more steps too",
}
_HINT_FOR_CAUSE = {
    "use-engine": "use `--engine {other.engine}`, which builds it",
    "use-minimiser": "use `--minimiser {other.minimiser}`, which builds it",
    "repeats": "shrink counted repeats, above all after a loop that matches the same characters;\n"
    "match loosely and check the rest in `value(...)`; or RAISE",
    "loops": "the automaton must follow too many possible matches at once: keep the characters\n"
    "that end a loop out of the loop; match loosely and check the rest in `value(...)`;\n"
    "or RAISE",
    "words": "each character of a list of words needs a state: match them all with one rule,\n"
    "such as /\\w+/, and look the text up in a set in `call(...)`;\n"
    "or RAISE",
    "explain": "`explain` shows every set in full: explain a smaller example, with lower counts\n"
    "and fewer rules; or RAISE",
}
WORDINGS = {
    "spec-too-large": error("this file has more than {limit:,} {unit}", "is it the spec?"),
    "out-of-memory": error("lexgen ran out of memory", "lower `--max-states` to find the rule"),
    "too-many-errors": error("lexgen stops after {limit} errors", "is this file a spec?"),
    "too-deep": error("this pattern nests more than {limit} levels deep", "flatten it"),
    "pattern-too-large": error(
        "{what} has more than {limit:,} {unit} once it is written out",
        "use `+` or `*` for a large count, and check the length in `value(...)`",
    ),
    "too-many-states": error("{what} needs more than {limit:,} states{engine}"),
    "too-much-work": error("{what} needs more than {limit:,} steps to build{engine}"),
    "too-much-work/look-behind": variant(
        "look-behind in {what} needs more than {limit:,} steps to build",
        help="the scanner must keep track of too many places where a look-behind may begin:\n"
        "to count columns, write `[^\\r\\n]` for `.`, since a line also starts after `\\r`;\n"
        "keep wide look-behinds few, and out of and not after repeats; or raise `--max-states`",
    ),
    **{
        f"{code}/{cause}": variant(help=hint.replace("RAISE", advice))
        for code, advice in _RAISE_FOR.items()
        for cause, hint in _HINT_FOR_CAUSE.items()
    },
}
