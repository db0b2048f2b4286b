"""Each feature of the runtime as data, and the specs and inputs that sets of them make.

A generated module holds only the parts that its spec uses, and faults hide in particular sets of
parts. So the base is plain, and a feature brings no more than it needs. Each feature has its own
first characters; `a`, `b` and `c` belong to all, and capitals to the rules in which features meet.
"""

import inspect
from dataclasses import dataclass, field, fields, replace
from functools import partial
from string import ascii_uppercase

from reference import DEFAULT, EOF, LINE_ENDS, OTHER, Indent, LexError, Rule, Spec

# The spec's Python. Its source is copied into specs, and the reference calls it as it is here.
# A callable chooses by the token's offset, so that one text meets all of its branches.


def length(text):
    if len(text) % 3 == 0:
        raise ValueError("a multiple of three")
    return len(text)


def rework(token, scanner):
    choice = token.start % 6
    if choice == 0:
        token.type = "WORD"
    elif choice == 1:
        return None
    elif choice == 2:
        return [token.replace(type="MADE", value=0), token]
    elif choice == 3:
        raise LexError("refused", at=1 if len(token.text) > 1 else None)
    elif choice == 4:
        return token.replace(value=(token.value, token.line, token.column))
    return token


def shorten(token, scanner):
    scanner.give_back(1)
    return token


def renumber(token, scanner):
    line, suffix = [(1, ""), (40, "+"), (7, "")][token.start % 3]
    scanner.set_position(line, f"{token.filename}{suffix}" if suffix else None)
    return token


def include_one(token, scanner, sources):
    # The file's name counts the depth, since a source may include itself.
    if str(token.filename).count("/") < 2:
        scanner.include(sources[token.start % len(sources)], f"{token.filename}/part")
    return token if token.start % 3 else None


def limit(token, scanner):
    if len(token.text) % 4 == 0:
        raise LexError(f"too much at {token.line}:{token.column}")


def change_mode(token, scanner):
    if scanner.mode == "INITIAL" and token.start % 4:
        scanner.push("INNER")
    else:
        scanner.pop()
    return token


def switch_mode(token, scanner):
    scanner.begin("OTHER" if scanner.mode == "INITIAL" else "INITIAL")
    return token


@dataclass(frozen=True)
class Trait:
    """What a feature gives to a rule that it shares with others, and to that rule's input."""

    rule: Rule
    text: str = ""  # It matches the trait's pattern.
    before: str = ""
    following: str = ""


@dataclass(frozen=True)
class Feature:
    rules: list
    pieces: list
    trait: Trait | None = None
    settings: dict = field(default_factory=dict)  # Fields of the Spec.


def trait(text="", before="", following="", **rule):
    return Trait(Rule(**rule), text, before, following)


def mode_rules(mode):
    """They divide text in another way than the base does, so that a wrong mode shows."""
    return [Rule(f"{mode}_LETTER", "[ab]", mode=mode), Rule("NEWLINE", r"\n", mode=mode)]


# `\r` is left unmatched, so that `\r\n` also lies across two tokens.
BASE = Feature(
    [
        Rule("WORD", "[a-c]+", mode="INITIAL"),
        Rule("SPACE", " +", mode="INITIAL"),
        Rule("NEWLINE", r"\n", mode="INITIAL"),
    ],
    ["a", "bc", " ", "\n"],
)
NOISE = ["?", "??", "\r", "\r\n", "\r\n", "\xff"]

_INDENT_RULES = [
    Rule("BLANKS", r"[ \t\f]+", skip=True),
    Rule("NEWLINE", r"\r\n?|\n"),
    Rule("OPEN", r"\("),
    Rule("CLOSE", r"\)"),
]
_INDENT_PIECES = ["\n", "\n ", "\n  ", "\r\n  ", "\n    ", "\n\t", "\n \f ", "(", ")", "(a\n)"]
_STRICT = {"strict_tabs": True, "strict_brackets": True}
_MANY = [chr(0x4E00 + number) for number in range(260)]
# Nine classes, one for each bit of a character's number, tell all of them apart.
_BIT_CLASSES = ["".join(c for n, c in enumerate(_MANY, 1) if n >> bit & 1) for bit in range(9)]

