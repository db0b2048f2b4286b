"""Recognising the private code of Lark that the C core stands in for.

Lark promises nothing about that code, and programs patch it. So the version number is trusted only
if there is no source to read. Otherwise the core takes over a part of Lark only if the source of
its functions has a known digest. After a release of Lark, read the changes to each part that
`tests/dropins/test_lark_versions.py` finds unknown, bring the twin up to date, and add its digest.
"""

from __future__ import annotations

import sys
from functools import cache, lru_cache
from itertools import islice
from types import FunctionType

import lark

from lexgen.cache import digest

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import CodeType
    from typing import Any

    Version = tuple[int, ...]

OLDEST, NEWEST = (1, 1, 5), (1, 3, 1)
NO_CORE = "the C core is not installed, or LEXGEN_BACKEND is `python`"

# The functions of each part, by the module of Lark in which they can be found.
PARTS = {
    "lexer": {
        "lexer": (
            "BasicLexer.next_token BasicLexer.match LineCounter.feed Scanner.match "
            "Scanner.fullmatch UnlessCallback.__call__ Token.__new__ Token._future_new "
            "BasicLexer._build_scanner _create_unless"
        ),
    },
    "parser": {
        "lexer": "BasicLexer.lex ContextualLexer.lex",
        "parsers.lalr_parser": (
            "_Parser.parse _Parser.parse_from_state ParserState.feed_token ParserState.position"
        ),
    },
    "trees": {
        "parse_tree_builder": (
            "ChildFilterLALR.__call__ ChildFilterLALR_NoPlaceholders.__call__ "
            "ExpandSingleChild.__call__ Tree.__init__"
        ),
    },
    "positions": {
        "parse_tree_builder": "PropagatePositions.__call__ PropagatePositions._pp_get_meta",
        "tree": "Tree.meta Meta.__init__",
    },
    "transformers": {
        "parse_tree_builder": "apply_visit_wrapper ParseTreeBuilder.create_callback",
        "visitors": "Transformer.__default__ _vargs_inline _VArgsWrapper.__call__",
    },
}

# For each part, the digests of its text, with the first version that has each.
_KNOWN: dict[str, dict[str, Version]] = {
    "lexer": {
        "108d55a55313": (1, 1, 5),
        "a6852f2346f9": (1, 1, 8),
        "fc1a7de55415": (1, 3, 0),
        "f3c561be0982": (1, 3, 1),  # Lark's main branch, after that release.
    },
    "parser": {"3d3cf2db51db": (1, 1, 5), "2a6e79449a8a": (1, 1, 8)},
    "trees": {"639073bb62ff": (1, 1, 5)},
    "positions": {"3fcd0e4f4625": (1, 1, 5), "3a33db4e4e4f": (1, 1, 6), "74b73daeb425": (1, 1, 7)},
    "transformers": {"ed344cdc93e0": (1, 1, 5), "7665e6f24870": (1, 3, 0)},
}


def version_of(part: str) -> Version | None:
    """A version of Lark in which this part is as it now is in this process. None if unknown."""
    return _version_of(part, _codes(part))


def unknown(part: str) -> str:
    return f"lexgen does not recognise the code for the {part} in this Lark {lark.__version__}"


def parser_reason(core: Any) -> str:
    """Why Lark's own code must run the parser's loop, or "" if the core can."""
    if not core:
        return NO_CORE
    return "" if version_of("parser") else unknown("parser")


def _codes(part: str) -> tuple[CodeType | None, ...]:
    """The code of each of the part's functions that this Lark has. None for a replaced one."""
    codes = []
    for module, names in PARTS[part].items():
        for name in names.split():
            found: Any = sys.modules.get(f"lark.{module}")
            for step in name.split("."):
                found = getattr(found, step, None)
            if found is not None:
                function = found.fget if isinstance(found, property) else found
                codes.append(_own_code(getattr(function, "__func__", function)))
    return tuple(codes)


def _own_code(function: Any) -> CodeType | None:
    if type(function) is not FunctionType:
        return None
    module = function.__globals__.get("__name__", "")
    file_name = module.rpartition(".")[2] + ".py"
    is_own = module.startswith("lark.") and function.__code__.co_filename.endswith(file_name)
    return function.__code__ if is_own else None


@lru_cache(maxsize=32)
def _version_of(part: str, codes: tuple[CodeType | None, ...]) -> Version | None:
    own = list(filter(None, codes))
    if len(own) < len(codes):
        return None
    try:
        return _KNOWN[part].get(digest_of(own))
    except OSError:  # A bundled program has no source.
        numbers = lark.__version__.split(".")
        version = tuple(map(int, numbers)) if all(map(str.isdecimal, numbers)) else ()
        return version if OLDEST <= version <= NEWEST else None


def digest_of(codes: list[CodeType]) -> str:
    return digest(b"\n\n".join(map(_body, codes)))[:12]


@cache
def _lines_of(path: str) -> list[bytes]:
    with open(path, "rb") as file:
        return file.read().split(b"\n")


def _body(code: CodeType) -> bytes:
    """A function's lines after its `def`, without blank ones and those that are only a comment."""
    body, indentation = [], None
    for line in islice(_lines_of(code.co_filename), code.co_firstlineno - 1, None):
        text = line.lstrip()
        if indentation is None:
            if text.startswith(b"def "):
                indentation = len(line) - len(text)
        elif text and not text.startswith(b"#"):
            if len(line) - len(text) <= indentation:
                break
            body.append(line.rstrip())
    return b"\n".join(body)
