"""Frozen: what `tokenize` returns acts as a generator. Add new files; never change this."""

import gc
import weakref

import pytest

import lexgen


@pytest.fixture(params=[str, list], ids=["text", "chunks"])
def tokenize(request, backend):
    module = lexgen.compile("WORD = /[a-z]+/\nSPACE = ' ' -> skip")
    return lambda text: module.tokenize(request.param(text))


def test_send(tokenize):
    tokens = tokenize("a b c")
    assert [each.text for each in (tokens.send(None), next(tokens), tokens.send(None))] == [*"abc"]
    with pytest.raises(StopIteration):
        tokens.send(None)


@pytest.mark.parametrize("taken", [0, 1])
@pytest.mark.parametrize("thrown", [KeyError, KeyError("why")])
def test_throw(tokenize, thrown, taken):
    tokens = tokenize("a b c")
    for _ in range(taken):
        next(tokens)
    with pytest.raises(KeyError) as raised:
        tokens.throw(thrown)
    assert thrown in (raised.type, raised.value)
    assert list(tokens) == []


@pytest.mark.parametrize("taken", [0, 1])
def test_close(tokenize, taken):
    tokens = tokenize("a b c")
    for _ in range(taken):
        next(tokens)
    tokens.close()
    assert list(tokens) == []
    tokens.close()


def test_weak_references(tokenize):
    tokens = tokenize("a b c")
    reference = weakref.ref(tokens)
    assert reference() is tokens and next(tokens).text == "a"
    del tokens
    gc.collect()
    assert reference() is None


def test_the_version_is_not_that_of_the_first_two_releases(cli):
    assert lexgen.__version__ != "1.0.0"
    assert f"lexgen {lexgen.__version__}," in cli("--version").stdout
