"""What kind of thing a file holds."""

from __future__ import annotations

import os
import re
from typing import Literal

from lexgen.diagnostics import Source
from lexgen.readers.automaton.jflap import is_xml
from lexgen.readers.automaton.table import DECLARATION
from lexgen.readers.other_tools import find_tool, is_flex

Kind = Literal["spec", "flex", "automaton", "grammar", "regex"]
SCANNER_KINDS = ("spec", "flex")

_SUFFIXES: dict[Kind, tuple[str, ...]] = {
    "spec": (".lex", ".l", ".ll", ".lpp", ".flex"),  # Without `%%`, a file is never flex's.
    "automaton": (".jff", ".jflap", ".csv", ".tsv", ".dfa", ".nfa"),
    "grammar": (".grammar", ".bnf", ".cfg"),
    "regex": (".regex", ".re"),
}
_LINE = re.compile(r"(?m)^(?![^\S\n]*#(?: |\w\w))[^\S\n]*(\S.*)")
_PRODUCTION = re.compile(r"(?:<[^<>]+>|\w+['′’]*)\s*(?:[-–—−]>|[→⟶⇒]|::=)")
_STATEMENT = re.compile(r"""%(?:[a-z]+\s|\{)|\w+(?:\s+[=:]|[=:]\s)\s*["'/\[(~<]""")


def kind_of(source: Source) -> Kind:
    """The file's suffix tells, if it is a known one; else its text does."""
    suffix = os.path.splitext(source.name)[1].lower()
    named = next((kind for kind, suffixes in _SUFFIXES.items() if suffix in suffixes), None)
    if find_tool(source):
        return "spec"  # Reading it as one says whose it is.
    if is_xml(source.text) and named != "regex":
        return "automaton"
    if named in (None, "spec") and is_flex(source.text):
        return "flex"
    if named:
        return named
    lines = _LINE.findall(source.text)
    if lines and _PRODUCTION.match(lines[0]):
        return "grammar"
    if any(_STATEMENT.match(line) and not DECLARATION.match(line) for line in lines):
        return "spec"
    return "regex" if len(lines) == 1 else "automaton"


def regex_in(source: Source) -> Source:
    """The regex of a file: its text without comment lines and the blanks around it."""
    lines = list(_LINE.finditer(source.text))
    if not lines:
        return Source(source.name, source.text.strip())
    start = lines[0].start(1)
    text = source.text[start : lines[-1].end()]
    trimmed = text.rstrip()
    is_escaped = (len(trimmed) - len(trimmed.rstrip("\\"))) % 2
    text = text[: len(trimmed) + is_escaped]
    return Source(source.name, text, {1: source.span(start, lines[0].end())} if start else None)
