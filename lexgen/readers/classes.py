r"""Character classes: `[a-z]`, `\w`, `\p{Greek}`, `[[:alpha:]]`."""

from __future__ import annotations

import re

from lexgen.diagnostics import Findings, Span, diagnose, fail, suggestion
from lexgen.readers import syntax
from lexgen.readers.literals import escaped_character
from lexgen.regex.charset import NOTHING, CharSet
from lexgen.regex.unicode import POSIX_CLASSES, unicode_property

_MEMBER = r"\\[^\]]|[\w&^~|-]|\[[^\]\n]*\]"
# Operations on classes in other tools: a regex that ends a class of ours, and one for what follows.
_OPERATIONS = [
    (r"(?:\w-\w|\\[dswDSW])(?:&&|--)[^\]]+\]", ""),  # [a-z&&[^aeiou]], [a-z--aeiou]
    (r"(?<!\\)\[(?=.*[\w^])(?:\\[^\]]|[^\\\[\]])+\]", rf"(?:{_MEMBER})*\]"),  # [a-d[m-p]]
    (r"\]", r"\{[-+]\}\[[^\]\n]*\]+"),  # [a-z]{-}[aeiou]
]


def class_operation(span: Span) -> Span | None:
    """If the class at `span` starts what Java, ICU or flex would read as several, all of that."""
    inside = re.sub(r"\[:\^?\w+:\]|\\[pP]\{[^}]*\}", r"\\w", span.text[1:][-200:])
    after = span.source.text[span.end : span.end + 200]
    for ending, following in _OPERATIONS:
        if re.search(rf"{ending}\Z", inside) and (rest := re.match(rf"{following}\]*", after)):
            return span._replace(end=span.end + rest.end())
    return None


def named_class(span: Span) -> syntax.Class | None:
    """The class that an escape or a POSIX name stands for, if it stands for one."""
    text = span.text
    if text.startswith("[:"):
        name = text[2:-2].removeprefix("^")
        if name not in POSIX_CLASSES:
            raise fail("unknown-property", span, name=text, hint=suggestion(name, POSIX_CLASSES))
        chars = CharSet.of(POSIX_CLASSES[name])
        return syntax.Class(span, chars, negated=text[2] == "^")
    if text[:2] in (r"\p", r"\P"):
        if (found := unicode_property(text[2:].strip("{}"))) is None:
            raise fail("unknown-property", span, name=text)
        return syntax.Class(span, found, negated=text[1] == "P", has_property=True)
    if text[0] == "\\" and text[1] in "dswDSW":
        return syntax.Class(span, NOTHING, text[1])
    return None


def read_class(tokens: list[Span], findings: Findings) -> syntax.Class:
    """`tokens` run from the opening bracket to the closing one."""
    opener, whole = tokens[0], tokens[0].to(tokens[-1])
    if whole.text.startswith("[:") and whole.text[2:-2] in POSIX_CLASSES:
        raise fail("unknown-property/bare-posix", whole, name=whole.text)
    members = tokens[1:-1]
    if opener.text.endswith("]"):
        members.insert(0, opener.part(len(opener.text) - 1, len(opener.text)))

    ranges: list[tuple[int, int]] = []
    named: dict[str, syntax.Class] = {}
    index = 0
    while index < len(members):
        first = members[index]
        if index + 2 < len(members) and members[index + 1].text == "-":
            ranges.append(_range(first, members[index + 2], findings))
            index += 2
        elif found := named_class(first):
            named[first.text] = found
        else:
            ranges.append((_code_point(first, findings),) * 2)
        index += 1
    sets = [~each.listed if each.negated else each.listed for each in named.values()]
    return syntax.Class(
        whole,
        CharSet.union([CharSet(ranges), *sets]),
        "".join(each.shorthands for each in named.values()),
        negated="^" in opener.text,
        has_property=any(each.has_property for each in named.values()),
    )


def _code_point(member: Span, findings: Findings) -> int:
    return ord(escaped_character(member, findings) if len(member.text) > 1 else member.text)


def _range(first: Span, last: Span, findings: Findings) -> tuple[int, int]:
    span = first.to(last)
    if named_class(first) or named_class(last):
        cause = "operation" if last.text in "-[" else "hyphen"
        raise fail(f"bad-range/{cause}", span, found=span.text)
    low, high = _code_point(first, findings), _code_point(last, findings)
    if low > high:
        raise fail("bad-range", span, found=span.text)
    if len(span.text) == 3 and first.text in "*+" and not last.text.isalnum() and high > low + 1:
        extras = " ".join(map(chr, range(low + 1, min(high, low + 12))))
        findings.add(diagnose("mixed-range/hyphen", span, found=span.text, extras=extras))
    if len(span.text) == 3 and "A" <= first.text <= "Z" and "a" <= last.text <= "z":
        findings.add(diagnose("mixed-range", span, found=span.text))
    return low, high
