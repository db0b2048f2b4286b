"""Tokens as arrays"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class _Kinds(dict[str, int]):
    def __missing__(self, kind: str) -> int:
        raise ValueError(f"a `call` made the type {kind!r}: declare it with %tokens")


def _as_arrays(tokens: Any, types: tuple[str, ...]) -> Any:
    from array import array

    numbers = {"ERROR": len(types)} | {kind: number for number, kind in enumerate(types)}
    numbers = _Kinds(numbers)  # only: call foreign
    if hasattr(tokens, "_arrays"):  # The C core's way, which makes no tokens.
        return tokens._arrays(numbers, *(array(code, [0]) for code in "iqq"))
    kinds, starts, ends = arrays = array("i"), array("q"), array("q")
    for token in tokens:
        kinds.append(numbers[token.type])
        starts.append(token.start)
        ends.append(token.end)
    return arrays
