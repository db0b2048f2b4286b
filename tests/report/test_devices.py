"""The pages on a phone, with a wheel, by keyboard, and on paper."""

import io

import pytest
from support import ROOT, needs_dot

CALC = ROOT / "examples" / "calc.lex"
PHONE = {"viewport": {"width": 375, "height": 740}, "is_mobile": True, "has_touch": True}
TABLET = PHONE | {"viewport": {"width": 1024, "height": 768}}
TOO_SMALL = """(all) => all.filter((each) => each.checkVisibility()).filter((each) => {
  const { width, height } = each.getBoundingClientRect();
  return Math.min(width, height) < 44;
}).map((each) => each.outerHTML)"""


def view_box(page):
    return page.get_attribute("#diagram svg", "viewBox")


@pytest.mark.parametrize("device", [PHONE, TABLET], ids=["phone", "tablet"])
def test_a_finger_can_hit_each_control(open_report, no_graphviz):
    for subject in ([CALC], ["a*b", "--engine", "thompson"]):
        page = open_report(*subject)
        page.select_option("#view", index=0)
        page.fill("#input", "a $")
        controls = "button, select, summary, label:has(input), .sheet tbody tr"
        assert page.eval_on_selector_all(controls, TOO_SMALL) == []


@pytest.mark.parametrize("device", [PHONE], ids=["phone"])
def test_a_swipe_over_the_diagram_scrolls_the_page(open_report, no_graphviz):
    def swipe(right, down):
        frame = page.locator("#diagram").bounding_box()
        for kind, share in [("Start", 0), *(("Move", n / 5) for n in range(1, 6)), ("End", 1)]:
            point = {"x": 180 + right * share, "y": frame["y"] + 150 + down * share}
            points = [] if kind == "End" else [point]
            touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})

    page = open_report(CALC)
    touch = page.context.new_cdp_session(page)
    page.locator("#diagram").scroll_into_view_if_needed()
    top, box = page.evaluate("scrollY"), view_box(page)
    swipe(100, 0)
    assert (page.evaluate("scrollY"), view_box(page) == box) == (top, False)
    swipe(0, -100)
    page.wait_for_function(f"scrollY > {top}")


@pytest.mark.parametrize("device", [PHONE], ids=["phone"])
def test_a_tap_on_an_error_shows_its_place(open_report, no_graphviz):
    page = open_report(CALC)
    page.fill("#input", "a $\n" * 100)
    page.evaluate("byId('errors-part').scrollIntoView()")
    page.tap("#errors tbody tr")
    for shown in ("#coloured .here", "#story"):
        assert 0 < page.locator(shown).bounding_box()["y"] < PHONE["viewport"]["height"]


def test_the_wheel_scrolls_the_page_and_zooms_with_ctrl(open_report, no_graphviz):
    page = open_report(CALC)
    page.hover("#diagram")
    box = view_box(page)
    page.mouse.wheel(0, 100)
    page.wait_for_function("scrollY >= 100")
    assert view_box(page) == box
    page.keyboard.down("Control")
    page.mouse.wheel(0, -100)
    page.wait_for_selector(f"#diagram svg:not([viewBox='{box}'])")


def test_the_keyboard_reaches_and_works_everything(open_report, no_graphviz):
    def tab_to(name):
        for _ in range(20):
            page.keyboard.press("Tab")
            if page.evaluate("document.activeElement.id") == name:
                return
        pytest.fail(f"Tab does not reach {name}")

    def story_after(*keys):
        for key in keys:
            page.keyboard.press(key)
        return page.inner_text("#story")

    page = open_report(CALC)
    tab_to("input")
    page.keyboard.press("Control+a")
    page.keyboard.type("let $ 12 ?")
    assert "LET wins" in story_after("Home")
    tab_to("next-token")
    assert "Error at 1:10" in story_after(*["Enter"] * 6)
    assert page.is_disabled("#next-token")
    assert "begins at 1:10" in story_after("ArrowLeft")  # The keys go on working.
    tab_to("diagram")
    boxes = {view_box(page)}
    for key in ["ArrowRight", "ArrowDown", "+"]:
        assert "begins at 1:10" in story_after(key)
        boxes.add(view_box(page))
    assert len(boxes) == 4
    tab_to("errors-box")
    assert "Error at 1:5" in story_after("ArrowUp")
    tab_to("show-skipped")
    page.keyboard.press("Space")
    tab_to("tokens-box")
    assert "SPACE wins" in story_after("Home", "ArrowDown")


@needs_dot
@pytest.mark.parametrize(
    "subject", [["(a|b)*abb"], [CALC], ["(a|b)*a(a|b){3}", "--engine", "thompson"]]
)
def test_a_printed_handout_starts_on_its_first_sheet(browser, cli, subject):
    pypdf = pytest.importorskip("pypdf")
    page = browser.new_page(viewport={"width": 670, "height": 900})
    page.set_content(cli("explain", *subject, "--format", "html").stdout)
    first = pypdf.PdfReader(io.BytesIO(page.pdf(format="A4"))).pages[0].extract_text()
    assert page.inner_text("h2") in first
    assert page.inner_text("th:last-child") in first
    page.emulate_media(media="print")
    line_counts = """(all) => all.filter((cell) => cell.textContent > 0).map((cell) => {
      const range = new Range();
      range.selectNodeContents(cell);
      return range.getClientRects().length;
    })"""
    assert set(page.eval_on_selector_all("td", line_counts)) == {1}
    page.close()