FEATURES = {
    "skip": Feature(
        [Rule("BLANK", r"[ _]+", skip=True), Rule("RETURN", r"\r", skip=True)],
        ["_", " _ ", "\r", "\r\n"],
        trait(skip=True),
    ),
    "more": Feature(
        [Rule("MORE", r"m[\r\n]?", more=True)], ["m", "ma", "m\n", "m\r"], trait(more=True)
    ),
    "value": Feature([Rule("VALUE", "v+", value=length)], ["v", "vv", "vvv"], trait(value=length)),
    "error": Feature(
        [Rule("BAD", r"e(?:\r|\n *)?", error="no e"), Rule("GOOD", "ee+")],
        ["e", "ee", "ee", "e\n", "e\n ", "e\r\n"],
        trait(error="not this"),
    ),
    "type_priority": Feature(
        [Rule("LOW", "y+"), Rule("HIGH", "yy?", priority=2), Rule("ALIAS", "z", type="WORD")],
        ["y", "yy", "yyy", "z"],
        trait(type="WORD", priority=1),
    ),
    "push_pop": Feature(
        [
            Rule("ENTER", "<", moves=(("push", "INNER"),)),
            Rule("LEAVE", ">", moves=(("pop",),)),
            *mode_rules("INNER"),
        ],
        ["<", ">", "<ab>", "<<a>b>"],
        trait(moves=(("push", "INNER"),)),
    ),
    "begin": Feature(
        [
            Rule("BACK", "%", mode="OTHER", moves=(("begin", "INITIAL"),)),
            Rule("SWITCH", "%", moves=(("begin", "OTHER"),)),
            *mode_rules("OTHER"),
        ],
        ["%", "%ab%"],
        trait(moves=(("begin", "OTHER"),)),
    ),
    "call": Feature([Rule("CALL", "k[ab]?", call=rework)], ["k", "ka"], trait(call=rework)),
    "give_back": Feature(
        [Rule("GIVE", r"g[ab\r\n]+", call=shorten), Rule("G", "g")],
        ["ga", "gab", "g\r\n", "ga\n"],
        trait("a", pattern="[ab]", call=shorten),
    ),
    "set_position": Feature(
        [Rule("LINE", r"#(?:\r\n?|\n)?", call=renumber)],
        ["#", "#\n", "#\r", "#a\n"],
        trait(call=renumber),
    ),
    "include": Feature([Rule("INCLUDE", "i", call=include_one)], ["i"], trait(call=include_one)),
    "call_with_more": Feature(
        [Rule("PART", "p[ab]?", more=True, call=limit)],
        ["p", "pa", "ppa", "pc"],
        trait(more=True, call=limit),
    ),
    "until": Feature(
        [Rule("RAW", "u", until=";."), Rule("REST", "`", until="\r")],
        ["u;.", "ua;\n;.", "u", ";.", "`a\r", "`\r\n"],
        trait(following="a;.", until=";."),
    ),
    "until_line": Feature(
        [Rule("HERE", r"\+\n?", until_line="ab")],
        ["+\nab", "+ab\na\r\nab\n", "+\rab\r\n", "+\naba\nab", "+", "\nab"],
        trait(following="\nab", until_line="ab"),
    ),
    "unquote": Feature(
        [Rule("QUOTED", r"\[[ab\]]*\]", unquote=True)],
        ["[]", "[ab]", "[a]]b]", "[a]b]"],
        trait("aab", pattern="a*[ab]", unquote=True),
    ),
    "other": Feature([Rule("TEXT", OTHER, mode="INITIAL")], ["..", "\0"], trait(pattern=OTHER)),
    "inheritance": Feature(
        [
            Rule("LEAVE_HEIR", "}", mode="HEIR", moves=(("pop",),)),
            Rule("ENTER_HEIR", "{", mode="INITIAL", moves=(("push", "HEIR"),)),
            Rule("KEYWORD", "bc", mode="HEIR"),
        ],
        ["{", "}", "{bc}", "{a bc{b}}"],
        trait(mode="INITIAL", moves=(("push", "HEIR"),)),
        {"bases": (("HEIR", "INITIAL"),), "labels": (("HEIR", "braces"), ("WORD", "a word"))},
    ),
    "take": Feature(
        [Rule("BLOB", "(?P<size>[0-9])", take="size")],
        ["0", "1", "1\r\n", "2a\n", "3?a?", "9"],
        trait("2", following="a?", pattern="(?P<size>[0-9])", take="size"),
    ),
    "groups": Feature(
        [Rule("PARTS", "n(?P<left>a*)(?P<right>[ab]+)?")],
        ["n", "na", "naab", "nb"],
        trait("b", pattern="(?P<left>[ab])"),
    ),
    "fixed_head": Feature(
        [Rule("HEAD", "h", context=r"[ab\n]+"), Rule("H", "ha?")],
        ["h", "ha", "hab", "h\nb"],
        trait(following="ab", context="[ab]+"),
    ),
    "fixed_tail": Feature(
        [Rule("TAIL", "t+", context=r"[a\n]"), Rule("T", "t")],
        ["t", "ta", "tta", "tt\n"],
        trait("tt", following="a", pattern="t+", context="a"),
    ),
    "varying_context": Feature(
        [Rule("SPLIT", "s+a*", context="a*b+"), Rule("S", "s")],
        ["s", "sb", "ssaab", "sabb", "saa"],
        trait("ssa", following="bb", pattern="s+a*", context="a*b+"),
    ),
    "look_ahead": Feature(
        [
            Rule("LAST", "l+", closing="$"),
            Rule("UNLESS", "l+", closing="(?!ab|c)"),
            Rule("FAR", "j", closing="(?!a*b)"),
        ],
        ["l", "ll\n", "l\r", "lla", "llab", "jaa", "jaab"],
        trait(following="a", closing="(?!ab|c)"),
    ),
    "look_behind": Feature(
        [
            Rule("FIRST", "o", opening="^"),
            Rule("BEHIND", "o", opening="(?<=bc)"),
            Rule("APART", "o+", opening="(?<![ao])"),
        ],
        ["o", "oo", "\no", "\ro", "bco"],
        trait(before="c", opening="(?<![ab])"),
    ),
    "after": Feature(
        [
            Rule("STARTER", "f", after=("NEWLINE",)),
            Rule("FOLLOWER", "f+", after=("WORD",)),
            Rule("LONER", "f", not_after=("WORD", "LONER", "ERROR")),
        ],
        ["f", "f", "ff", "aff", "\nf", "a?f"],
        trait(before="a", after=("WORD", "NEWLINE")),
    ),
    "eof": Feature([Rule("END", EOF)], [], trait(pattern=EOF)),
    "default": Feature(
        [
            Rule("AT", "@", moves=(("push", "PATH"),)),
            Rule("PATH_END", DEFAULT, mode="PATH", moves=(("pop",),), skip=True),
            Rule("AND", "&", moves=(("push", "TAG"),)),
            Rule("TAG_END", DEFAULT, mode="TAG", moves=(("pop",),)),
            Rule("STEP", "[ab]", mode="PATH"),
            Rule("LABEL", "ab", mode="TAG"),
        ],
        ["@", "@abc", "&", "&ab", "&ac", "&@a "],
        trait(pattern=DEFAULT, mode="TAG", moves=(("pop",),)),
    ),
    "indent": Feature(
        _INDENT_RULES,
        _INDENT_PIECES,
        trait("\n", pattern=r"\n", type="NEWLINE"),
        {"indent": Indent()},
    ),
    "indent_settings": Feature(
        [*_INDENT_RULES, Rule("COLON", ":"), Rule("DOC", r"![ab ]*\n?")],
        [*_INDENT_PIECES, "(:\n  a", ":\n   ", "!", "!a\n", "\n\ta\n    a", "\n  a\n\ta"],
        trait(type="OPEN"),
        {"indent": Indent(comments=("DOC",), blocks=("COLON",), tab=4, **_STRICT)},
    ),
    "line_ends": Feature(
        [Rule("NEWLINE", "~=?"), Rule("BAR", r"\|")],
        ["~", "~=", "=", "|--", "|-"],
        trait("~", following="=", pattern="~"),
        {"line_ends": ("\n", "\r\n", "~", "~=", "|--")},
    ),
    "bytes": Feature(
        [Rule("HIGH_BYTES", r"[\x80-\xbf]+")],
        ["\x80", "\x85\xa0", "\x00"],
        trait("\x85", pattern=r"[\x80-\xbf]"),
        {"is_bytes": True},
    ),
    "first_match": Feature(
        [Rule("SHORT", "q(?:a|ab)"), Rule("LONG", "q[abq]*")],
        ["q", "qab", "qqa"],
        trait("ab", pattern="(?:a|ab)"),
        {"first_match": True},
    ),
    "unicode": Feature(
        [Rule("GREEK", "[α-ω]+"), Rule("ACUTE", "é"), Rule("FACE", "[😀-😏]")],
        ["αβ", "é", "😀", "ж", "\u2028"],
        trait("λ", pattern="[α-ω]"),
    ),
    "many_classes": Feature(
        [Rule("BITS", "".join(f"[{chars}]" for chars in _BIT_CLASSES)), Rule("ONE", "[一-伃]")],
        [_MANY[0], _MANY[259], "".join(chars[-1] for chars in _BIT_CLASSES), "伄"],
        trait(_MANY[258], pattern="[一-伃]"),
    ),
    "long_runs": Feature(
        [Rule("STRING", '"[^"]*"'), Rule("REMARK", r"'[^\n]*")],
        ['""', '"a\r\n?"', f'"{"a run of text " * 3}"', '"', "' a\r\n", f"'{'.' * 20}\n"],
        trait('"a b\n?"', pattern='"[^"]*"'),
    ),
    "backing_up": Feature(
        [Rule("D", "d"), Rule("DASHED", r"d[ad\r\n]*/")],
        ["d", "da/", "daa", "d\r\nd", "d" * 18],
        trait("da", pattern="d(?:aa/)?"),
    ),
}

