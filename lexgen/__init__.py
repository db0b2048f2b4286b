"""A lexer generator: named regexes in, one fast standalone Python scanner out.

The names in `__all__` are the whole public API. The submodules are private.
"""

from typing import TYPE_CHECKING

from lexgen.engines import ENGINES
from lexgen.version import __version__

if TYPE_CHECKING:
    from lexgen.api import Dfa, compile, generate, load, minimal_dfa
    from lexgen.diagnostics import SpecError
else:

    def __getattr__(name):
        # Loaded on first use, so that `lexgen --help` does not wait for Lark.
        if name not in __all__:
            raise AttributeError(f"module 'lexgen' has no attribute {name!r}")
        from lexgen import api

        return getattr(api, name)

    def __dir__():
        return __all__


__all__ = [
    "ENGINES",
    "Dfa",
    "SpecError",
    "__version__",
    "compile",
    "generate",
    "load",
    "minimal_dfa",
]
