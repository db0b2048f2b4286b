"""What `tokenize` returns"""

from __future__ import annotations

from itertools import chain as _chain

from lexgen.runtime.public.tokens import Token

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lexgen.runtime.aliases import _Scanner


class _Tokens(_chain[Token]):
    """A generator cannot have the attribute `scanner`, so this cheap wrapper does."""

    __slots__ = ("__weakref__", "close", "scanner")
    close: Any
    scanner: _Scanner

    def send(self, value: None) -> Token:
        return next(self)

    def throw(self, *exception: Any) -> Any:
        self.close()
        (_ for _ in "").throw(*exception)

    def __reduce__(self) -> Any:
        raise TypeError("a running scan cannot be copied or pickled: make a list of its tokens")
