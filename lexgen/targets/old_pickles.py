"""Loading pickles from scanners that the first release made with `compile` or `load`.

That release named such a module after a hash of its source, which no later release can compute.
So such a name stands for the modules that this process has compiled.
"""

from __future__ import annotations

import re
import sys
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

STEM = "lexgen_spec_"
"""How the name of a compiled module starts."""
_OLD_NAME = re.compile(r"lexgen_scanner_[0-9a-f]{12}(_\d+)?")


def accept_old_pickles() -> None:
    if not any(isinstance(finder, _OldNames) for finder in sys.meta_path):
        sys.meta_path.append(_OldNames())


def _newest_first() -> list[ModuleType]:
    return [
        module for name, module in reversed(sys.modules.copy().items()) if name.startswith(STEM)
    ]


def _types_of(module: ModuleType) -> set[str]:
    tables = getattr(module, "_TABLES", {"types": (), "rules": ()})
    return {*tables["types"], *(rule["type"] for rule in tables["rules"])}


def _token(kind: str, *fields: Any) -> Any:
    modules = _newest_first()
    # Any scanner can make an ERROR token, whether or not it has a rule of that name.
    having = (each for each in modules if kind != "ERROR" and kind in _types_of(each))
    return next(having, modules[0]).Token(kind, *fields)


def _attribute(name: str) -> Any:
    for module in () if name.startswith("__") else _newest_first():
        if hasattr(module, name):
            return _token if name == "Token" else getattr(module, name)
    raise AttributeError(f"no scanner that is compiled here has {name!r}")


class _OldNames(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if _OLD_NAME.fullmatch(name) else None

    def exec_module(self, module: ModuleType) -> None:
        module.__dict__["__getattr__"] = _attribute
