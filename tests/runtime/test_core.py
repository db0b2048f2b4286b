"""The C core alone: damaged tables, its private methods, and leaks. CI runs this under ASan too."""

import gc
import os
import random
import sys
import sysconfig
import warnings
from contextlib import suppress
from itertools import islice
from types import SimpleNamespace

import pytest
from support import ROOT, twins

from lexgen.dropins.matchers import TABLE_FORMAT
from lexgen.runtime.automaton.dfa import _Dfa
from lexgen.runtime.input.window import _plain_lines
from lexgen.runtime.public.errors import _blame, _error_at
from lexgen.runtime.public.tokens import Token
from lexgen.runtime.steps.match import _run_for_core
from lexgen.runtime.steps.unquote import _unquote_step
from lexgen.tables.model import FORMAT

core = pytest.importorskip("lexgen.runtime._core", reason="the C core is not built")
STEPS = {"unquote": _unquote_step, "until_line": lambda *arguments: None}
ROUNDS = int(os.environ.get("LEXGEN_FUZZ_ROUNDS", 300))
SPECS = sorted(path.name for path in (ROOT / "tests" / "frozen").glob("*.lex"))
ODDITIES = [None, True, -1, -2, 0, 1, 2, 3, 7, 255, 2**31, -(2**31), 2**70, 1.5, "", "a", "pop"]
ODDITIES += ["INITIAL", "0-10ffff", "110000", "\udc80", b"", (), ((),), (0,), (0, 0), [], {}]


def module_of(name):
    folder = (ROOT / "tests" / "frozen").as_posix()
    return twins(sample_of(name).replace('%include "', f'%include "{folder}/'))[1]


def error_at(window, message, at, *end):
    """Damage may lower the format to one whose errors have no end."""
    return _error_at(window, message, at, *end or [at])


def loaded(model, callables=None, token_class=Token):
    def unmatched(window, mode, start, stop, incomplete):
        return lambda: _error_at(window, "unmatched", start, start + 1)

    automaton = SimpleNamespace(unmatched=unmatched, leads_to_token=bool, covering=_Dfa.covering)
    helpers = _plain_lines, error_at, _blame, lambda: automaton, STEPS, _run_for_core
    return core.Tables(model, callables or {}, token_class, *helpers)


def damaged(data, chance):
    """`data` with one thing in it changed, dropped, doubled or moved by one."""
    if isinstance(data, dict | tuple) and data and chance.random() < 0.93:
        items = dict(data if isinstance(data, dict) else enumerate(data))
        key, other = chance.choices(list(items), k=2)
        if (luck := chance.random()) < 0.04:
            del items[key]
        else:
            items[key] = items[other] if luck < 0.1 else damaged(items[key], chance)
        return items if isinstance(data, dict) else tuple(items.values())
    if type(data) is int and chance.random() < 0.6:
        return data + chance.choice([-1, 1, 2, -3, 10])
    return chance.choice(ODDITIES)


def sample_of(name):
    return (ROOT / "tests" / "frozen" / name).read_text("utf-8")


def test_another_format_is_refused():
    model = module_of("bytes.lex")._TABLES
    assert core.FORMATS[-1] == FORMAT == model["format"] == TABLE_FORMAT
    with pytest.raises(ValueError, match=f"reads table format {FORMAT}, not 1"):
        loaded(model | {"format": 1})


@pytest.mark.parametrize(
    "change",
    [
        {"states": ((None, None, ((0, 5),)),)},
        {"states": ((None, 0, ()),)},
        {"states": ((9, None, ()),)},
        {"states": ((-1, None, ()),)},
        {"classes": ("61",)},
        {"classes": ("", "0-110000")},
        {"modes": {"INITIAL": {"starts": (99,)}}},
        {"rules": ({"type": "A", "steps": (("value",),)},) * 2, "effects": {"value": ("fields",)}},
        {"rules": ({"type": "A", "steps": (("unknown",),)},) * 2, "effects": {"unknown": ()}},
        {"rules": ({"type": "A", "steps": (("more",),)},) * 2, "effects": {}},
        {"look_behind": ((1, ()),)},
    ],
)
def test_damaged_tables_are_refused(change):
    with pytest.raises(ValueError, match="tables are damaged"):
        loaded(module_of("bytes.lex")._TABLES | change)


