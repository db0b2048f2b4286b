"""The signs of a grammar that can be read in two ways: look-alikes, `#`, `/` and `e`."""

from __future__ import annotations

import re

from lark import Token

from lexgen.diagnostics import Findings, Source, Span, diagnose
from lexgen.readers import typography
from lexgen.readers.automaton.stand_ins import LOOKS_LIKE_EPSILON, may_be_epsilon
from lexgen.readers.parsing import Reading

_HEAD = r"(?:^|(?<=[,;]))[^\S\n]*(?:<[^<>\n]+>|\w+['′]*)[^\S\n]*"
_END_OF_BODY = r"[^\S\n]*(?:[|,;#]|$)"
_EPSILONS = typography.EPSILON_SIGNS + typography.EPSILON_LETTERS + LOOKS_LIKE_EPSILON
# Quoted terminals and comments.
_VERBATIM = r""""[^"\n]+"|(?<![\w'])'[^'\n]+'|(?<!\S)#.*|#[^\S\n]+[^\s|].*"""


def _quoted(opening: str, closing: str) -> str:
    """A regex for text between such quotes: one character, or several with no blank or bar."""
    return rf"([{opening}])(?:[^\n{opening}]|[^\s|{opening}]+)([{closing}])"


_DOUBLE, _SINGLE = ('"' + typography.LOOK_ALIKES['"']), "'‘’‚"
_LOOK_ALIKES = [
    (_quoted(_DOUBLE, _DOUBLE), '"'),
    (rf"(?<![A-Z']){_quoted(_SINGLE, _SINGLE)}", "'"),
    ("(?<=[A-Z0-9])([’´ʼ])([’´ʼ])?", "'"),  # A prime, as in S’.
    (typography.one_of(""), " "),
    (typography.one_of("|"), "|"),
    (rf"{_HEAD}{typography.one_of('-')}(?=>)", "-"),
    (rf"{_HEAD}(?:{typography.one_of('->')}|{typography.one_of('=>')})", "→"),
]


def straightened(source: Source, text: str, findings: Findings) -> str:
    """The grammar's `text`, with the plain form of each look-alike of a sign."""
    # A letter that has productions is a nonterminal, however much it looks like ε.
    epsilons = "".join(char for char in _EPSILONS if not re.search(rf"{char}\s*(?:->|→|::=)", text))
    signs = [*_LOOK_ALIKES, (rf"(?<=[>→=|])[^\S\n]*([ε{epsilons}])(?={_END_OF_BODY})", "ε")]
    key = "look-alike/grammar"
    return typography.straighten(source.span(), text, signs, _VERBATIM, key, findings)


def with_bars(source: Source, text: str, findings: Findings) -> str:
    """The grammar's `text` with `|` for `/`, as many courses write it, if it has no other."""
    if "|" in text or (at := text.find("/")) < 0:
        return text
    findings.add(diagnose("foreign-pattern/slash-bar", source.span(at, at + 1)))
    return re.sub(f"{_VERBATIM}|/", lambda found: "|" if found[0] == "/" else found[0], text)


def check_bodies(reading: Reading, bodies: list[list[Token]], findings: Findings) -> None:
    """Warn of unquoted terminals that may be signs: `e` for ε, `/` for `|`, and a last `.`."""
    words = [token for body in bodies for token in body if token.type == "WORD"]
    terminals = {char for word in words for char in word if not char.isupper()}
    has_epsilon = any(not body or body[0].type == "EPSILON" for body in bodies)
    alone = [body[0] for body in bodies if len(body) == 1 and body[0].type == "WORD"]
    in_others = {char for word in words if len(word) > 1 for char in word}
    for word in [] if has_epsilon else alone:
        if len(word) == 1 and word not in in_others and may_be_epsilon(word, terminals):
            findings.add(diagnose("foreign-pattern/stand-in", reading.place(word), found=word))
            break
    slash = re.search(r"\w ?(/) ?\w", reading.text)
    if slash and "/" in terminals and "|" not in reading.text:
        findings.add(diagnose("foreign-pattern/slash-terminal", reading.span.part(*slash.span(1))))
    if "".join(words).count(".") == 1 and re.search(r"\w\.$", words[-1]):
        stop = reading.place(words[-1]).part(len(words[-1]) - 1, len(words[-1]))
        findings.add(diagnose("foreign-pattern/full-stop", stop))


def without_comments(source: Source, text: str, findings: Findings) -> str:
    """The grammar's `text`, with blanks from each `#` that touches a symbol to its line's end."""

    def blank(match: re.Match[str]) -> str:
        if not match[1]:
            return match[0]
        _warn_of_comment(source.span(*match.span()), findings)
        return " " * len(match[0])

    return re.sub(rf"{_VERBATIM}|<[^\W\d][^<>\n]*>|(#.*)", blank, text)


def _warn_of_comment(comment: Span, findings: Findings) -> None:
    findings.add(diagnose("foreign-pattern/hash-comment", comment, found=comment.text[:40]))


def check_comment(comment: Span, previous: Token, findings: Findings) -> None:
    """Warn of a comment that may be the rest of a production, as in `S -> a # b`."""
    if previous.type == "_END":
        return
    touches = not comment.part(-1, 0).text.isspace()
    is_whole_body = previous.type in ("_ARROW", "_BAR")
    if touches or is_whole_body or re.fullmatch(r"#\S{0,3}(?:\s+\S\S?)*\s*(?:\|.*)?", comment.text):
        _warn_of_comment(comment, findings)


def check_terminals(place: Span, word: str, findings: Findings) -> None:
    """Warn of a `#` or a look-alike in an unquoted word."""
    if "#" in word:
        at = word.index("#")
        findings.add(diagnose("foreign-pattern/hash-terminal", place.part(at, at + 1)))
    for at, char in enumerate(word):
        if typography.PLAIN_FORMS.get(char) in ("", "-", "*", "|", "...", '"'):
            findings.add(
                typography.describe_look_alike("look-alike/terminal", place.part(at, at + 1))
            )
            return
