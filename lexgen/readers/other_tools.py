"""Telling the files of other tools from specs."""

from __future__ import annotations

import re
from itertools import pairwise

from lexgen.diagnostics import Source, Span, fail

_CODE_BLOCK = r"^ *%\{(?:[^\n]*%\}|.*?(?:^[ \t]*%\}|\Z))"
_SEPARATOR = re.compile(rf"{_CODE_BLOCK}|^%%", re.MULTILINE | re.DOTALL)
_COMMENT = r"^[ \t]*/\*.*?(?:\*/|\Z)"
_SPEC_DIRECTIVE = r"%(?:define \w+ *=|(?:keywords|literals|mode|test) )"

# A file is a tool's if each of the tool's marks matches the start of some line, after its
# indentation. The error points at the first. One line of that tool in a spec must not be enough.
_KEY = r"""(?:[{{<].*?)?["']?(?:{})(?:</key>|["']? *:)"""  # In JSON, XML or YAML.
_RAGEL = [r"%%\{", r"(?:%%\{ *)?(?:machine \w+ *;|\w+ *:=)"]
_MARKS = {
    "re2c": [r"""[^#"'\n]{0,200}/\*!(?:\w+:)?re2c\b|re2c:[\w:]+ *=.*;"""],
    "ragel": _RAGEL,
    "antlr": [
        r"(?:(?:lexer|parser|tree) +)?grammar\s+\w+\s*;|class \w+ extends (?:Lexer|Parser) *;",
        r"(?!#|(?:\w+ +)?grammar\b).*;[ \t]*(?:$|//)",
    ],
    "javacc": [r"PARSER_BEGIN *\(", r"PARSER_END *\("],
    "ocamllex": [r"rule +\w[\w ']*=\s*(?:\(\*.*\n\s*)?(?:parse|shortest)\b"],
    "alex": [r"(?:\w+ *)?:-(?:\s|$)", r"%wrapper|[$@]\w+\s*=|(?:\{ *)?module [A-Z]"],
    "textmate": [
        _KEY.format("scopeName|fileTypes|repository(?!: *[^ {\n])"),
        _KEY.format("patterns|match"),
    ],
    "ply": [
        r"""def t_\w+\(|t_\w+ *= *r?["']|(?:from|import) (?:lexgen\.)?sly\b""",
        r"tokens *=|(?:from|import) (?:lexgen\.)?ply\b",
    ],
    "pygments": [r"class \w+\([^()]{0,200}Lexer", r"(?:from|import) [\w.]*pygments\b"],
    "lark": [
        r"""[?!]?_*[a-z][a-z_0-9]*(?:\.\d+)? *:(?:"[^"\n]*"|[ (\[])*[A-Za-z_]""",
        r"%(?:import|ignore|declare) |[?!][a-z_]+ *:",
    ],
}
# These tools divide a file with `%%`, as flex does. Each mark has the number of the section that
# it stands in, or 0 for any. The third section is C in flex, and has the rules in JFlex and ml-lex.
_PATTERN = r"""(?:<[\w, ]+>|["\[(\\.]|\{\w+\}|[^\s{}]+[ \t]+(?=\{|=>))"""
_NO_RULES = r"""\A(?![\s\S]*^["\[{\\.<].*(?:;[ }]*|\{ *)$)"""
_JFLEX_OPTION = "class|cup|function|implements|int|integer|line|public|standalone|type|unicode"
_SECTION_MARKS = {
    "ragel": [(0, mark) for mark in _RAGEL],
    "jison": [(1, r"%lex *$")],
    "ml-lex": [(3, rf"{_PATTERN}.*=>\s*\("), (1, r"(?:fun|val) +eof\b"), (2, _NO_RULES)],
    "jflex": [
        (0, rf"%(?:{_JFLEX_OPTION})\b[\w. \t]*$|(?:.*\W)?(?:YYINITIAL\b|Yytoken\b|yytext\(\))"),
        (2, _NO_RULES),
        (3, rf"(?!else\b|do\b){_PATTERN}(?:.*[^\s=])?\s*\{{"),
    ],
    "yacc": [
        (1, r"%(?:token|left|right|nonassoc|union|type)\b"),
        (2, r"\A\s*(?:(?://|\(\*).*\n\s*)*[\w.]+\s*:"),
    ],
}


def is_flex(text: str) -> bool:
    """A line that starts with `%%`, outside any block of code, marks a flex file."""
    return "%%" in text and any(match[0] == "%%" for match in _SEPARATOR.finditer(text))


def find_tool(source: Source) -> tuple[str, Span] | None:
    """The tool other than flex whose file this seems to be, and a line that shows it."""
    text = re.sub(f"(?ms){_CODE_BLOCK}|{_COMMENT}", _blanked, source.text)
    cuts = [match.end() for match in re.finditer(r"(?m)^%%(?!\{).*", text)]
    sections = [(0, len(text)), *pairwise([0, *cuts[:2], len(text), len(text)])]

    def find(section: int, mark: str) -> Span | None:
        start, end = sections[section]
        match = re.search(rf"(?m)^[ \t]*(?![ \t])({mark})", text[start:end])
        return source.span(start, end).part(*match.span(1)) if match else None

    if not cuts and find(0, _SPEC_DIRECTIVE):
        return None
    undivided = {tool: [(0, mark) for mark in marks] for tool, marks in _MARKS.items()}
    for tool, (first, *others) in (_SECTION_MARKS if cuts else undivided).items():
        if (place := find(*first)) and all(find(*mark) for mark in others):
            return tool, place
    return None


def refuse_other_tools(source: Source, expected: tuple[str, ...] = ()) -> None:
    """Raise one error if this is the file of a tool other than flex and the `expected` ones."""
    if (found := find_tool(source)) and found[0] not in expected:
        raise fail(f"other-tool/{found[0]}", found[1]) from None


def _blanked(match: re.Match[str]) -> str:
    """Code and comments may hold anything, so they are not searched. But re2c's rules are there."""
    return match[0] if re.search(r"!(\w+:)?re2c|\sre2c:\w", match[0]) else " " * len(match[0])