@pytest.mark.parametrize("kind", [int, object, 5, type("T", (), {}), type("T", (Token,), {})])
def test_another_class_of_token_is_refused(kind):
    with pytest.raises(TypeError, match="no scanner's Token"):
        loaded(module_of("bytes.lex")._TABLES, token_class=kind)


@pytest.mark.parametrize("name", SPECS)
def test_tables_that_load_can_be_run(name):
    model, chance, outcomes = module_of(name)._TABLES, random.Random(name), set()
    callables = {rule: {"value": len, "call": lambda token, _: token} for rule in range(200)}
    pieces = [*sample_of(name).split(" "), "\n", "\r", "\n  ", "\t", "é"] + [" "] * 200
    for _ in range(10 * ROUNDS):
        changed = model
        for _ in range(chance.randint(1, 2)):
            changed = damaged(changed, chance)
        try:
            scan = loaded(changed, callables).new_scan(
                "token", chance.random() < 0.5, "INITIAL", None
            )
        except (ValueError, UnicodeError):
            outcomes.add("refused")
            continue
        chunks = ["".join(chance.choices(pieces, k=chance.choice([1, 12]))) for _ in range(4)]
        chunks = [chunk.encode() for chunk in chunks] if changed.get("bytes") else chunks
        with suppress(ValueError):
            for token in islice(scan.tokens(chunks, True, None), 5000):
                assert token.start <= token.end and token.end_line >= token.line
                assert token.error or token.text is not None
            outcomes.add("ran")
    assert outcomes == {"refused", "ran"}


@pytest.mark.parametrize("name", SPECS)
def test_private_methods_in_any_order_and_at_any_time(name):
    model, chance, sample = module_of(name)._TABLES, random.Random(name), sample_of(name)
    text = sample.encode() if model["bytes"] else sample
    objects, returned = [], 0

    def meddle(*_):
        nonlocal returned
        target = chance.choice(objects[-12:] + objects[:1])
        names = [each for each in dir(type(target)) if each[:2] != "__"] + ["__next__"] * 8
        usual = [text[chance.randrange(900) :], source(), *objects[-4:], *model["modes"], "push"]
        arguments = chance.choices(usual + ODDITIES, k=chance.randrange(5))
        name = chance.choice(names)
        if name in ("tokens", "tokens_from") and chance.random() < 0.8:
            arguments = [chance.choice(usual[:3]), chance.choice([True, 7]), None]
        with suppress(Exception):
            if chance.random() < 0.1:
                setattr(target, name, chance.choice(ODDITIES))
            found = getattr(target, name)
            found = found(*arguments * (name != "__next__")) if callable(found) else found
            returned += 1
            objects.extend([found] * (type(found).__name__ in ("Tokens", "Token", "Window")))
        return chance.choice([None, *objects[-2:]])

    def source():
        for _ in range(3):
            meddle()
            yield text[chance.randrange(len(text)) :][:90]

    tables = loaded(model, {rule: {"value": meddle, "call": meddle} for rule in range(200)})
    for _ in range(ROUNDS):
        objects[:] = [tables.new_scan(chance.choice(["token", "raise"]), True, "INITIAL", None)]
        objects.append(objects[0].tokens(chance.choice([text, source()]), True, None))
        for _ in range(40):
            meddle()
    assert returned > ROUNDS


def test_a_reader_survives_any_use_at_any_time():
    module, chance, returned = module_of("front_end.lex"), random.Random(0), 0
    names = [each for each in vars(core.Reader) if each[:2] != "__"] + ["__next__", "_place"]

    def meddle(*_):
        nonlocal returned
        name, usual = chance.choice(names), [*places[-3:], "NAME", "(", 2]
        arguments = chance.choices(chance.choice([usual, ODDITIES]), k=chance.randrange(2))
        with suppress(Exception):
            if name == "_open":
                source = (meddle() or token for token in module.tokenize("a(b) " * 9 + "$"))
                failures, overrides = chance.choice([[], [], [5]]), chance.random() < 0.5
                arguments = source, frozenset(["NAME"]), failures, overrides
            found = getattr(reader, name)(*arguments)
            places.extend([found] * (name == "_place"))
            returned += 1
            if places and chance.random() < 0.1:
                places[-1][2][:] = chance.choices([*ODDITIES, []], k=chance.randrange(4))

    subclass = type("Meddled", (core.Reader,), {"_unexpected": meddle, "_unknown_type": meddle})
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for _ in range(ROUNDS):
            reader, places = subclass(), []
            for _ in range(60):
                meddle()
    assert returned > ROUNDS


