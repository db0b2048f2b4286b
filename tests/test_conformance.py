"""Public test data, and the scanning cases, all read in place."""

import json
import re

import pytest
from support import example, shared, until_error

import lexgen


def plain_rows():
    """The rows of AT&T's testregex that apply to a plain DFA."""
    for path in sorted(shared("conformance/regex").glob("*.dat")):
        pattern = ""
        for line in path.read_text("latin-1").split("\n"):
            fields = re.split("\t+", line)
            if line.startswith(("#", "NOTE")) or len(fields) < 4:
                continue
            flags, subject, expected = re.sub("^:[^:]*:", "", fields[0]), fields[2], fields[3]
            pattern = pattern if fields[1] == "SAME" else fields[1]
            outside_classes = re.sub(r"\\.|\[\^?\]?[^\]]*\]", "", pattern)
            is_special = "$" in flags or "[[" in pattern or re.search("[$^]", outside_classes)
            if "E" in flags and not is_special and re.match(r"NOMATCH|\(", expected):
                span = re.match(r"\((\d+),(\d+)\)", expected)
                yield (
                    "(?i)" * ("i" in flags) + pattern,
                    "" if subject == "NULL" else subject,
                    span and (int(span[1]), int(span[2])),
                )


@pytest.mark.parametrize("engine", lexgen.ENGINES)
def test_testregex(engine):
    rows = list(plain_rows())
    assert len(rows) == 297
    for pattern, subject, expected in rows:
        dfa, ends = lexgen.minimal_dfa(pattern, engine=engine), range(len(subject) + 1)
        spans = ((start, end) for start in ends for end in reversed(ends[start:]))
        found = next((span for span in spans if dfa.accepts(subject[slice(*span)])), None)
        assert found == expected, (pattern, subject)


def rebuilt(token, tokens):
    if token.type not in "[{":
        return {"TRUE": True, "FALSE": False, "NULL": None}.get(token.type, token.value)
    items = []
    while (following := next(tokens)).type not in "]}":
        if following.type not in ",:":
            items.append(rebuilt(following, tokens))
    return items if token.type == "[" else dict(zip(items[::2], items[1::2], strict=True))


def test_json_test_suite():
    paths = sorted(shared("conformance/json").glob("y_*.json"))
    assert len(paths) == 95
    for path in paths:
        tokens = example("json.lex").tokenize(path)
        assert repr(rebuilt(next(tokens), tokens)) == repr(json.loads(path.read_bytes())), path.name
        assert not list(tokens)


@pytest.mark.parametrize("engine", lexgen.ENGINES)
def test_scanning_cases_in_every_split(engine):
    tomllib = pytest.importorskip("tomllib")
    for case in tomllib.loads(shared("cases/scanning.toml").read_text("utf-8"))["case"]:
        scanner, text = lexgen.compile(case["spec"], engine=engine), case["input"]
        halves = [[text[:at], text[at:]] for at in range(len(text))]
        for source in [text, list(text), *halves]:
            tokens, error = until_error(scanner, source)
            assert [f"{token.type} {token.text}" for token in tokens] == case["tokens"], case[
                "name"
            ]
            assert (error and [error.line, error.column]) == case.get("error")
            if "lines" in case:
                assert [token.line for token in tokens] == case["lines"]
