"""The shared cases of context and of front ends, read in place."""

import pytest
from support import shared, until_error

import lexgen

pytestmark = pytest.mark.usefixtures("backend")


def splits(text):
    """Whole, in two at each place, and in pieces of each small size."""
    yield text
    yield from ([text[:at], text[at:]] for at in range(len(text)))
    yield from ([text[at : at + size] for at in range(0, len(text), size)] for size in (1, 2, 3))


@pytest.mark.parametrize("cases", ["context", "front-ends"])
def test_cases_under_every_engine_and_in_every_split(cases):
    tomllib = pytest.importorskip("tomllib")
    for case in tomllib.loads(shared(f"cases/{cases}.toml").read_text("utf-8"))["case"]:
        name, spec = case["name"], case["spec"]
        # The engines write the same module, so running one runs them all.
        assert len({lexgen.generate(spec, engine=each) for each in lexgen.ENGINES}) == 1, name
        scanner = lexgen.compile(spec)
        for source in splits(case["input"]):
            tokens, error = until_error(scanner, source)
            assert [f"{token.type} {token.text}" for token in tokens] == case["tokens"], name
            assert (error and [error.line, error.column]) == case.get("error"), name
            if "values" in case:
                assert [token.value for token in tokens] == case["values"], name
            if "lines" in case:
                assert [token.line for token in tokens] == case["lines"], name
