"""Finding a C core"""

from __future__ import annotations

import os as _os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _find_core(table_format: int, *loaders: Any) -> Any:
    """The first C core that reads this format, unless LEXGEN_BACKEND says otherwise."""
    wanted, reasons = _os.environ.get("LEXGEN_BACKEND", ""), []
    if wanted not in ("", "native", "python"):
        raise ImportError(f"LEXGEN_BACKEND must be 'native' or 'python', not {wanted!r}")
    for load in () if wanted == "python" else loaders:
        try:
            if table_format in getattr(core := load(), "FORMATS", ()):
                return core
            reasons.append(f"{core.__file__} reads table formats other than {table_format}")
        except ImportError as error:
            reasons.append(str(error))
    if wanted == "native":
        raise ImportError(f"LEXGEN_BACKEND is 'native', but no C core fits: {'; '.join(reasons)}")
    return None


def _installed_core() -> Any:
    return __import__("lexgen.runtime._core", fromlist=["FORMATS"])


def _core_beside(scanner_path: str, name: str) -> Any:
    """The C core that has been compiled for this scanner, as a module of this name."""
    from importlib.machinery import EXTENSION_SUFFIXES, ExtensionFileLoader, ModuleSpec

    stem = _os.path.splitext(_os.path.abspath(scanner_path))[0]
    loader = ExtensionFileLoader(name, f"{stem}_core{EXTENSION_SUFFIXES[0]}")
    core = loader.create_module(ModuleSpec(loader.name, loader, origin=loader.path))
    core.__file__ = loader.path
    loader.exec_module(core)
    return core
