"""`lexgen report --watch`, as a process of its own."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
from http.client import HTTPConnection

import pytest

from lexgen.report.server import serving

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the tests send SIGINT")
SPEC = """
%{
open("ran", "w").close()
%}
%include "part.lex"
SPACE = " " -> skip
"""


@pytest.fixture
def subject():
    return "s.lex"


@pytest.fixture
def watch(tmp_path, subject):
    """Gives the process and its port. Ctrl-C must end it without a traceback."""
    (tmp_path / "part.lex").write_text("WORD = /[a-z]+/")
    (tmp_path / "s.lex").write_text(SPEC)
    (tmp_path / "g.txt").write_text("S -> aS | b")
    (tmp_path / "in.txt").write_text("first")
    process = subprocess.Popen(
        [sys.executable, "-m", "lexgen", "report", subject, "--watch", "--input", "in.txt"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        yield process, int(re.search(r"http://127\.0\.0\.1:(\d+)/", process.stdout.readline())[1])
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.communicate(timeout=30)[1]
        assert process.returncode == 130
        assert not (tmp_path / "ran").exists()
    finally:
        process.kill()


def request(port, path="/", hosts=None, method="GET"):
    connection = HTTPConnection("127.0.0.1", port, timeout=30)
    connection.putrequest(method, path, skip_host=hosts is not None)
    for host in hosts or ():
        connection.putheader("Host", host)
    connection.endheaders()
    with connection.getresponse() as response:
        return response.status, response.read().decode()


def test_it_answers_only_its_own_host_and_paths():
    with serving("secret.lex", 0) as server:
        address, port = server.server_address
        assert address == "127.0.0.1"
        for host in (f"127.0.0.1:{port}", f"LocalHost:{port}"):
            assert "secret.lex" in request(port, hosts=[host])[1]
        others = [[], ["other.test"], [f"other.test:{port}"], ["localhost"], ["localhost:1"]]
        others += [[f"localhost.other.test:{port}"], [f"localhost:{port}", "other.test"]]
        for hosts in others:
            for method, path in [("GET", "/"), ("GET", "/build"), ("POST", "/")]:
                status, text = request(port, path, hosts, method)
                assert (status, "secret" in text) == (403, False)
        assert {request(port, path)[0] for path in ("/secret.lex", "/../README.md")} == {404}


def test_a_port_in_use_is_an_error(cli, tmp_path):
    (tmp_path / "s.lex").write_text("A = /a/")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = cli("report", "s.lex", "--watch", "--port", taken.getsockname()[1])
    assert (result.exit_code, "[cannot-serve]" in result.stderr) == (1, True)


def test_every_way_of_saving_is_seen(watch, tmp_path):
    process, port = watch

    def after_build():
        process.stdout.readline()
        return [each["text"] for each in json.loads(request(port, "/build")[1])["messages"]]

    (tmp_path / "draft").write_text(SPEC + '%include "new.lex"')
    (tmp_path / "draft").replace(tmp_path / "s.lex")
    assert "cannot read `new.lex`" in after_build()[0]
    (tmp_path / "new.lex").write_text("FRESH = /[0-9]/")
    assert after_build() == []
    assert "FRESH" in request(port)[1]
    (tmp_path / "s.lex").rename(tmp_path / "s.lex~")
    assert "[cannot-read]" in after_build()[0]
    (tmp_path / "s.lex").write_text("LAST = /a/")
    assert after_build() == []
    assert "LAST" in request(port)[1]


def test_the_page_follows_the_spec_and_keeps_the_input(watch, browser, tmp_path):
    page = browser.new_page()
    page.goto(f"http://127.0.0.1:{watch[1]}/")
    page.fill("#input", "abc 12")
    assert page.inner_text("#summary") == "1 token, 1 error"
    (tmp_path / "part.lex").write_text("WORD = <b>")
    assert "part.lex:1:" in page.inner_text(".message.is-error")
    assert (page.locator("#messages b").count(), page.input_value("#input")) == (0, "abc 12")
    (tmp_path / "part.lex").write_text("WORD = /[a-z0-9]+/")
    page.wait_for_selector("#summary:has-text('2 tokens, 0 errors')")
    assert (page.locator(".message").count(), page.input_value("#input")) == (0, "abc 12")
    page.close()


VIEW = """() => [
  ...["story", "summary", "coloured", "tokens"].map((id) => byId(id).innerText),
  ...["input", "tokens-box", "transitions"].map((id) => byId(id).scrollTop),
  scrollY, byId("input").selectionStart, byId("input").selectionEnd, document.activeElement.id,
  byId("view").selectedOptions[0].text, byId("diagram").firstChild.getAttribute("viewBox"),
  byId("show-skipped").checked, byId("table-details").open, byId("coloured").innerHTML,
]"""


def save(page, path, text):
    with page.expect_navigation():
        path.write_text(text)
    page.wait_for_selector("#watch-status:has-text('Rebuilt')")


@pytest.mark.parametrize("is_path", [False, True])
def test_a_save_keeps_the_view(watch, browser, tmp_path, is_path):
    page = browser.new_page()
    page.goto(f"http://127.0.0.1:{watch[1]}/")
    page.fill("#input", "some words here\n" * 300)
    page.check("#show-skipped")
    page.select_option("#view", index=0 if is_path else page.locator("#view option").count() - 1)
    page.click("summary")
    page.focus("#input")
    for key in ["Control+End", "PageUp", "PageUp", "Shift+ArrowRight", "Shift+ArrowRight"]:
        page.keyboard.press(key)
    page.click("#back")
    page.click("#zoom-in")
    page.evaluate("scrollTo(0, 150)")
    page.evaluate("new Promise((done) => setTimeout(done, 300))")  # Scrolling by key is animated.
    before = page.evaluate(VIEW)
    save(page, tmp_path / "part.lex", "WORD = /[a-z]+/  # The same.")
    page.evaluate("new Promise(requestAnimationFrame)")
    assert page.evaluate(VIEW) == before
    assert min(before[4:6]) > 1000
    assert page.locator("#offer").count() == 0
    page.close()


def test_a_changed_input_file_is_followed_or_offered(watch, browser, tmp_path):
    page, file = browser.new_page(), tmp_path / "in.txt"
    page.goto(f"http://127.0.0.1:{watch[1]}/")
    save(page, file, "second")
    assert (page.input_value("#input"), page.locator("#offer").count()) == ("second", 0)
    page.fill("#input", "mine")
    save(page, file, "third")
    save(page, tmp_path / "part.lex", "WORD = /[a-z0-9]+/")
    assert page.input_value("#input") == "mine"
    assert page.inner_text("#offer").startswith("in.txt has changed.")
    page.click("text=Keep my text")
    save(page, tmp_path / "part.lex", "WORD = /[a-z]+/")
    assert (page.input_value("#input"), page.locator("#offer").count()) == ("mine", 0)
    save(page, file, "the fourth")
    page.click("text=Load it")
    assert page.input_value("#input") == "the fourth"
    assert page.inner_text("#summary") == "2 tokens, 0 errors"
    page.close()


@pytest.mark.parametrize("subject", ["g.txt"])
def test_a_save_keeps_an_automatons_word_and_step(watch, browser, tmp_path):
    page = browser.new_page()
    page.goto(f"http://127.0.0.1:{watch[1]}/")
    page.fill("#input", "aaab")
    for button in ("#restart", "#forward", "#forward"):
        page.click(button)
    save(page, tmp_path / "g.txt", "S -> aS | c")
    assert (page.input_value("#input"), page.inner_text("#summary")) == ("aaab", "rejected")
    assert page.locator("#tape .read").count() == 2
    page.close()
