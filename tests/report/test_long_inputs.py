"""The report page with a real file's worth of text."""

import pytest
from support import ROOT

COOL = ROOT / "examples" / "cool.lex"
pytestmark = pytest.mark.usefixtures("no_graphviz")
# The text of the coloured copy that lies under a place in the text box, given in characters.
UNDER = """([line, column]) => {
  scrollTo(0, 0);
  const box = byId("input"), frame = box.getBoundingClientRect(), style = getComputedStyle(box);
  const ruler = element("canvas").getContext("2d");
  ruler.font = `${style.fontSize} ${style.fontFamily}`;
  const x = frame.left + parseFloat(style.paddingLeft) - box.scrollLeft
    + (column - 0.5) * ruler.measureText("x").width;
  const y = frame.top + parseFloat(style.paddingTop) - box.scrollTop
    + (line - 0.5) * parseFloat(style.lineHeight);
  if (document.elementFromPoint(x, y) !== box) return "out of view";
  const holds = (rect) => rect.left <= x && x <= rect.right && rect.top <= y && y <= rect.bottom;
  const chips = [...byId("coloured").querySelectorAll(".chip")];
  return chips.find((chip) => holds(chip.getBoundingClientRect()))?.textContent;
}"""


def numbered(count):
    return "".join(f"name{n} <- {n};\n" for n in range(1, count + 1))


def cells(page, selector):
    return [row.split("\t") for row in page.locator(selector).all_inner_texts()]


def load(open_report, tmp_path, text):
    (tmp_path / "in.cl").write_text(text, "utf-8")
    return open_report(COOL, "--input", "in.cl")


def test_only_what_is_in_view_is_drawn_and_every_error_is_listed(open_report, tmp_path):
    page = load(open_report, tmp_path, numbered(19_998) + "last # \n*)")
    assert page.inner_text("#summary") == "79,993 tokens, 2 errors"
    assert page.locator("#coloured span, #tokens tr").count() < 200
    assert cells(page, "#errors tbody tr") == [
        ["19999:6", "unexpected character '#'"],
        ["20000:1", "this closes no comment"],
    ]
    page.click("#errors tbody tr")
    assert [page.evaluate(UNDER, [19_999, column]) for column in (1, 6)] == ["last", "#"]
    assert page.evaluate(UNDER, [19_998, 3]) == "name19998"
    assert cells(page, "#tokens .current")[0][:2] == ["19999:6", "ERROR"]

    page.evaluate("byId('input').scrollTop = 26 * 12344; byId('tokens-box').scrollTop /= 2")
    page.wait_for_selector("#coloured :text-is('name12345')")
    assert page.evaluate(UNDER, [12_347, 14]) == "12347"
    page.wait_for_selector("#tokens :text-is('10000:1')")
    page.click("#tokens :text-is('10000:1')")
    assert 'OBJECT_ID wins "name10000"' in page.inner_text("#story")


def test_a_key_scans_little(open_report, tmp_path):
    page = load(open_report, tmp_path, numbered(5_000))
    page.evaluate("""() => {
      const { carryOut } = Scanner.prototype;
      window.count = 0;
      Scanner.prototype.carryOut = function (match) { count++; carryOut.call(this, match); };
      byId("input").setSelectionRange(40000, 40000);
    }""")
    page.focus("#input")
    page.keyboard.type(" # ")
    assert page.inner_text("#summary").endswith("1 error")
    assert page.evaluate("count") < 3 * 1000


def test_a_list_of_errors_may_be_long_and_taller_than_a_browser_allows(open_report, tmp_path):
    page = load(open_report, tmp_path, "# # # # # # # # # #\n" * 30_000)
    page.press("#errors-box", "End")
    assert cells(page, "#errors .current") == [["30000:19", "unexpected character '#'"]]
    page.keyboard.press("ArrowUp")
    assert cells(page, "#errors .current")[0][0] == "30000:17"
    for name in ("errors", "tokens"):
        row, box = (
            page.locator(each).bounding_box() for each in (f"#{name} .current", f"#{name}-box")
        )
        assert box["y"] < row["y"] <= box["y"] + box["height"] - row["height"] + 1
    assert page.locator("#errors tr").count() < 20


def test_one_long_line(open_report, tmp_path):
    text = "word " * 4_000 + "# end"
    page = load(open_report, tmp_path, text)
    page.click("#errors tbody tr")
    assert page.evaluate(UNDER, [1, len(text) - 1]) == "end"
    assert page.locator("#coloured span").count() < 200


def test_a_long_line_whose_width_is_not_the_sum_of_its_characters(open_report, tmp_path):
    page = load(open_report, tmp_path, 'x <- "日本👩‍💻 e\u0301 مرحبا";\tf(1,\t2); ' * 400 + "#")
    page.click("#errors tbody tr")
    lit, box = (page.locator(each).bounding_box() for each in ("#coloured .here", "#input"))
    assert box["x"] < lit["x"] < box["x"] + box["width"]


def test_after_typing_the_stepper_goes_on_from_there(open_report, tmp_path):
    page = load(open_report, tmp_path, numbered(2_000))
    page.click("#input")
    page.evaluate("(at) => byId('input').setSelectionRange(at, at)", len(numbered(1_000)))
    page.keyboard.type("my")
    page.click("#forward")
    assert "begins at 1001:11" in page.inner_text("#story")


@pytest.mark.parametrize("count", [40, 2_000])
def test_the_text_follows_the_stepper(open_report, tmp_path, count):
    page = load(open_report, tmp_path, numbered(count) + "(*" + "\n" * 30 + "z*)")
    page.press("#tokens-box", "End")
    assert page.evaluate(UNDER, [count, 1]) == f"name{count}"
    for key in ["Shift+ArrowRight"] * 2 + ["ArrowRight"] * 32:
        page.keyboard.press(key)
    assert (page.inner_text("#character"), page.inner_text("#coloured .here")) == ('"z"', "z")
    assert page.evaluate(UNDER, [count + 31, 1]).endswith("z")
    page.click("#restart")
    assert page.evaluate(UNDER, [1, 1]) == "name1"
