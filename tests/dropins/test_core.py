"""The drop-ins' C loops do the work, and neither leak nor crash when they are misused."""

import gc
import sys
from contextlib import suppress
from itertools import product
from types import SimpleNamespace

import lark
import pytest
from dropins import lark_cases

import lexgen.lark
import lexgen.ply
import lexgen.sly
from lexgen.dropins import matchers
from lexgen.targets.c_compiler import core_source

pytestmark = pytest.mark.usefixtures("core")
ODD = [None, -1, 2**70, 1.5, "", "é€", b"a", [], [()], [(1, 2)], (), {}, object(), int, print]
TEXT = "if abc + 12 <xx €"


def ply_lexer(action=lambda t: t):
    rules = {"t_WORD": lexgen.ply.TOKEN("[a-z]+")(lambda t: action(t)), "t_ignore": " "}
    rules |= {"t_NUMBER": r"\d+", "t_TWICE": "<(?P<x>.)(?P=x)", "literals": "+€"}
    owner = SimpleNamespace(tokens=["WORD", "NUMBER", "TWICE"], **rules)
    return lexgen.ply.lex(owner, errorlog=lexgen.ply.NullLogger())


def sly_lexer(action=lambda lexer, t: t):
    class Words(lexgen.sly.Lexer):
        tokens, literals, ignore = {"WORD", "IF", "NUMBER", "TWICE"}, {"+", "€"}, " "
        NUMBER, TWICE, WORD = r"\d+", "<(?P<x>.)(?P=x)", "[a-z]+"
        WORD["if"] = "IF"

        def WORD(self, t):
            return action(self, t)

    return Words()


def lark_parser(**callbacks):
    grammar = r"""start: ("if" | WORD | NUMBER | /[+€]/ | /<(?P<x>.)(?P=x)/)*
        WORD: /[a-z]+/
        NUMBER: /\d+/
        %ignore " "
    """
    options = {"lexer_callbacks": callbacks, "_plugins": lexgen.lark.plugins}
    return lark.Lark(grammar, parser="lalr", lexer="basic", **options)


def scanners():
    ply, sly, parser = ply_lexer(), sly_lexer(), lark_parser(NUMBER=lambda t: t)
    return [
        lambda text: ply.input(text) or (list(ply), ply.lexmatch),
        lambda text: list(sly.tokenize(text)),
        parser.parse,
    ]


@pytest.mark.parametrize("number", range(3))
def test_re_is_used_only_for_the_rule_that_needs_it(number):
    scan, matches = scanners()[number], []
    scan(TEXT)
    sys.setprofile(lambda frame, event, called: event == "c_call" and matches.append(called))
    try:
        scan(TEXT)
    finally:
        sys.setprofile(None)
    assert sum(called.__name__ in ("match", "fullmatch") for called in matches) == 1


def test_nothing_leaks():
    def blocks_after(rounds):
        for scan, _ in product(scanners(), range(rounds)):
            for text in (TEXT * 2, "a ?"):
                with suppress(lexgen.ply.LexError, lexgen.sly.LexError, lark.LarkError):
                    scan(text)
        gc.collect()
        return sys.getallocatedblocks()

    blocks_after(20)
    assert -blocks_after(1) + blocks_after(400) < 300


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("number", range(5))
def test_any_allocation_may_fail(number):
    testcapi = pytest.importorskip("_testcapi")
    parser = lark_cases.both(lark_cases.SUMS, propagate_positions=True)[1]
    lexers = parser.parser.lexer.lexers.values()

    def anew(text):
        """With the core's objects made again."""
        vars(parser.parser.parser.parser).pop("loop", None)
        for lexer in lexers:
            vars(lexer).pop("next_token", None)
        matchers._automata.clear()
        # Twice, so that the EOFError is not from a lexer's first call, which is in Python. CPython
        # loses an exception if an allocation fails while that leaves a Python function.
        return parser.parse("a = 1; a = 1;")

    scan = [*scanners(), lambda text: parser.parse(" " * 300 + lark_cases.TEXT), anew][number]
    text, failures = " " * 300 + TEXT, 0
    wanted = repr(scan(text))
    for count in range(4000 if scan is anew else 400):
        testcapi.set_nomemory(count, count + 1)
        try:
            found = scan(text)
        except MemoryError:
            found = None
        finally:
            testcapi.remove_mem_hooks()
        failures += found is None
        assert found is None or repr(found) == wanted
    assert failures > 20


