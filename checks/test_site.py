"""Drives the built site in headless Chromium: links, maths, sliders and search."""

import re
from pathlib import Path
from urllib.parse import unquote, urldefrag

import pytest
from playwright.sync_api import expect

BUILD = Path(__file__).parents[1] / "_build"
PAGES = sorted(path.stem for path in (BUILD.parent / "chapters").glob("*.md"))
PAPERS = ["sabaneev", "blokh", "norkin", "terentiev", "haskind"]
VISIBLE_TEXT = """() => {
    const article = document.querySelector('article').cloneNode(true);
    article.querySelectorAll('pre, code, mjx-container').forEach(node => node.remove());
    return article.textContent;
}"""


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


@pytest.mark.parametrize("name", [*PAPERS, "separation", "wedge", "ship", "buoy"])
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


def test_the_sidebar_names_the_authors(page, site):
    page.goto(f"{site}chapters/index.html")
    for name in PAPERS:
        link = page.locator(f".bd-docs-nav a[href='{name}.html']")
        assert name.capitalize() in link.text_content()


def test_the_api_links_to_the_source(page, site):
    page.goto(f"{site}chapters/api.html")
    page.locator("dt[id='hydrolib.added_mass'] a:has(.viewcode-link)").click()
    expect(page.locator("article")).to_contain_text("def added_mass(")
