"""Tokens as arrays"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class _Kinds(dict[str, int]):
    def __missing__(self, kind: str) -> int:
        raise ValueError(f"a `call` made the type {kind!r}: declare it with %tokens")


def _as_arrays(tokens: Any, backend: Any) -> Any:
    if not backend.for_arrays:
        from array import array

        types = backend.tables["types"]
        numbers = {"ERROR": len(types)} | {kind: number for number, kind in enumerate(types)}
        numbers = _Kinds(numbers)  # only: call foreign
        backend.for_arrays = numbers, *(array(code, [0]) for code in "iqq")
    if backend.core:  # It needs no Token objects.
        return tokens._arrays(*backend.for_arrays)
    numbers, *zeros = backend.for_arrays
    kinds, starts, ends = arrays = tuple(each[:0] for each in zeros)
    for token in tokens:
        kinds.append(numbers[token.type])
        starts.append(token.start)
        ends.append(token.end)
    return arrays
