"""PLY's `lextab` modules. They store a lexer's regexes, since `python -OO` strips docstrings."""

from __future__ import annotations

import os
import re
import sys
from types import ModuleType

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

VERSION = "3.10"


def _imported(name: str) -> ModuleType:
    if not (module := sys.modules.get(name)):
        __import__(name)
    return module or sys.modules[name]


def read(lexer: Any, lextab: Any, names: Any) -> None:
    """Give `lexer` the rules. Raises ImportError if there is no such module that fits."""
    table = lextab if isinstance(lextab, ModuleType) else _imported(lextab)
    if getattr(table, "_tabversion", None) != VERSION:
        raise ImportError("Inconsistent PLY version")

    def bound(actions: list[Any]) -> list[Any]:
        return [(names[each[0]], each[1]) if each and each[0] else each for each in actions]

    def functions(by_state: dict[str, str | None]) -> dict[str, Any]:
        return {state: name and names[name] for state, name in by_state.items()}

    lexer.lextokens, lexer.lexliterals = table._lextokens, table._lexliterals
    lexer.lextokens_all = {*table._lextokens, *table._lexliterals}
    lexer.lexreflags = flags = table._lexreflags
    lexer.lexstateinfo, lexer.lexstateignore = table._lexstateinfo, table._lexstateignore
    lexer.lexstatere = {
        state: [(re.compile(text, flags), bound(actions)) for text, actions in masters]
        for state, masters in table._lexstatere.items()
    }
    lexer.lexstateretext = {state: [] for state in table._lexstatere}
    lexer.lexstateerrorf = functions(table._lexstateerrorf)
    lexer.lexstateeoff = functions(table._lexstateeoff)


def write(lexer: Any, lextab: Any, folder: str) -> None:
    if isinstance(lextab, ModuleType):
        raise OSError("Won't overwrite existing lextab module")

    def unbound(master: Any, text: str, names: list[str | None]) -> tuple[str, list[Any]]:
        pairs = zip(master[1], names, strict=True)
        return text, [(name, each[1]) if each and each[0] else each for each, name in pairs]

    def function_names(by_state: dict[str, Any]) -> dict[str, str | None]:
        return {state: function and function.__name__ for state, function in by_state.items()}

    texts, names = lexer.lexstateretext, lexer.lexstaterenames
    fields = {
        "_tabversion": VERSION,
        "_lexreflags": int(lexer.lexreflags),
        "_lexliterals": lexer.lexliterals,
        "_lexstateinfo": lexer.lexstateinfo,
        "_lexstatere": {
            state: list(map(unbound, masters, texts[state], names[state]))
            for state, masters in lexer.lexstatere.items()
        },
        "_lexstateignore": lexer.lexstateignore,
        "_lexstateerrorf": function_names(lexer.lexstateerrorf),
        "_lexstateeoff": function_names(lexer.lexstateeoff),
    }
    lines = ["# A lexer's rules in PLY's format, written by lexgen.ply. Do not edit."]
    lines += [f"{name} = {value!a}" for name, value in fields.items()]
    lines += [f"_lextokens = set({sorted(lexer.lextokens)!a})", ""]
    path = os.path.join(folder, lextab.rpartition(".")[2] + ".py")
    with open(path, "w", encoding="ascii") as file:
        file.write("\n".join(lines))


def default_folder(lextab: Any, lexer_path: str) -> str:
    """The folder of the package that `lextab` names, or else of the lexer's own file."""
    if isinstance(lextab, str) and (package := lextab.rpartition(".")[0]):
        lexer_path = getattr(_imported(package), "__file__", None) or ""
    return os.path.dirname(lexer_path)
