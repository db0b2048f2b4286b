"""A key on the report page of the COOL example, in Chromium."""

import shutil
import subprocess
import sys
from pathlib import Path
from statistics import median

from benchmarks.measure import show

_SPEC = Path(__file__).parent.parent / "examples" / "cool.lex"
_QUIET = "--disable-quic --disable-background-networking --disable-component-update --disable-sync"
_CLASS = """\
(* A stack of numbers, (* with a nested comment *) over two lines,
   which prints what it gives back. *)
class Stack{n} inherits IO {{
    size : Int <- {n};  -- How many it holds.
    pop(limit : Int) : Object {{
        if size <= limit then out_string("the stack is empty\\n")
        else {{ size <- size - 1; out_int(size * 2); }} fi
    }};
}};

"""
# The clock runs from the key's going down until the frame that shows it has been drawn.
_CLOCK = """() => addEventListener("keydown", ({ timeStamp }) => {
  window.keyTime = new Promise((done) => addEventListener("input", () => {
    requestAnimationFrame(() => setTimeout(() => done(performance.now() - timeStamp)));
  }, { once: true }));
}, true)"""
_PASTE = """(text) => {
  const box = document.getElementById("input");
  box.value = text;
  box.dispatchEvent(new Event("input", { bubbles: true }));
  box.focus();
  const middle = text.indexOf("size", text.length / 2);
  box.setSelectionRange(middle, middle);
}"""


def key_time(browser, address, lines, keys):
    """The median, in milliseconds, of typing in the middle of so many lines."""
    page = browser.new_page(viewport={"width": 1366, "height": 900})
    page.goto(address)
    page.evaluate(_PASTE, "".join(_CLASS.format(n=n) for n in range(lines // _CLASS.count("\n"))))
    page.evaluate(_CLOCK)
    times = []
    for _ in range(keys):
        page.wait_for_timeout(150)  # As between two keys of a quick typist.
        page.keyboard.press("x")
        times.append(page.evaluate("keyTime"))
    page.close()
    return median(times)


def run(options, folder):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        chromium = None
    if not chromium:
        print('\nThe report page is left out: it needs Chromium, and pip install ".[bench]"')
        return
    path = folder / "report.html"
    subprocess.run([sys.executable, "-m", "lexgen", "report", _SPEC, "-o", path], check=True)
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=_QUIET.split())
        counts = 20, 2_000, 20_000
        times = {n: key_time(browser, path.as_uri(), n, 3 * options.rounds) for n in counts}
        title = f"A key on the report page, in Chromium {browser.version}"
    rows = [[f"{n:,}", f"{time:.1f} ms", time / times[2_000]] for n, time in times.items()]
    show(title, ["lines", "a key", "over that in 2,000 lines"], rows)
