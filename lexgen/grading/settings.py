"""What the command line says about a comparison."""

from __future__ import annotations

from typing import Literal, NamedTuple


class Settings(NamedTuple):
    syntax: str
    engine: str
    max_states: int
    encoding: str | None
    compare: Literal["text", "value", "output"] | None = None
    run_code: bool = False
    require: Literal["dfa", "minimal"] | None = None
    time_limit: int = 30