_GROUPS_IN_CONTEXT = Feature(
    [Rule("AROUND", "w(?P<left>a+)", context="(?P<right>[ab]+)")], ["waa", "wab", "waabb"]
)
# Rules and input that it takes two features to write.
MEETINGS = {
    ("call", "push_pop"): Feature([Rule("CHANGE", "x", call=change_mode)], ["x", "xabx"]),
    ("call", "begin"): Feature([Rule("TOGGLE", r"\*", call=switch_mode)], ["*", "*ab*"]),
    ("groups", "varying_context"): _GROUPS_IN_CONTEXT,
    ("groups", "first_match"): _GROUPS_IN_CONTEXT,
    ("groups", "look_ahead"): Feature(
        [Rule("PEEK", "w", opening="(?=w(?P<right>[ab]+))")], ["w", "wabb"]
    ),
    ("groups", "look_behind"): Feature([Rule("GLANCE", ",", opening="(?<=(?P<left>bc))")], ["bc,"]),
    ("more", "indent_settings"): Feature([], ["\na\n  a\n  m?!\n"]),
    ("after", "include"): Feature([], ["if", "iff"]),
    ("groups", "until"): Feature(
        [Rule("FENCED", "r(?P<left>[ab]*)", until=";{left}")], ["r;", "rab?;a;ab", "ra"]
    ),
}

