"""Making a lexer the default of PLY's parsers.

`parser.parse(text)` with no lexer uses the global `lexer` of the module `lex` that lies beside the
parser's `yacc`: in PLY, or in a copy of PLY inside a project. Other libraries in the same process
may rely on their own copies, so the global is set only in the copy that this program would use.
"""

from __future__ import annotations

import sys
from functools import lru_cache

from lexgen.dropins.originals import installed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import ModuleType


def make_default(lexer: object, package: str, caller: str) -> None:
    """`package` holds the lexer's rules, and `caller` is the module that builds the lexer."""
    for module in _lex_modules(package, caller, len(sys.modules)):
        vars(module)["lexer"] = lexer


@lru_cache(maxsize=16)
def _lex_modules(package: str, caller: str, module_count: int) -> list[ModuleType]:
    """The count of modules is in the cache's key because an import may have brought a `yacc`."""
    loaded = {
        name.removesuffix(".yacc"): module
        for name, module in sys.modules.copy().items()
        if name.endswith(".yacc") and hasattr(module, "LRParser")
    }
    used = set(map(id, list(getattr(sys.modules.get(caller), "__dict__", {}).values())))
    named = [home for home, yacc in loaded.items() if used & {id(yacc), id(yacc.yacc)}]
    # Programs often import `yacc` only after they have built the lexer.
    carried = [home for home in loaded if home.partition(".")[0] == package.partition(".")[0]]
    while package:
        carried += filter(_is_package, [f"{package}.ply", f"{package}._ply"])
        package = package.rpartition(".")[0]
    for homes in (named, carried, ["ply", *loaded]):
        modules = (installed(f"{home}.lex") for home in homes)
        if found := [module for module in modules if module and hasattr(module, "LexToken")]:
            return found
    return []


def _is_package(name: str) -> bool:
    """Whether `name` is a package. It is not imported: a project may have its own `ply.py`."""
    from importlib.machinery import PathFinder

    folders = getattr(sys.modules.get(name.rpartition(".")[0]), "__path__", None)
    spec = PathFinder.find_spec(name, folders) if folders else None
    return bool(spec and spec.submodule_search_locations)
