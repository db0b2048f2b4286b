import shutil

import pytest

from lexgen.explain import graphviz

QUIET = "--disable-quic --disable-background-networking --disable-component-update --disable-sync"


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is absent")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=QUIET.split())


@pytest.fixture
def device():
    """Playwright's options for the page. A test may give others."""
    return {}


@pytest.fixture
def open_report(browser, cli, tmp_path, device):
    """A console message, an exception or a request for anything but the page fails the test."""
    page, complaints = browser.new_page(**device), []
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
