"""Types for checkers. A generated module narrows each of them to what its spec has."""

from typing import Any, Literal, TypeAlias

_Text: TypeAlias = Any
TokenType: TypeAlias = Any
_Mode: TypeAlias = Any
_Scanner: TypeAlias = Any
_Errors: TypeAlias = Literal["raise", "token", "skip"]
