"""Random Lark grammars, options and inputs, and all that a program can see of a parse."""

import itertools
import re
from contextlib import suppress

import lark
from lark.visitors import Transformer_InPlace

from lexgen.lark import plugins

PLACES = ["start_pos", "end_pos", "line", "column", "end_line", "end_column"]
SUMS = r"""
start: statement*
statement: NAME "=" sum _SEMI | "print" [sum] _SEMI -> print
?sum: product | sum "+" product
?product: atom | product "*" atom
?atom: NUMBER | NAME -> variable | "(" sum ")" | "[" _items "]" -> list
_items: [sum ("," sum)*]
_SEMI: ";"
NAME: /[a-z]+/
NUMBER: /[0-9]+/
%ignore /\s+/
"""
TEXT = "a = (1 + b) *\n [2, (3), []];\nprint;"


def described(node):
    if isinstance(node, lark.Tree):
        meta = node._meta and list(vars(node._meta).items())  # In order, and without making one.
        return str(node.data), meta, described(node.children), type(node), list(vars(node))
    if isinstance(node, lark.Token):
        return type(node), str(node), node.type, node.value, [getattr(node, n) for n in PLACES]
    if isinstance(node, Located):
        return Located, described(node.children)
    return type(node)(map(described, node)) if type(node) in (list, tuple) else node


def _described_state(state):
    """Each parser numbers its states in another order, so they go by what they accept."""
    rows = [sorted(map(str, state.parse_conf.states[each])) for each in state.state_stack]
    return rows, described(state.value_stack)


def described_error(error):
    if not isinstance(error, lark.UnexpectedInput):
        return type(error), re.sub("<.*>", "", str(error))
    names = ["token", "token_history", "expected", "allowed", "line", "column", "pos_in_stream"]
    facts = [described(getattr(error, name, None)) for name in names]
    if interactive := getattr(error, "interactive_parser", None):
        lexer_state = interactive.lexer_thread.state
        facts += [type(interactive), _described_state(interactive.parser_state)]
        facts += [error.state is interactive.parser_state, type(error.__context__)]
        facts += [lexer_state.line_ctr.char_pos, described(lexer_state.last_token)]
        if lark.__version__ >= "1.2":  # Before, this copies the values and runs the callbacks.
            facts.append(getattr(error, "accepts", None))
    return type(error), facts


def outcome(job):
    try:
        return described(job())
    except Exception as error:
        return described_error(error)


def both(grammar, **options):
    options = {"parser": "lalr", **options}
    return lark.Lark(grammar, **options), lark.Lark(grammar, **options, _plugins=plugins)


_TERMINALS = """
NAME: /[a-z]+/
NUMBER: /[0-9]+/
_SEMI: ";"
COMMENT: /#[^\\n]*/
%ignore COMMENT
%ignore /\\s+/
"""
_TEXTS = {"NAME": ["x", "name"], "NUMBER": ["1", "234"]}


def random_grammar(random):
    """It may have conflicts. Each recursion reads a token, so that no parse is endless."""
    names = [random.choice(["", "", "_"]) + f"r{number}" for number in range(random.randint(2, 5))]
    names = ["start", "other", *names]
    words = (f'"{"k" * count}{mark}"' for count in itertools.count() for mark in "(),+-<>[]=q")

    def item(allowed, depth=0):
        choice = random.random()
        if choice < 0.3 and depth < 2:
            inner = " ".join(item(allowed, depth + 1) for _ in range(random.randint(1, 2)))
            form = random.choice(["[{}]", "[{}]", "({})?", "({})*", "({})+", "({})~1..2"])
            return form.format(f"{next(words)} {inner}")
        if choice < 0.35 and allowed:
            return f"listed{{{random.choice(allowed)}}}"
        if choice < 0.7 and allowed:
            return random.choice(allowed)
        return random.choice(["NAME", "NUMBER", "_SEMI", next(words), next(words)])

    def alternative(index):
        form = random.random()
        later = names[index + 1 :]
        if form < 0.1:
            return ""
        if form < 0.35:
            return random.choice(later or ["NAME"])
        if form < 0.45:
            return f"{names[index]} {next(words)} {item(later)}"
        if form < 0.6:
            return f"{next(words)} {random.choice(names[index:])} {next(words)}"
        return " ".join(item(later) for _ in range(random.randint(1, 3)))

    lines = ['listed{item}: "{" item ("|" item)* "}"']
    for index, name in enumerate(names):
        choices = [alternative(index) for _ in range(random.randint(1, 3))]
        choices.append(f"{next(words)} {random.choice(['NAME', 'NUMBER', ''])}")
        if name[0] != "_":
            choices = [each + random.choice(["", "", "", " -> alias"]) for each in choices]
        marks = random.choice(["", "", "!"] + ([] if name[0] == "_" else ["?", "?", "?", "!?"]))
        lines.append(f"{marks}{name}: {' | '.join(choices)}")
    return "\n".join(lines) + _TERMINALS


