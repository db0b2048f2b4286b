"""Reading the table of states"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _read_states(table: str) -> tuple[Any, ...]:
    states: list[Any] = []
    for line in table.strip().splitlines():
        words = line.partition("#")[0].replace("..", ">").split()
        if line[0] != " ":
            _, rule, default, *words = words
            states.append((*(None if word == "-" else int(word) for word in (rule, default)), []))
        states[-1][2].extend([tuple(map(int, edge.split(">"))) for edge in words])
    return tuple([(rule, default, tuple(edges)) for rule, default, edges in states])
