"""The report page, in a real browser."""

import json
import random
from unittest.mock import ANY

import oracle
import pytest
from features import FEATURES, Combination, can_share_spec, spec_text
from hypothesis import given, settings
from strategies import full_rules, inputs
from support import EXAMPLES, ROOT, example, needs_dot

import lexgen

# Playwright passes one string far faster than thousands of arrays.
EDITED = """(texts) => {
  const scan = new Scan("", 3);
  const error = (problem) => problem && [problem.at, problem.message];
  const fields = (t) => [t.type, t.start, t.end, ...scan.input.locate(t.start), error(t.problem)];
  return JSON.stringify(texts.map((text) => (scan.edit(text), scan.tokens.map(fields))));
}"""


def rows(page):
    return [row.split("\t") for row in page.locator("#tokens tbody tr").all_inner_texts()]


def page_tokens(page, text):
    return json.loads(page.evaluate(EDITED, [text]))[0]


def python_tokens(scanner, text):
    found = []
    for token in scanner.tokenize(text, errors="token", keep_skipped=True):
        kind, error = token.type, token.error and [token.error.offset, token.error.message]
        if error and token.error.__cause__:  # The page runs no callable, so none rejects a token.
            kind = error = ANY
        found.append([kind, token.start, token.end, token.line, token.column, error])
    return found


def test_typing_scans(open_report):
    page = open_report(ROOT / "examples" / "calc.lex")
    page.fill("#input", "")
    page.type("#input", "let 𝒙 $")
    assert [row[:2] for row in rows(page)] == [["1:1", "LET"], ["1:5", "NAME"], ["1:7", "ERROR"]]
    assert page.locator("#coloured .error").inner_text() == "$"
    assert page.inner_text("#summary") == "2 tokens, 1 error"
    assert "do not run here" in page.inner_text("#python-note")
    page.check("#show-skipped")
    assert len(rows(page)) == 5


def test_stepping(open_report):
    page = open_report(ROOT / "examples" / "calc.lex")
    page.fill("#input", "1e+ let")
    page.click("#tokens tbody tr")
    assert 'rewinds over "e+"' in page.inner_text("#story")
    assert page.locator("#tape .rewound").all_inner_texts() == ["e", "+"]
    page.click("#back")
    facts = [
        page.inner_text(f"#{name}")
        for name in ("mode", "character", "edge", "state", "last-accept")
    ]
    assert facts == ["INITIAL", '"+"', "15 → 18", "18", 'NUMBER "1"']
    page.keyboard.press("ArrowLeft")
    assert page.inner_text("#state") == "15"
    for _ in range(5):
        page.keyboard.press("Shift+ArrowRight")
    assert "NAME matches it too, but LET comes first" in page.inner_text("#story")
    assert page.is_disabled("#forward")


@needs_dot
def test_filtering_lighting_and_zooming(open_report):
    page = open_report(ROOT / "examples" / "cool.lex")
    page.fill("#input", "if")
    counts = {}
    for view in ("The path just taken", "STRING", "The whole DFA", "IF"):
        page.select_option("#view", label=view)
        counts[view] = page.locator("#diagram .node").count()
    assert counts["The path just taken"] == 3
    assert counts["IF"] == 6  # The start and its arrow, then i and if in either case.
    assert 1 < counts["STRING"] < 10 < 150 < counts["The whole DFA"]
    assert page.locator("#diagram .lit").text_content().split()[-2:] == [
        page.inner_text("#state"),
        "IF",
    ]
    boxes = [page.get_attribute("#diagram svg", "viewBox")]
    page.click("#zoom-in")
    boxes.append(page.get_attribute("#diagram svg", "viewBox"))
    page.drag_and_drop("#diagram", "#diagram", source_position={"x": 50, "y": 50})
    boxes.append(page.get_attribute("#diagram svg", "viewBox"))
    assert len(set(boxes)) == 3


def test_step_after_typing_begins_at_the_first_character(open_report):
    page = open_report(ROOT / "examples" / "calc.lex")
    page.fill("#input", "")
    assert page.is_disabled("#forward")
    page.type("#input", "12 x")
    assert "NAME wins" in page.inner_text("#story")
    page.click("#forward")
    assert "begins at 1:1" in page.inner_text("#story")
    page.click("#forward")
    assert page.inner_text("#character") == '"1"'