def random_text(random, parser, start, is_damaged):
    by_origin = lark.utils.classify(parser.rules, lambda rule: rule.origin.name)
    words, pending = [], [lark.grammar.NonTerminal(start)]
    for _ in range(400):
        if not pending:
            break
        if (symbol := pending.pop()).is_term:
            pattern = parser.get_terminal(symbol.name).pattern
            words.append(random.choice(_TEXTS.get(symbol.name, [pattern.value])))
            continue
        rules = by_origin[symbol.name]
        if len(words) + len(pending) > 15:
            rules = [min(rules, key=lambda rule: sum(not each.is_term for each in rule.expansion))]
        pending += reversed(random.choice(rules).expansion)
    for _ in range(random.randint(1, 3) if is_damaged else 0):
        at = random.randint(0, len(words))
        words[at : at + random.randint(0, 2)] = random.choice([[], ["?"], ["é"], words[:1], [";"]])
    return "".join(word + random.choice([" ", " ", "\n", " # note\n "]) for word in words)


class Node(lark.Tree):
    pass


class CountedNode(lark.Tree):
    def __init__(self, data, children, meta=None):
        super().__init__(data, children, meta)
        self.count = len(children)


class Located:
    """A transformer's own node, which tells Lark where it stands."""

    def __init__(self, children):
        self.children = children

    def __lark_meta__(self):
        return next((each for each in self.children if isinstance(each, lark.Token)), None)


class Withholder:
    """A post-lexer that stays one token behind, so that the lexer sees an earlier state."""

    always_accept = ("NAME", "_SEMI")

    def process(self, stream):
        for token in stream:
            if token.type == "NUMBER":
                yield from [token, *itertools.islice(stream, 1)]
            else:
                yield token.update(value=token * 2) if token.type == "NAME" else token


def _refuse(children):
    raise ValueError(len(children))


_RESULTS = [
    lambda children: list(children),
    lambda children: tuple(children),
    lambda children: None,
    lambda children: Located(list(children)),
    lambda children: Node("made", list(children)),
    lambda children: lark.Tree("made", list(children)),
    lambda children: lark.Tree("reversed", list(children)[::-1]),
    lambda children: children[0] if children else "nothing",
    lambda children: lark.Tree("rest", [children.pop()] if type(children) is list else []),
    lambda children: _refuse(children) if len(children) > 2 else len(children),
]


def _method(name, form, result, events):
    def method(self, *arguments):
        events.append((name, described(arguments)))
        if form == "inline":
            return result(arguments)
        return result(getattr(arguments[0], "children", arguments[0]))

    method.__name__ = name
    return method if form == "list" else lark.v_args(**{form: True})(method)


def _transformer(random, events):
    members = {}
    for name in random.sample(["start", "alias", "listed", "r0", "r1", "r2", "_r0", "_r1"], 3):
        form = random.choice(["list", "inline", "tree"])
        members[name] = _method(name, form, random.choice(_RESULTS), events)
    if random.random() < 0.5:
        members["NUMBER"] = lambda self, token: events.append(described(token)) or int(token)
    if random.random() < 0.2:
        members["__default__"] = lambda self, data, children, meta: Node(f"{data}!", children)
    base = random.choice([lark.Transformer, lark.Transformer, Transformer_InPlace, object])
    return type("Transformer", (base,), members)()


def random_options(random, events):
    """The callbacks add what they see to `events`."""

    def counts(node):
        events.append(described(node))
        return not isinstance(node, lark.Token) or node.type != "_SEMI"

    def note(token):
        events.append(described(token))
        return token

    rare = {
        "keep_all_tokens": True,
        "maybe_placeholders": False,
        "tree_class": random.choice([Node, CountedNode]),
        "transformer": _transformer(random, events),
        "postlex": Withholder(),
        "lexer_callbacks": dict.fromkeys(random.sample(["NAME", "NUMBER", "COMMENT"], 2), note),
        "lexer": "basic",
    }
    options = {name: value for name, value in rare.items() if random.random() < 0.3}
    options |= {name: True for name in ("use_bytes", "debug") if random.random() < 0.1}
    options["propagate_positions"] = random.choice([False, True, True, counts])
    return options | {"start": ["start", "other"]}


def random_case(random):
    """A grammar without conflicts, its two parsers, and the list that their callbacks fill."""
    while True:
        grammar, events = random_grammar(random), []
        with suppress(lark.GrammarError):
            return grammar, both(grammar, **random_options(random, events)), events


def ways_to_parse(parser, text, start, events):
    """The outcome of each, with the calls that it has made."""

    def go_on(error):
        events.append(described_error(error))
        if isinstance(error, lark.UnexpectedToken) and "_SEMI" in error.expected:
            error.interactive_parser.feed_token(lark.Token("_SEMI", ";"))
        return next(turns) < 8

    def stepwise():
        interactive = parser.parse_interactive(text, start)
        for token in itertools.islice(interactive.iter_parse(), len(text) // 4):
            events.append((described(token), _described_state(interactive.parser_state)))
        return interactive.resume_parse()

    def fed():
        interactive = parser.parse_interactive(text, start)
        tokens = interactive.exhaust_lexer()
        return interactive.feed_eof(tokens[-1] if tokens else None)

    results, turns = [], itertools.count()
    for way in (
        lambda: parser.parse(text, start),
        lambda: parser.parse(text, start, on_error=go_on),
        stepwise,
        fed,
    ):
        events.clear()
        results.append((outcome(way), events[:]))
    return results
