"""Drives the built site in headless Chromium, served under a sub-path as a project site is."""

import os
import re
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urldefrag

import pytest
from playwright.sync_api import expect, sync_playwright

BUILD = Path(__file__).parents[1] / "_build"
PAGES = sorted(path.stem for path in (BUILD.parent / "chapters").glob("*.md"))
PAPERS = ["sabaneev", "blokh", "norkin", "terentiev", "haskind"]
VISIBLE_TEXT = """() => {
    const article = document.querySelector('article').cloneNode(true);
    article.querySelectorAll('pre, code, mjx-container').forEach(node => node.remove());
    return article.textContent;
}"""


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def site():
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=BUILD)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/html/"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    assert path, "install Chromium, or set CHROMIUM to the browser's path"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser, site):
    page, faults = browser.new_page(viewport={"width": 375, "height": 800}), []

    def refuse(route):
        faults.append(f"request outside the site: {route.request.url}")
        route.abort()

    page.route(lambda url: not url.startswith(site), refuse)
    page.on("response", lambda reply: reply.status < 400 or faults.append(f"missing: {reply.url}"))
    yield page
    page.close()
    assert not faults


@pytest.mark.parametrize("name", PAGES)
def test_page(page, site, name):
    page.goto(f"{site}chapters/{name}.html")
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")
    assert not page.locator("mjx-merror, mjx-mtext[style*='red']").all_text_contents()
    assert not re.findall(r"\\[a-zA-Z(\[]+|\$|\{[a-z]+\}`", page.evaluate(VISIBLE_TEXT))
    assert page.evaluate("[...document.images].every(image => image.naturalWidth && image.alt)")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    for link in set(page.evaluate("[...document.links].map(link => link.href)")):
        if link.startswith(("http://127.0.0.1", "file:")):
            assert link.startswith(site), link
            address, anchor = urldefrag(link)
            path = BUILD / "html" / unquote(address.removeprefix(site))
            assert path.is_file(), link
            assert not anchor or f'id="{unquote(anchor)}"' in path.read_text("utf-8"), link
    source = (BUILD.parent / "chapters" / f"{name}.md").read_text("utf-8")
    assert page.locator(f"a[href$='notebooks/{name}.ipynb']").count() == ("kernelspec" in source)
    pictures = page.evaluate("[...document.images].map(image => image.getAttribute('src'))")
    files = [f"{name}.html", *(source for source in pictures if not source.startswith("data:"))]
    assert sum((BUILD / "html" / "chapters" / file).stat().st_size for file in files) < 5e6


@pytest.mark.parametrize("name", PAPERS)
def test_explorers_answer_the_keyboard(page, site, name):
    page.goto(f"{site}chapters/{name}.html")
    explorers = page.locator(".hydrolib-explorer").all()
    assert explorers
    for explorer in explorers:
        frame = explorer.locator("img:visible")
        before = frame.get_attribute("src")
        explorer.locator("label input").press("ArrowRight")
        assert frame.get_attribute("src") != before
        for button in explorer.get_by_role("button").all():
            shown = explorer.locator("output").text_content()
            button.press("Enter")
            expect(explorer.locator("output")).not_to_have_text(shown)


def test_search(page, site):
    page.goto(f"{site}search.html?q=added+mass")
    expect(page.locator("#search-results a[href*='foundations']").first).to_be_visible(
        timeout=20_000
    )
