"""A language of sums. `lexgen` writes scanner.py and scanner_core.c into this folder."""

import sys

from .scanner import BACKEND, LexError, tokenize


def total(text: str) -> int:
    return sum(token.value for token in tokenize(text) if token.type == "NUMBER")


def main() -> None:
    try:
        print(total(" ".join(sys.argv[1:])), f"({BACKEND})")
    except LexError as error:
        sys.exit(str(error))
