"""A generated file has its parts in the order in which a reader needs them."""

import pytest
from support import EXAMPLES, ROOT

import lexgen

PARTS = [
    "--simple", "\ndef tokenize(", "\n_RULES", "\nclass Token", "\nclass LexError",
    "\nclass Scanner", "\n# ---- The tables", "\n# ---- The main loop",
]  # fmt: skip


@pytest.mark.parametrize("name", [None, *EXAMPLES])
def test_the_public_names_come_first_then_the_tables_and_the_main_loop(name):
    source = lexgen.generate((ROOT / "examples" / name).read_text("utf-8") if name else "A = 'a'")
    places = [source.index(part) for part in PARTS]
    assert places == sorted(places)
    assert source[: places[1]].count("\n") < 150
    assert source.count("def _act(") == 1