_EXCLUSIVE = [{"bytes", "unicode"}, {"bytes", "many_classes"}, {"indent", "indent_settings"}]
_CONFLICTING_ACTIONS = [
    ("skip", "more"),
    ("skip", "error"),
    ("more", "unquote"),
    ("value", "unquote"),
    ("error", "unquote"),
    ("until", "until_line"),
    ("until_line", "take"),
    ("more", "value"),
    ("until", "take"),
    ("error", "value"),
    ("error", "call"),
]


def can_share_spec(names):
    return not any(exclusive <= set(names) for exclusive in _EXCLUSIVE)


def _given(rule):
    values = {each.name: getattr(rule, each.name) for each in fields(Rule)}
    return {name: value for name, value in values.items() if value != getattr(Rule, name)}


def _has_regex(each):
    return not each.rule.pattern.startswith("<<")


def joint_feature(names, letter):
    """One rule that has all of these features, or None if a spec cannot say that."""
    traits = sorted((FEATURES[name].trait for name in names), key=_has_regex)
    is_textless = not _has_regex(traits[0])
    parts = {"name": f"JOINT_{letter}", "pattern": "" if is_textless else letter, "moves": ()}
    for each in traits:
        for name, value in _given(each.rule).items():
            if name in ("pattern", "moves"):
                parts[name] += value
            elif parts.setdefault(name, value) != value:
                return None
    rule = Rule(**parts)
    if any(first in parts and second in parts for first, second in _CONFLICTING_ACTIONS):
        return None
    if is_textless:
        refused = {"opening", "context", "closing"}
        if rule.reads_text:  # It is OTHER, or it has a regex as well.
            is_refused = rule.pattern != OTHER or refused & parts.keys()
        else:
            refused |= {"until", "until_line", "take", "unquote"}
            is_refused = {*refused, "more" if rule.pattern == EOF else "after"} & parts.keys()
        return None if is_refused else Feature([rule], [])
    before = "".join(each.before for each in traits)
    text = letter + "".join(each.text for each in traits)
    following = "".join(each.following for each in sorted(traits, key=lambda t: not t.rule.context))
    return Feature([rule], [before + text + following, text + following, before + text])