def test_play_pause_and_restart(open_report):
    page = open_report(ROOT / "examples" / "calc.lex")
    page.clock.install()
    page.fill("#input", "12 x")
    page.click("#play")
    page.clock.run_for(1400)
    page.click("text=Pause")
    paused = page.inner_text("#story")
    page.clock.run_for(5000)
    assert page.inner_text("#story") == paused
    assert "begins at 1:1" not in paused
    page.click("#play")
    page.clock.run_for(20000)
    assert (page.inner_text("#play"), page.is_disabled("#forward")) == ("Play", True)
    page.click("#restart")
    assert "begins at 1:1" in page.inner_text("#story")


def test_the_mode_stack(open_report, tmp_path):
    spec = 'A = "(" -> push(IN)\n%mode IN {\nB = "(" -> push(IN)\nC = ")" -> pop\n}'
    (tmp_path / "s.lex").write_text(spec)
    page = open_report("s.lex")
    page.fill("#input", "(())")
    page.click("#restart")
    seen = []
    for _ in range(4):
        page.click("#next-token")
        seen.append((page.inner_text("#mode"), page.inner_text("#stack")))
    assert seen == [
        ("INITIAL → IN", "INITIAL"),
        ("IN", "INITIAL › IN"),
        ("IN", "INITIAL"),
        ("IN → INITIAL", "empty"),
    ]
    page.fill("#input", "(" * 50)
    assert page.inner_text("#stack").startswith("… 44 more › IN")


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_each_type_has_its_own_colour(open_report, no_graphviz, theme):
    page = open_report(ROOT / "examples" / "c.lex")
    page.emulate_media(color_scheme=theme)
    colours = dict(
        page.eval_on_selector_all(
            "#rules .chip",
            "all => all.map((chip) => [chip.className, getComputedStyle(chip).backgroundColor])",
        )
    )
    assert len(set(colours.values())) == len(colours) > 80


@needs_dot
@pytest.mark.parametrize("width", [360, 1280])
def test_labels_are_readable(open_report, width):
    page = open_report(ROOT / "examples" / "calc.lex")
    page.set_viewport_size({"width": width, "height": 800})
    page.reload()
    sizes = "all => all.map((t) => parseFloat(getComputedStyle(t).fontSize) * t.getScreenCTM().a)"
    for view in ("The whole DFA", "The path just taken"):
        page.select_option("#view", label=view)
        assert min(page.eval_on_selector_all("#diagram text", sizes)) >= 13


def test_rules_warnings_and_the_table(open_report):
    page = open_report(ROOT / "tests" / "golden" / "warnings.lex")
    assert "`IF` never wins" in page.locator("#rules tbody tr").nth(1).inner_text()
    assert page.locator("#rules tbody tr").first.inner_text().endswith('"a"')
    assert page.locator(".warning").count() == 7
    page.click("summary")
    page.wait_for_selector("#transitions table")
    assert f"{page.locator('#transitions tbody tr').count()} after" in page.inner_text("#sizes")


def test_the_page_works_without_graphviz(open_report, no_graphviz):
    page = open_report(ROOT / "examples" / "json.lex")
    page.fill("#input", "[true")
    assert page.locator("#diagram .node").count() == 5
    assert "Graphviz is not installed" in page.inner_text("#no-graphviz")


def test_a_large_alphabet_does_not_make_the_page_quadratic(open_report, no_graphviz, tmp_path):
    sizes = []
    for count in (400, 1600):
        words = [chr(0x4E00 + n) + chr(0x6000 + n) for n in range(count)]
        (tmp_path / "s.lex").write_text("K = " + " | ".join(map(repr, words)), "utf-8")
        page = open_report("s.lex")
        sizes.append(page.evaluate("byId('data').textContent.length"))
    page.fill("#input", words[-1])
    assert "K wins" in page.inner_text("#story")
    assert sizes[1] < 5 * sizes[0]
    assert page.evaluate("ROWS.size") < 10


