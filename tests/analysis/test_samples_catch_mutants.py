"""Samples tell wrong scanners from right ones. `python tests/mutants.py` is the long run."""

from functools import cache
from random import Random

import mutants
import pytest

from lexgen.analysis.behaviour.unpacked import PlainScanner
from lexgen.analysis.samples import find_samples
from lexgen.limits import Budget


@cache
def samples(name):
    """The longest come first, because they catch most."""
    return find_samples(mutants.tables_of(mutants.read_spec(name)), Budget()).inputs[::-1]


def test_mutants_of_a_spec():
    spec = mutants.read_spec("cool")
    drawn = Random(0).sample(mutants.spec_mutants(spec), 30)
    caught, missed = mutants.judge_spec_mutants(spec, drawn, samples("cool"))
    assert caught >= 15
    assert caught >= 0.95 * (caught + len(missed)), missed


@pytest.mark.parametrize("name", ["cool", "pascal"])
def test_mutants_of_a_scanner_written_by_hand(name):
    source = (mutants.BY_HAND / f"{name}.py").read_text("utf-8")
    scanner = PlainScanner(mutants.tables_of(mutants.read_spec(name)))
    by_hand = mutants.as_function(source)
    for text in samples(name):
        assert by_hand(text) == mutants.types(scanner, text)
    drawn = Random(0).sample(mutants.program_mutants(source), 60)
    others = mutants.independent_inputs(source, 3_000)
    caught, missed = mutants.judge_program_mutants(source, drawn, samples(name), others)
    assert caught >= 40
    assert caught >= 0.95 * (caught + len(missed)), missed