class Combination:
    """A spec of the base and the named features, with a shared rule for each of `joints`."""

    def __init__(self, names, joints, chance):
        shared = map(joint_feature, joints, ascii_uppercase)
        meetings = [each for pair, each in MEETINGS.items() if set(pair) <= set(names)]
        # Earlier rules win ties, so the base comes last.
        features = [*filter(None, shared), *meetings, *(FEATURES[name] for name in names), BASE]
        self.chance, self.piece_lists = chance, [each.pieces for each in features if each.pieces]
        settings = {name: value for each in features for name, value in each.settings.items()}
        spec = Spec(tuple(rule for each in features for rule in each.rules), **settings)

        sources = [spec.encoded(self.random_text(count, 0.1)) for count in (0, 1, 1, 2, 4)]
        include = partial(include_one, sources=[*sources, spec.encoded("a"), spec.encoded(" a")])
        rules = [replace(r, call=include) if r.call is include_one else r for r in spec.rules]
        self.spec = replace(spec, rules=tuple(rules))

    def random_text(self, count, noise):
        """So many pieces. `noise` is the share of those that are meant to match no rule."""
        chance = self.chance
        lists = (
            NOISE if chance.random() < noise else chance.choice(self.piece_lists)
            for _ in range(count)
        )
        return "".join(map(chance.choice, lists))


def spec_text(spec):
    lines = ["%option bytes"] * spec.is_bytes + ["%option first_match"] * spec.first_match
    if spec.line_ends != LINE_ENDS:
        lines.append("%line_ends " + " ".join(map(repr, spec.line_ends)))
    if spec.indent:
        lines.append("%indent " + _indent_text(spec.indent))
    if any(rule.call is rework for rule in spec.rules):
        lines.append("%tokens MADE")
    lines += [f"%mode {mode}({base}) {{ }}" for mode, base in spec.bases]
    lines += [f"%label {name} {label!r}" for name, label in spec.labels]
    lines += map(_rule_text, spec.rules)
    callables = [each for rule in spec.rules for each in (rule.value, rule.call) if each]
    if helpers := dict.fromkeys(getattr(each, "func", each) for each in callables):
        lines += ["%{", *map(inspect.getsource, helpers), "%}"]
    return "\n".join(lines)


def _indent_text(indent):
    lists = {name: getattr(indent, name) for name in ("brackets", "comments", "blocks")}
    settings = [f"{name}({' '.join(types)})" for name, types in lists.items() if types]
    settings += [name for name in _STRICT if getattr(indent, name)]
    return ", ".join([*settings, f"tab({indent.tab})"])


def _rule_text(rule):
    pattern = rule.pattern
    if rule.reads_text and pattern != OTHER:
        closing = f"(?={rule.context}{rule.closing})" if rule.context else rule.closing
        pattern = "/{}/".format((rule.opening + pattern + closing).replace("/", r"\/"))
    arguments = {
        "type": rule.type,
        "priority": rule.priority,
        "value": rule.value and _callable_text(rule.value),
        "call": rule.call and _callable_text(rule.call),
        "error": rule.error and repr(rule.error),
        "until": rule.until and repr(rule.until),
        "until_line": rule.until_line and repr(rule.until_line),
        "unquote": rule.unquote and "doubled",
        "take": rule.take,
        "after": " ".join(rule.after),
        "not_after": " ".join(rule.not_after),
    }
    actions = ["skip"] * rule.skip + ["more"] * rule.more
    actions += [f"{verb}({mode[0]})" if mode else verb for verb, *mode in rule.moves]
    actions += [f"{verb}({argument})" for verb, argument in arguments.items() if argument]
    line = f"{rule.name} = {pattern}" + (f" -> {', '.join(actions)}" if actions else "")
    return line if rule.mode == "INITIAL" else f"%mode {rule.mode} {{ {line} }}"


def _callable_text(function):
    if isinstance(function, partial):
        sources = function.keywords["sources"]
        return f"lambda token, scanner: {function.func.__name__}(token, scanner, {sources!r})"
    return function.__name__