def _changes(names):
    for name in names:
        yield lambda target, name=name: delattr(target, name)
        for value in ODD:
            yield lambda target, name=name, value=value: setattr(target, name, value)


def _outcomes(jobs):
    """Each job may raise. That they all end is the test, and some must do either."""
    results = set()
    for job in jobs:
        try:
            results.add(bool([*zip(range(20), job(), strict=False)]))
        except Exception:
            results.add(False)
    return results


def test_any_attribute_of_a_ply_lexer_may_change_in_a_rule():
    def job(change, keeps):
        changes = [change]  # Only once, or a step back would be taken for ever.
        lexer = ply_lexer(lambda t: (changes and changes.pop()(t.lexer)) or (t if keeps else None))
        lexer.input(TEXT)
        return lexer

    names = type(ply_lexer())._slot_names
    jobs = (lambda each=each: job(*each) for each in product(_changes(names), [True, False]))
    assert _outcomes(jobs) == {True, False}


def test_any_attribute_of_a_sly_scan_may_change_in_a_rule():
    changes = []
    lexer = sly_lexer(lambda lexer, t: changes[-1](lexer) or t)

    def job(change, of_scan):
        changes.append(lambda lexer: change(lexer._lexgen_scan if of_scan else lexer))
        return lexer.tokenize(TEXT)

    pairs = product(_changes(["index", "lineno", "state"]), [True, False])
    assert _outcomes(lambda each=each: job(*each) for each in pairs) == {True, False}


def test_any_attribute_of_larks_state_may_change():
    parser = lark_parser()

    def job(change, of_counter):
        thread = parser.parse_interactive(TEXT).lexer_thread
        change(thread.state.line_ctr if of_counter else thread.state)
        return thread.lex(None)

    pairs = [(each, True) for each in _changes(lark.lexer.LineCounter.__slots__)]
    pairs += [(each, False) for each in _changes(lark.lexer.LexerState.__slots__)]
    assert _outcomes(lambda each=each: job(*each) for each in pairs) == {True, False}


def test_the_types_refuse_what_they_cannot_use(core):
    class NoSlots:
        type = value = lineno = lexpos = lexer = index = end = 0

    class Foreign:
        type = value = lineno = lexpos = lexer = index = end = lexgen.sly.Token.type

    for odd in [*ODD, NoSlots, Foreign, lark.Token]:
        for make in (
            lambda odd=odd: core.SlyScan(None, "a", odd),
            lambda odd=odd: core.PlyLexer()._use(odd, ()),
            lambda odd=odd: core.RuleMatcher(odd, "", (), ()),
            lambda odd=odd: core.LarkLexer(odd, {}, {}, *[odd] * 5),
            lambda odd=odd: core.LarkParser(odd, {}, *[odd] * 8),
            lambda odd=odd: core.LarkReduction(odd, "", 0, odd, kept=(odd,)),
            lambda odd=odd: core.LarkReduction(odd, "", 0, odd, maker=str, data=odd),
        ):
            with pytest.raises((TypeError, AttributeError)):
                make()
    with pytest.raises(AttributeError):
        core.PlyLexer().token()
    assert list(core.SlyScan(None, "a", lexgen.sly.Token)) == []


def test_a_scanners_own_core_has_no_drop_ins():
    assert "PlyLexer" in core_source(with_dropins=True)
    assert "PlyLexer" not in core_source()
