"""What the finished automaton, or a `%test` line, shows about a spec."""

from lexgen.diagnostics.wording import error, note, variant, warning

# Phrases that the messages below are filled in with.
HIGHER_PRIORITY = "has the higher priority"
NOT_OTHER = "matches, and `<<OTHER>>` takes only what no rule does"
OVERRIDES = "is the mode's own, and comes before the rules of its base"
COMES_FIRST = "comes first"
END_OF_INPUT = "the input's end"
UNMATCHED_TEXT = "text that no rule matches"
ANY_TEXT = "any text"
TEST_ROW_TITLES = ("expected:", "got:", "text:")
TEST_SCAN_ERROR = "ERROR: {message}"
NO_MORE_TOKENS = "no more tokens"
TEST_PASSES = "the test passes"
TEST_FAILS = "the test fails"

# The last line of `lexgen compare`.
ENGINES_DISAGREE = "The engines DISAGREE. This is a fault in lexgen."
ALL_ENGINES_AGREE = "All {count} engines agree on the minimal DFA."
FINISHED_ENGINES_AGREE = "The {count} that finished agree. Raise --max-states, or use {engine}."
ONE_ENGINE_FINISHED = "Only {engine} finished. Raise --max-states, or use it."

WORDINGS = {
    "never-wins": warning(
        "`{subject}` never wins: {example} goes to `{winner}`",
        "move `{subject}` above `{winner}` or give it a higher `priority`; or remove it",
        "`{winner}` {reason}",
    ),
    "never-wins/first-match": variant(
        "`{subject}` never wins: wherever it matches, an earlier rule does too",
        help="move `{subject}` up or give it a higher `priority`; or remove it",
    ),
    "matches-nothing": warning("`{subject}` matches no text at all", "check its set operators"),
    "matches-nothing/assertions": variant(help="check its assertions and set operators"),
    "matches-nothing/after": variant(help="its `not_after` excludes all that its `after` lists"),
    "matches-nothing/skipped": variant(
        "`{name}` is never the token before `{subject}`, because its rules hand out no token",
        help="`after` and `not_after` see the last token that was not skipped",
    ),
    "mode-never-entered": warning(
        "no rule enters the mode `{subject}`, so {example} is never scanned there",
        "add `push({subject})` or `begin({subject})` to a rule",
    ),
    "mode-never-left": warning(
        "no rule leaves the mode `{subject}`: after {example} the scanner stays there",
        "add `pop` or `begin(...)` to one of its rules",
    ),
    "pop-always-fails": warning(
        "`{subject}` pops, but nothing is ever pushed when it runs: {example} is an error",
        "enter its mode with `push`, or leave it with `begin(...)`",
    ),
    "unused-definition": warning(
        "the definition `{subject}` is never used", "use it in a rule, or remove it"
    ),
    "greedy-body": warning(
        "`{subject}` runs past its closing {delimiter}: {example} is one token",
        "make the repeat lazy with `*?`, or leave the delimiter out of the body",
    ),
    "hides-layout": warning("`{subject}` takes {example}, so `%indent` never sees it"),
    "hides-layout/blank": variant(help="skip it, or list it: `%indent comments({subject})`"),
    "hides-layout/line-end": variant(help=r"leave line ends out of it, as in /[ \t]+/ or /#.*/"),
    "overlap": note(
        "`{subject}` and `{winner}` both match {example}; `{winner}` wins",
        "",
        "`{winner}` {reason}",
    ),
    "no-match": note("in mode `{subject}`, no rule matches {example}"),
    "no-match/class": variant(
        "in mode `{subject}`, no rule matches {example}, or any text that starts with {chars}"
    ),
    "backs-up": note(
        "after {example} the scanner may back up to `{subject}` {token}",
        "a rule for {example} would spare it the second reading",
    ),
    "backs-up/unbounded": variant(
        "after {token}, look-ahead of any length decides on `{subject}`, so time can be more "
        "than linear",
        help="bound its repeats, or end them at a character that comes soon, such as a line end",
    ),
    "backs-up/trailing": variant(
        "the trailing context of `{subject}` can have any length and is read again, so time can "
        "be more than linear",
        help="bound its repeats, or end them at a character that comes soon, such as a line end",
    ),
    "test-failed": error("this test gives other tokens, from token {index} on"),
    "back-ends-differ": error(
        "the two back ends give different results on {text}",
        "python: {python}\nnative: {native}\n"
        "this is a fault in lexgen: please report it, with this spec and `lexgen --version`",
    ),
    "cannot-draw/not-installed": variant("cannot draw the diagram: Graphviz is not installed"),
    "cannot-draw/failed": variant("cannot draw the diagram: Graphviz failed: {output}"),
    "cannot-draw/silent": variant("cannot draw the diagram: Graphviz failed: no output"),
    "cannot-draw/too-slow": variant(
        "cannot draw the diagram: Graphviz needs more than {seconds} seconds",
        help="draw a smaller automaton, or lay out `--format dot` yourself",
    ),
}
