"""The wording of messages stands in diagnostics/messages, and nowhere else."""

import ast
import re

import pytest
from support import ROOT

from lexgen.diagnostics.messages import _TOPICS, MESSAGES, wording_of
from lexgen.rules import actions, directives

PACKAGE = ROOT / "lexgen"
SOURCES = [*PACKAGE.glob("readers/*.py"), *PACKAGE.glob("rules/**/*.py"), PACKAGE / "files.py"]


def strings(node):
    return [
        each.value
        for each in ast.walk(node)
        if isinstance(each, ast.Constant) and isinstance(each.value, str)
    ]


@pytest.mark.parametrize("path", sorted(SOURCES), ids=lambda path: path.stem)
def test_a_module_names_messages_and_does_not_word_them(path):
    tree = ast.parse(path.read_text("utf-8"))
    for text in strings(tree):
        if re.fullmatch(r"[a-z-]+/[\w-]+", text) and text.partition("/")[0] in MESSAGES:
            assert wording_of(text).message
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("fail", "diagnose"):
            assert [text for text in strings(node) if re.search("[a-z] [a-z]", text)] == []


def test_no_message_is_worded_twice():
    keys = [key for topic in _TOPICS for key in topic.WORDINGS]
    assert len(keys) == len(set(keys))


def test_every_action_and_directive_says_what_it_takes():
    assert all(action.example.startswith(name) for name, action in actions.ACTIONS.items())
    names = [*directives._INDENT_SETTINGS, *directives.RULE_LISTS]
    for name in [*names, *directives.BEFORE_RULES, *directives.AFTER_RULES]:
        assert wording_of(f"bad-arguments/{name}").help.startswith(f"write `{name}")
