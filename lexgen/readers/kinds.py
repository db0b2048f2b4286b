"""What kind of thing a file holds."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from typing import Literal

from lexgen.diagnostics import Source, SpecError, fail
from lexgen.readers.automaton.cells import content_lines
from lexgen.readers.automaton.header_lines import split_declarations
from lexgen.readers.automaton.notations import transitions_in
from lexgen.readers.automaton.signs import symbols_of
from lexgen.readers.grammar_frame import count_productions, unframed
from lexgen.readers.jflap_file import is_xml, read_structure
from lexgen.readers.other_tools import find_tool, is_flex
from lexgen.readers.textbook import JflapRegex

Kind = Literal["spec", "flex", "automaton", "grammar", "regex"]
SCANNER_KINDS = ("spec", "flex")

SUFFIXES: dict[Kind, tuple[str, ...]] = {
    "spec": (".lex", ".l", ".ll", ".lpp", ".flex"),  # Without `%%`, a file is never flex's.
    "automaton": (".jff", ".jflap", ".csv", ".tsv", ".dfa", ".nfa"),
    "grammar": (".grammar", ".bnf", ".cfg"),
    "regex": (".regex", ".re"),
}
_LINE = re.compile(r"(?m)^(?![^\S\n]*#(?: |\w\w))[^\S\n]*(\S.*)")
_JFLAP_KINDS: dict[str, Kind] = {"re": "regex", "regex": "regex", "grammar": "grammar"}
_SAMPLE_LENGTH = 10_000
_STATEMENT = re.compile(r"""%(?:[a-z]+\s|\{)|\w+(?:\s+[=:]|[=:]\s)\s*["'/\[(~<]""")
# What may stand before a regex in an answer: other lines, `L(M) = `, `Answer: ` or `1. `.
LABEL = re.compile(r"(?:.*\n)* *(?:\w[\w ]*(?:\(\w+\) *)?(?::?=|:|[.)] ) *)*(?!\A)(?=\S)")


def kind_of(source: Source, reference: Kind | None = "spec") -> Kind:
    """The file's suffix tells, if it is a known one; else its text does.

    `L = [01]*` may be a rule or a regex with a label. The kind of the `reference` decides.
    """
    suffix = os.path.splitext(source.name)[1].lower()
    named = next((kind for kind, suffixes in SUFFIXES.items() if suffix in suffixes), None)
    if find_tool(source):
        return "spec"  # Reading it as one says whose it is.
    if is_xml(source.text) and named != "regex":
        return jflap_kind(source)
    if named in (None, "spec") and is_flex(source.text):
        return "flex"
    if named:
        return named
    kind = _kind_of_text(source)
    if kind == "spec" and reference not in SCANNER_KINDS:
        *before, last = regex_in(source).text.split("\n")
        has_more = any(_STATEMENT.match(line.strip()) for line in before)
        if not has_more and not re.search(r"""["'/]|->""", last) and LABEL.match(last.strip()):
            return "regex"
    return kind


def jflap_kind(source: Source) -> Kind:
    """What is wrong with any other XML is found by reading it as an automaton."""
    with suppress(SpecError):
        return _JFLAP_KINDS.get(read_structure(source)[0], "automaton")
    return "automaton"


def _kind_of_text(source: Source) -> Kind:
    sample = Source(source.name, source.text[:_SAMPLE_LENGTH])
    lines = list(content_lines(sample))
    declarations, others = split_declarations(lines)
    found = [transitions_in(line) for line in others]
    transitions = sum(len(written) for written, _ in found)
    whole_lines = sum(
        bool(written) and not rest and all(symbols_of(each.label.text) for each in written)
        for written, rest in found
    )
    bare = _LINE.findall(unframed(sample).text)
    productions = count_productions("\n".join(bare))
    if transitions + len(declarations) > 1 and whole_lines and 2 * whole_lines >= productions:
        return "automaton"
    # The header of a table with its states across may start as a production does: `δ ->p q`.
    if bare and count_productions(bare[0]) and (productions > 1 or not _is_across(bare)):
        return "grammar"
    if any(_STATEMENT.match(line.text.strip()) for line in others):
        return "spec"
    return "regex" if len(_LINE.findall(source.text)) == 1 and len(lines) < 2 else "automaton"


def _is_across(lines: list[str]) -> bool:
    return len(lines) > 1 and all(re.match(r"\w\s+[\w{∅]", line) for line in lines[1:])


def regex_in(source: Source) -> Source:
    """The regex of a file: JFLAP's expression, or the text without comments and outer blanks."""
    if is_xml(source.text) and jflap_kind(source) == "regex":
        _, root = read_structure(source)
        found = [*root.all("expression"), *root.members("exp", "exp")]
        if not found or not found[0].text:
            raise fail("bad-automaton/no-expression", (found or [root])[0].span)
        places = dict.fromkeys(range(1, found[0].text.count("\n") + 2), found[0].span)
        return JflapRegex(source.name, found[0].text, places)
    lines = list(_LINE.finditer(source.text))
    if not lines:
        return Source(source.name, source.text.strip())
    start = lines[0].start(1)
    text = source.text[start : lines[-1].end()]
    trimmed = text.rstrip()
    is_escaped = (len(trimmed) - len(trimmed.rstrip("\\"))) % 2
    text = text[: len(trimmed) + is_escaped]
    return Source(source.name, text, {1: source.span(start, lines[0].end())} if start else None)