@pytest.mark.parametrize("name", SPECS)
def test_damaged_saved_states_are_refused_or_harmless(name):
    module, chance, sample = module_of(name), random.Random(name), sample_of(name)
    text, outcomes = sample.encode() if module._TABLES["bytes"] else sample, set()
    for _ in range(5 * ROUNDS):
        scanner, at = module.Scanner(errors="token"), chance.randrange(len(text))
        scanner.feed(text[max(at - 200, 0) : at])
        scan = module.Scanner(errors="token")._scan
        try:
            scan.restore(**damaged(scanner._scan.save(), chance))
        except (ValueError, TypeError, OverflowError):
            outcomes.add("refused")
        with suppress(ValueError, TypeError):
            scan.save()
            for token in scan.tokens([text[at : at + 200]], True, scanner):
                outcomes.add(token.end_column is not None and "ran")
    assert outcomes == {"refused", "ran"}


def test_a_token_that_is_forced_into_being_is_harmless():
    scan = loaded(module_of("bytes.lex")._TABLES).new_scan("raise", False, "INITIAL", None)
    token = next(scan.tokens(b"a", True, None))
    empty = object.__new__(type(token))
    for name in ("text", "start", "line", "column", "type", "_window"):
        assert not hasattr(empty, name)
    Token._window.__set__(token, "no window")
    assert (token.text, token.line) == (b"a", 1)


@pytest.mark.parametrize("name", SPECS)
@pytest.mark.parametrize("errors", ["raise", "token", "skip"])
def test_tokens_and_errors_leak_nothing(name, errors):
    """With LEXGEN_FUZZ_ROUNDS=3000 this makes over a million tokens, and as many errors."""
    module, sample = module_of(name), sample_of(name)
    text = sample.encode() if module._TABLES["bytes"] else sample
    watched = [module.Token, module.LexError, module._error_at, *module.TOKEN_TYPES[:20]]

    def scan(rounds):
        for number in range(rounds):
            chunks = [text[at : at + 97] for at in range(number % 500, len(text), 97)]
            with suppress(module.LexError):
                for token in module.tokenize(chunks, errors=errors, keep_skipped=number % 2):
                    _ = token.value, token.line, token.error and token.error.args
                module.tokenize_arrays(text, errors=errors)
            module.Scanner(errors="token").feed(text[: number % 900])
            next(module.tokenize(text, errors="token"))
        gc.collect()
        return sys.getallocatedblocks(), sum(map(sys.getrefcount, watched))

    # The first pass has the same inputs, so it builds all that the module builds on first use.
    before, after = scan(ROUNDS // 2), scan(ROUNDS // 2)
    assert after[0] - before[0] < 100
    assert abs(after[1] - before[1]) < 20


@pytest.mark.skipif(sysconfig.get_config_var("Py_GIL_DISABLED"), reason="all objects count there")
def test_a_list_of_tokens_sets_off_no_collection():
    scan = loaded(module_of("bytes.lex")._TABLES).new_scan("token", True, "INITIAL", None)
    tokens = scan.tokens(b"a " * 20_000, True, None)
    gc.collect()
    before = gc.get_stats()
    assert len(list(tokens)) == 40_000
    assert gc.get_stats() == before


def test_the_twins_of_the_adapters_survive_any_attributes():
    module, chance, made = module_of("front_end.lex"), random.Random(0), 0
    token_class = type("Made", (), {})
    usual = {"_line_shift": 0, "_types": {}, "_token_class": token_class}
    for _ in range(10 * ROUNDS):
        lexer = type("Lexer", (core.PlyReader,), {"_check_error": id, "_note_failure": id})()
        tokens = [*module.tokenize("a $", errors="token"), chance.choice(ODDITIES)]
        fields = usual | {"_tokens": iter(chance.sample(tokens, len(tokens)))}
        fields[chance.choice([*fields, "other"])] = chance.choice(ODDITIES)
        for name in chance.sample([*fields], len(fields) - (chance.random() < 0.1)):
            setattr(lexer, name, fields[name])
        with suppress(AttributeError, TypeError):
            source = chance.choice([lexer, None]) or core.SlyTokens(
                lexer, fields["_tokens"], fields["_line_shift"], chance.choice([[], *ODDITIES])
            )
            for token in source:
                made += isinstance(token.lineno, int) and isinstance(token, token_class)
    assert made > ROUNDS
