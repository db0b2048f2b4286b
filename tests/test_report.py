"""The report page, in a real browser."""

import random
import shutil

import oracle
import pytest
from hypothesis import given, settings
from strategies import full_rules, inputs
from support import EXAMPLES, ROOT, example

import lexgen
from lexgen.explain import graphviz

QUIET = "--disable-quic --disable-background-networking --disable-component-update --disable-sync"
TOKENS = """(text) => {
  const { tokens, input } = new Scan(text);
  return tokens.map((token) => [token.type, token.start, token.end, ...input.locate(token.start)]);
}"""
needs_dot = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is absent")


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is absent")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=QUIET.split())


@pytest.fixture
def open_report(browser, cli, tmp_path):
    """A console message, an exception or a request for anything but the page fails the test."""
    page, complaints = browser.new_page(), []
    address = (tmp_path / "report.html").as_uri()
    page.on("console", complaints.append)
    page.on("pageerror", complaints.append)
    page.on("request", lambda request: request.url == address or complaints.append(request.url))

    def load(spec, *options):
        assert cli("report", spec, "-o", "report.html", *options).exit_code == 0
        page.goto(address)
        return page

    yield load
    page.close()
    assert complaints == []


@pytest.fixture
def no_graphviz(monkeypatch):
    monkeypatch.setattr(graphviz, "find_spec", lambda name: None)
    monkeypatch.setattr(graphviz.shutil, "which", lambda name: None)


def rows(page):
    return [row.split("\t") for row in page.locator("#tokens tbody tr").all_inner_texts()]


def python_tokens(scanner, text):
    tokens = scanner.tokenize(text, errors="token", keep_skipped=True)
    return [[token.type, token.start, token.end, token.line, token.column] for token in tokens]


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
        assert page.evaluate(TOKENS, text) == python_tokens(example(name), text)


def test_the_page_agrees_on_random_specs(open_report, no_graphviz, tmp_path):
    @settings(max_examples=25)
    @given(full_rules, inputs)
    def check(rules, texts):
        (tmp_path / "s.lex").write_text(oracle.spec_text(rules), "utf-8")
        page, scanner = open_report("s.lex"), lexgen.load("s.lex")
        for text in texts:
            assert page.evaluate(TOKENS, text) == python_tokens(scanner, text)
        page.fill("#input", "".join(texts))
        page.evaluate("while (!byId('forward').disabled) move(1, false)")

    check()
