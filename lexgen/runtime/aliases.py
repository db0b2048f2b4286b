"""Types for checkers. A generated module narrows `_Text` to str or bytes."""

from typing import Any, TypeAlias

_Text: TypeAlias = Any