def test_markup_shows_as_text(open_report, tmp_path):
    hostile = """</script><b id="x">'\\<!--"""
    (tmp_path / "<b>.lex").write_text(f"%literals {hostile!r}\nX = '<b>' -> error('</script><b>')")
    (tmp_path / "in.txt").write_text(hostile + "<b>")
    page = open_report("<b>.lex", "--input", "in.txt")
    assert page.locator("main b, h1 b, #x").count() == 0
    assert (
        page.input_value("#input") == hostile + "<b>" == page.inner_text("#coloured").rstrip("\n")
    )
    assert rows(page)[0][1] == hostile
    assert page.inner_text("h1") == "<b>.lex"


@pytest.mark.parametrize("width", [360, 1366])
def test_nothing_overflows_the_window(open_report, width):
    page = open_report(ROOT / "examples" / "c.lex")
    page.set_viewport_size({"width": width, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") == width


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_page_agrees_with_python(open_report, no_graphviz, name):
    page = open_report(ROOT / "examples" / name)
    real = [(ROOT / "examples" / other).read_text("utf-8") for other in (name, "calculator.py")]
    pieces = [*page.input_value("#input").split(" "), *"\n\n\r\t \"'😀𝒙é\\", "\n  ", "\n    "]
    chance = random.Random(name)
    for text in real + ["".join(chance.choices(pieces, k=30)) for _ in range(60)]:
        assert page_tokens(page, text) == python_tokens(example(name), text)


@pytest.mark.parametrize(
    "names",
    [
        ["other", "after", "inheritance", "look_behind"],
        ["until_line", "line_ends", "groups"],
        ["error", "more", "indent_settings", "inheritance"],
        ["error", "indent", "after", "until_line", "eof"],
    ],
    ids="+".join,
)
def test_the_page_agrees_on_sets_of_features(open_report, no_graphviz, tmp_path, names):
    combination = Combination(names, [names[:2]], random.Random(0))
    (tmp_path / "s.lex").write_text(spec_text(combination.spec), "utf-8")
    page, scanner = open_report("s.lex"), lexgen.load("s.lex")
    for text in (combination.random_text(12, 0.1) for _ in range(150)):
        assert page_tokens(page, text) == python_tokens(scanner, text), text


def is_followed(feature):
    return not any(rule.value or rule.call or rule.unquote for rule in feature.rules)


FOLLOWED = [name for name, feature in FEATURES.items() if is_followed(feature)]


@pytest.mark.parametrize("seed", range(6))
def test_edits_and_messages_with_every_feature(open_report, no_graphviz, tmp_path, seed):
    chance = random.Random(seed)
    for name in FOLLOWED[seed::6]:
        names = [name]
        for other in chance.sample(FOLLOWED, 4):
            if other != name and can_share_spec([*names, other]):
                names.append(other)
        combination = Combination(names, [], chance)
        (tmp_path / "s.lex").write_text(spec_text(combination.spec), "utf-8")
        page, scanner = open_report("s.lex"), lexgen.load("s.lex")
        text, texts = combination.random_text(200, 0.05), []
        for _ in range(25):
            start = chance.choice([0, len(text), *(chance.randint(0, len(text)) for _ in range(9))])
            end = start + chance.choice([0, 0, 1, 3, 40])
            texts.append(text := text[:start] + combination.random_text(2, 0.2) + text[end:])
        stored = str.encode if "bytes" in names else str
        for text, found in zip(texts, json.loads(page.evaluate(EDITED, texts)), strict=True):
            assert found == python_tokens(scanner, stored(text)), (names, text)


def test_the_page_agrees_on_random_specs(open_report, no_graphviz, tmp_path):
    @settings(max_examples=25)
    @given(full_rules, inputs)
    def check(rules, texts):
        (tmp_path / "s.lex").write_text(oracle.spec_text(rules), "utf-8")
        page, scanner = open_report("s.lex"), lexgen.load("s.lex")
        for text in texts:
            assert page_tokens(page, text) == python_tokens(scanner, text)
        page.fill("#input", "".join(texts))
        page.evaluate("while (!byId('forward').disabled) move(1, false)")

    check()
