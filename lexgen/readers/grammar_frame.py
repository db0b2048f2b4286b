"""What stands around a grammar's productions: a title, its sets, numbers, and markup."""

from __future__ import annotations

import re
from typing import NamedTuple

from lexgen.diagnostics import Source
from lexgen.readers.automaton.signs import ARROW, BULLET, DASH
from lexgen.readers.markup import is_latex, without_latex, without_styles

_BLANKS = r"[^\S\n]*"
_HEAD = r"(?:<[^<>\n]+>|\w+['′’]*)"
_ARROW = rf"(?:{ARROW}|::?=|- >)"
_PRODUCTION = re.compile(rf"(?<![\w'′’]){_HEAD}{_BLANKS}{_ARROW}")
_SET = r"\{[^{}]*\}"
_NUMBER = rf"{BULLET}|\d+:?[^\S\n]|(?i:[pr]|rule )\d+[.:)]|\(?[ivx]{{1,4}}[.)]"
_MARGINS = re.compile(
    rf"(?m)^{_BLANKS}({_NUMBER})(?={_BLANKS}{_HEAD}{_BLANKS}{_ARROW})|(?:\t|  )(\(\d+\)){_BLANKS}$"
    rf"|^(```\w*|//.*|(?:[\w∑]+ *= *\{{[^{{}}\n|>→]*\}}[,;. ]*)+)$"
)
# A look-alike of `->` that is one character for each of its own gets a warning elsewhere.
_OTHER_ARROW = re.compile(
    rf"(?m)(?:^|[,;]){_BLANKS}{_HEAD}{_BLANKS}"
    rf"({DASH}{{2,9}}>|{DASH}{{1,9}}[→⟶]|—>|- >|={{1,9}}>|:=|(?<!\w)à|®)"
)
_START = (
    r"(?i:start(?:ing)?(?: symbol| variable| non-?terminal)?|axiom)(?: *[:=]| is) *(?P<start>\w+)"
)
_PREAMBLE = re.compile(
    rf"{_START}|\w+ *= *[(<](?: *(?:{_SET}|\w+) *,){{3}} *(?P<last>\w+) *[)>]"
    rf"|(?P<opener>(?:\w+ *= *[(<](?: *{_SET} *,){{2}}|\w+ *[=:]) *\{{\s*\Z)"
    rf"|[\w∑][\w -]{{0,20}}[=:] *{_SET}|#.*|[\s,;.]|P *:"
    r"|[^\W\d]{3,}(?: \w[^\n>→]*|[^\n|=>]*)(?:\n|(?<=:)\s*\Z)"
)
_STYLED_HEAD = re.compile(r"(?m)^[-\d. ]{0,5}(?:\*\*\w|`\w|\w<sub>|[\U0001d400-\U0001d6a3])")
_ALIGNMENT = re.compile(r"(?<!\\)&|\\(?=[&#$%_])")  # LaTeX's `&`, and the `\` of its escapes.
_CLOSER = re.compile(r"\}(?: *, *(?P<start>\w+) *[)>])?[.,;]?[^\S\n]*$", re.MULTILINE)


class Unframed(NamedTuple):
    source: Source  # Without markup.
    text: str  # That source's, of the same length, with blanks in place of the frame.
    start: str  # Empty unless the frame names it.


def unframed(source: Source) -> Unframed:
    source = _without_markup(source)
    text, start = _MARGINS.sub(_blank_group, source.text), ""
    visible = re.sub(r"(?m)^[^\S\n]*#.*", lambda found: _blank(found[0]), text)
    if first := _PRODUCTION.search(visible):
        at, is_open = 0, False
        while found := _PREAMBLE.match(text, at, first.start()):
            start = found["start"] or start or found["last"] or ""
            at, is_open = found.end(), bool(found["opener"])
        text = _blank(text[:at]) + text[at:]
        if is_open and (closers := list(_CLOSER.finditer(text))):
            start = closers[-1]["start"] or start
            text = text[: closers[-1].start()] + _blank(closers[-1][0]) + text[closers[-1].end() :]
    if found := re.search(rf"(?m)^{_START}\.?$", text):
        start, text = found["start"], text.replace(found[0], _blank(found[0]))
    return Unframed(source, _OTHER_ARROW.sub(_with_plain_arrow, text), start)


def count_productions(text: str) -> int:
    """How many lines of an unframed text start with a production."""
    return sum(bool(_PRODUCTION.match(line.strip())) for line in text.split("\n"))


def _without_markup(source: Source) -> Source:
    """Markup within a quoted terminal or a comment does not count."""
    unquoted = re.sub(r'"[^"\n]+"|(?<!\S)#.*', "", source.text)
    has_latex = is_latex(unquoted)
    if not has_latex and not _STYLED_HEAD.search(unquoted):
        return source
    lines, origins = [], {}
    for found in re.finditer(r"(?m)^.*", source.text):
        text = _ALIGNMENT.sub("", without_latex(found[0])) if has_latex else found[0]
        for row in without_styles(text).split("\n"):
            lines.append(row)
            origins[len(lines)] = source.span(*found.span())
    return Source(source.name, "\n".join(lines), origins)


def _blank(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def _blank_group(found: re.Match[str]) -> str:
    group = found[found.lastindex or 0]
    return found[0].replace(group, _blank(group), 1)


def _with_plain_arrow(found: re.Match[str]) -> str:
    return found[0].removesuffix(found[1]) + "→".ljust(len(found[1]))
