"""A workload's regexes, rewritten for the generators that have another syntax."""

import re
import sys
from functools import cache

if sys.version_info >= (3, 11):
    from re import _parser as regex_parser
else:
    import sre_parse as regex_parser

_CATEGORIES = {"DIGIT": r"\d", "SPACE": r"\s", "WORD": r"\w"}


def rewritten(pattern, write_ranges):
    """`write_ranges` writes one character out of a list of ranges."""

    def sequence(items):
        return "".join(item(str(operator), operand) for operator, operand in items)

    def item(operator, operand):
        if operator == "BRANCH":
            return "(" + "|".join(sequence(each) or '""' for each in operand[1]) + ")"
        if operator == "SUBPATTERN":
            return f"({sequence(operand[3])})"
        if operator == "MAX_REPEAT":
            low, high, body = operand
            bounds = f"{low}," if high == regex_parser.MAXREPEAT else f"{low},{high}"
            sign = {"0,": "*", "1,": "+", "0,1": "?"}.get(bounds, f"{{{bounds}}}")
            return f"({sequence(body)}){sign}"
        return write_ranges(
            [(operand, operand)] if operator == "LITERAL" else _ranges(operator, operand)
        )

    return sequence(regex_parser.parse(pattern))


def _ranges(operator, operand):
    if operator != "IN":
        return _matching(rf"[^\U{10 if operator == 'ANY' else operand:08x}]")
    members = []
    for kind, value in operand:
        if str(kind) == "CATEGORY":
            letter = _CATEGORIES[str(value).split("_")[-1]]
            members.append(letter.upper() if "NOT" in str(value) else letter)
        elif str(kind) == "NEGATE":
            members.append("^")
        else:
            members.append(
                "-".join(
                    rf"\U{point:08x}" for point in (value if str(kind) == "RANGE" else [value])
                )
            )
    return _matching(f"[{''.join(members)}]")


@cache
def _matching(one_character):
    """The ranges that it matches. NUL is left out, to mark the end of the input."""
    return [
        (run.start() + 1, run.end()) for run in re.finditer(one_character + "+", _every_character())
    ]


@cache
def _every_character():
    return "".join(map(chr, range(1, 0x110000)))
