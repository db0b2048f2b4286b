"""What several test modules share."""

import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import lexgen

ROOT = Path(__file__).parent.parent
EXAMPLES = sorted(path.name for path in (ROOT / "examples").glob("*.lex"))


def shared(name):
    """Public test data lies beside the checkout, and is read in place."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is absent")
    return path


@cache
def example(name, *adapters):
    return lexgen.load(ROOT / "examples" / name, adapters=adapters)


scanner_of = cache(lexgen.compile)


def scan(spec, text, **options):
    return [f"{token.type} {token.text}" for token in scanner_of(spec).tokenize(text, **options)]


def until_error(scanner, source, **options):
    """The tokens, and the LexError that follows them or None."""
    tokens = []
    try:
        for token in scanner.tokenize(source, **options):
            tokens.append(token)
    except scanner.LexError as error:
        return tokens, error
    return tokens, None


def error_codes(spec):
    with pytest.raises(lexgen.SpecError) as raised:
        lexgen.generate(spec)
    return [found.code for found in raised.value.diagnostics if found.severity == "error"]


def python(*arguments, **options):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", **options)
