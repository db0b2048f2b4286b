"""The forms of typed_forms.txt, each against a regex for its language."""

import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexgen import SpecError
from lexgen.diagnostics import Source
from lexgen.engines.language import shortest_difference
from lexgen.engines.method import Method
from lexgen.grading.languages import load_language
from lexgen.limits import Budget
from lexgen.readers.kinds import kind_of


def forms():
    text = Path(__file__).with_name("typed_forms.txt").read_text("utf-8").replace("⇥", "\t")
    for group in re.split(r"(?m)^=== ", text)[1:]:
        regex, *parts = re.split(r"(?m)^== ", group)
        yield from ((regex.strip(), *part.split("\n", 1)) for part in parts)


FORMS = list(forms())


def load(text, syntax="python"):
    source = Source("a.txt", text)
    kind = kind_of(source)
    return load_language(
        source, "regex" if kind == "spec" else kind, syntax, Method.named(), Budget()
    )


@pytest.mark.parametrize(("regex", "title", "text"), FORMS, ids=[form[1] for form in FORMS])
def test_form(regex, title, text):
    if regex == "refused":
        with pytest.raises(SpecError):
            load(text)
    else:
        loaded = load(text)
        assert shortest_difference(loaded.language, load(regex).language, Budget()) is None
        assert bool(loaded.warnings) == title.endswith("warns")


@given(st.sampled_from(FORMS), st.integers(0, 200), st.text('{}()|,;:=\t\n "*->\\$&aq', max_size=3))
def test_a_damaged_form_is_read_or_refused_at_its_place(form, at, damage):
    at %= len(form[2])
    text = form[2][:at] + damage + form[2][at + 2 :]
    try:
        found = load(text).warnings
    except SpecError as error:
        found = error.diagnostics
    assert all(each.line <= text.count("\n") + 1 for each in found)


def test_an_error_in_markup_points_at_the_line_as_it_was_typed():
    with pytest.raises(SpecError) as raised:
        load("\\begin{tabular}{cc}\n & a \\\\\n$\\to q_0$ & $q_1$ \\\\\n\\end{tabular}")
    (found,) = raised.value.diagnostics
    assert "`q_1` has no row" in found.message and found.span.text.startswith("$\\to q_0$")


@pytest.mark.parametrize(
    ("regex", "warns"),
    [
        *((regex, True) for regex in ["(a+b)*abb", "a + b", "ab+ba", "0*1+1*0", "(a|eps)b"]),
        *((regex, False) for regex in ["a+b", "(a+b)+", "(a|b)+c", "[0-9]+x", r"(a\+b)", "steps"]),
    ],
)
def test_a_regex_that_may_be_from_a_textbook(regex, warns):
    assert bool(load(regex).warnings) == warns


def test_a_textbook_regex_in_latex():
    loaded = load(r"(a \cup \varepsilon)^{*} \cdot b^* + \emptyset", "textbook")
    assert shortest_difference(loaded.language, load("a*b*").language, Budget()) is None
