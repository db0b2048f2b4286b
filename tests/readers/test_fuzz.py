"""Whatever a reader is given, only SpecError comes out."""

import contextlib
import re

from flex_cases import CASES
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT

import lexgen
from lexgen.analysis.warnings import find_warnings
from lexgen.diagnostics import Source
from lexgen.engines.method import Method
from lexgen.limits import Budget
from lexgen.pipeline import build_scanner

PIECES = [
    *"()[]{}|&-~*+?^$.,:=/\\\"'#%<> \n\t\r\0abSA019éε∅→“\ud800",
    *[
        r"->",
        r"=>",
        r"%{",
        r"%}",
        r"%%",
        r"(?",
        r"(?i:",
        r"(?x)",
        r"(?=",
        r"(?!",
        r"\p{",
        r"\N{",
        r"\x",
        r"\u",
        r"\b",
        r"*?",
        r"{2}",
        r"{a}",
        r"[^",
        r"[:",
        r"<<EOF>>",
        r"value(",
        r"call(",
    ],
    *[
        "%define",
        "%mode",
        "%test",
        "%option",
        "%indent",
        "%keywords",
        "%literals",
        "%style",
        "%allow",
        "skip",
        "more",
        "pop",
        "push(",
        "bytes",
    ],
]
SPECS = [
    *(path.read_text("utf-8") for path in sorted((ROOT / "tests" / "golden").glob("*.lex"))[:6]),
    *(
        (ROOT / name).read_text("utf-8")
        for name in ["tests/frozen/everything.lex", "examples/cool.lex"]
    ),
    *(body for _, body in CASES.values()),
]
noise = st.lists(st.sampled_from(PIECES), max_size=12).map("".join)
edits = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 6), st.sampled_from(PIECES)), max_size=3)


@contextlib.contextmanager
def only_spec_errors():
    try:
        yield
    except lexgen.SpecError as error:
        assert error.diagnostics
        assert all(each.line > 0 < each.column for each in error.diagnostics)
        assert not re.search(r"\$END|__ANON|\b_[A-Z]{3}|Token\(", str(error))


def build(text):
    with only_spec_errors():
        built = build_scanner(Source.of_file("<fuzz>", text), Method.named(), Budget(2000))
        compile(built.source, "<generated>", "exec")
        find_warnings(built.tagged, ["overlaps", "gaps", "backing_up"])


@given(st.sampled_from(SPECS), edits)
def test_damaged_specs(spec, changes):
    for place, length, piece in changes:
        at = int(place * len(spec))
        spec = spec[:at] + piece + spec[at + length :]
    build(spec)


@given(st.lists(noise, min_size=5, max_size=5))
def test_random_statements(texts):
    for text in texts:
        for form in ("{}", "A = {}", "A = /{}/", "A = 'a' -> {}", "%%\n{} ;", "%%\na {}"):
            build(form.replace("{}", text))


@given(st.lists(noise, min_size=10, max_size=10), st.sampled_from(lexgen.ENGINES))
def test_random_regexes_and_grammars(texts, engine):
    for text in texts:
        for syntax, start in [
            ("python", ""),
            ("textbook", ""),
            ("grammar", ""),
            ("grammar", "S -> "),
        ]:
            with only_spec_errors():
                lexgen.minimal_dfa(start + text, syntax=syntax, engine=engine).to_dot()
