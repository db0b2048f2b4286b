"""Named groups beside look-ahead, and in long tokens."""

import tracemalloc

import pytest
from support import scanner_of

pytestmark = pytest.mark.usefixtures("backend")


def splits(text):
    return [text, list(text), *([text[:at], text[at:]] for at in range(len(text)))]


def test_a_group_in_one_rule_leaves_the_look_ahead_of_another_alone():
    scanner = scanner_of('KEY = /[a-z]+(?==)/\nNUMBER = /(?P<digits>[0-9]+)/\n%literals "="')
    for source in splits("size=12"):
        found = [(t.type, t.text, t.group("digits")) for t in scanner.tokenize(source)]
        assert found == [("KEY", "size", None), ("=", "=", None), ("NUMBER", "12", "12")], source


@pytest.mark.parametrize(
    ("ahead", "group"),
    [
        ("(?P<next>[0-9])", "1"),
        ("(?P<next>[0-9]+)", "123"),
        ("(?P<next>[0-9]*)", "123"),
        ("(?P<next>[0-9]+);", "123"),
        ("1(?P<next>[0-9]+;)?", "23;"),
    ],
)
def test_a_group_in_a_look_ahead_is_the_same_in_every_split(ahead, group):
    scanner = scanner_of(f"NAME = /[a-z]+(?={ahead})/\nOTHER = /[0-9;]/")
    for source in splits("ab123;cd123;"):
        names = [token for token in scanner.tokenize(source) if token.type == "NAME"]
        assert [(t.text, t.group("next")) for t in names] == [("ab", group), ("cd", group)], source


@pytest.mark.parametrize(
    ("pattern", "kept"), [("<(?P<body>[a-z]*)>", 20_000), ("<(?:(?P<body>[a-z])|-)*>", 1)]
)
def test_a_group_takes_little_memory_for_each_character(pattern, kept):
    scanner, text = scanner_of(f"TAG = /{pattern}/"), "<" + "a" * 20_000 + ">"
    list(scanner.tokenize("<a>"))  # The tables are unpacked when first needed.
    tracemalloc.start()
    try:
        (body,) = [token.group("body") for token in scanner.tokenize(text)]
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert body == "a" * kept
    assert peak < 20 * len(text)
