"""Drives the built site in headless Chromium: links, maths, sliders, folds and downloads."""

import csv
import re
from base64 import b64decode
from urllib.parse import unquote, urldefrag

import pytest
from book_pages import BUILD, NOTEBOOKS, PAGES, open_page
from playwright.sync_api import expect

PAPERS = ["sabaneev", "blokh", "norkin", "terentiev", "haskind"]
WITH_SLIDERS = [name for name, source in PAGES.items() if "book.explorer(" in source]
VISIBLE_TEXT = """() => {
    const article = document.querySelector('article').cloneNode(true);
    article.querySelectorAll('pre, code, mjx-container').forEach(node => node.remove());
    return article.textContent;
}"""


@pytest.mark.parametrize("name", PAGES)
def test_page(page, site, name):
    open_page(page, site, f"{name}.html")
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
    assert page.locator(f".btn[href$='../notebooks/{name}.ipynb']").count() == (name in NOTEBOOKS)
    pictures = page.evaluate("[...document.images].map(image => image.getAttribute('src'))")
    html = BUILD / "html" / "chapters" / f"{name}.html"
    files = [html, *(html.parent / source for source in pictures if not source.startswith("data:"))]
    assert sum(file.stat().st_size for file in files) < 5e6


def drag(page, slider, share):
    """From the middle of the track to this share of its length."""
    slider.evaluate("slider => slider.scrollIntoView({block: 'center', behavior: 'instant'})")
    box = slider.bounding_box()
    assert box["width"] > 150
    height = box["y"] + box["height"] / 2
    page.mouse.move(box["x"] + box["width"] / 2, height)
    page.mouse.down()
    page.mouse.move(box["x"] + share * box["width"], height, steps=3)
    page.mouse.up()


def frame_shown(explorer):
    return explorer.locator("img").evaluate_all("all => all.findIndex(img => img.offsetWidth)")


def test_every_chapter_on_a_problem_has_a_slider():
    assert {*PAPERS, "separation", "wedge", "ship", "buoy"} <= set(WITH_SLIDERS)


@pytest.mark.parametrize("name", WITH_SLIDERS)
def test_explorers_follow_the_keyboard_and_a_drag_on_a_phone(page, site, name):
    open_page(page, site, f"{name}.html")
    explorers = page.locator(".hydrolib-explorer").all()
    assert explorers
    for explorer in explorers:
        slider = explorer.locator("label input")
        for share, frame in (1, explorer.locator("img").count() - 1), (0, 0):
            drag(page, slider, share)
            assert frame_shown(explorer) == frame
        slider.press("ArrowRight")
        assert frame_shown(explorer) == 1
        for button in explorer.get_by_role("button").all():
            shown = explorer.locator("output").text_content()
            button.press("Enter")
            expect(explorer.locator("output")).not_to_have_text(shown)
            button.press("Enter")


def test_after_back_a_slider_agrees_with_its_picture(page, site):
    open_page(page, site, "wedge.html")
    explorer = page.locator(".hydrolib-explorer").first
    explorer.locator("input").press("End")
    open_page(page, site, "bibliography.html")
    page.go_back()
    page.wait_for_selector("html[data-fitted]")
    assert int(explorer.locator("input").input_value()) == frame_shown(explorer)


def test_a_slider_works_in_a_sandboxed_frame_as_on_colab(page, site):
    open_page(page, site, "wedge.html")
    html = page.locator(".hydrolib-explorer").first.evaluate("box => box.outerHTML")
    page.set_content("<iframe sandbox='allow-scripts'></iframe>")
    page.locator("iframe").evaluate("(frame, html) => frame.srcdoc = html", html)
    explorer = page.frame_locator("iframe").locator(".hydrolib-explorer")
    explorer.locator("input").press("End")
    assert frame_shown(explorer) == explorer.locator("img").count() - 1


def test_a_link_into_a_fold_opens_it(page, site):
    open_page(page, site, "norkin.html")
    anchor = page.locator(".toggle-hidden div.math[id]").first.get_attribute("id")
    fold, equation = page.locator(f".dropdown:has(#{anchor})"), page.locator(f"#{anchor}")

    def expect_open():
        expect(fold).not_to_have_class(re.compile("toggle-hidden"))
        expect(equation).to_be_in_viewport()
        assert fold.evaluate("fold => fold.scrollTop") == 0

    link = f"<a id='into-the-fold' href='#{anchor}'>link</a>"
    page.locator("h1").last.evaluate("(h1, link) => h1.insertAdjacentHTML('afterend', link)", link)
    for _ in range(2):  # the second time, the address does not change
        page.locator("#into-the-fold").click()
        expect_open()
        fold.locator(".toggle-button").click()
    open_page(page, site, "index.html")
    open_page(page, site, f"norkin.html#{anchor}")
    expect_open()


def test_a_tap_on_a_solutions_title_opens_it(page, site):
    open_page(page, site, "wedge.html")
    solution = page.locator(".solution").nth(1)
    solution.locator(".admonition-title").click()
    expect(solution).not_to_have_class(re.compile("toggle-hidden"))


def test_choosing_a_section_closes_the_list_of_sections(page, site):
    open_page(page, site, "tables.html")
    page.locator("button.secondary-toggle:visible").click()
    page.locator("dialog[open] a[href^='#']").nth(2).click()
    expect(page.locator("dialog[open]")).to_have_count(0)


def test_each_benchmark_table_has_a_caption_and_a_file_that_explains_itself(page, site):
    open_page(page, site, "tables.html")
    links = page.locator("a[download$='.csv']").all()
    assert links
    assert not page.locator(".cell_output:has(table):not(:has(a[download]))").count()
    assert not page.locator(".cell_output table:not(:has(caption))").count()
    for link in links:
        lines = b64decode(link.get_attribute("href").partition(",")[2]).decode().splitlines()
        notes = [line for line in lines if line.startswith("# ")]
        header, *rows = csv.reader(lines[len(notes) :])
        topics = ["Problem", "Scaling", "Units", "Accuracy", "Version"]
        for topic in topics + [f"Column {column}" for column in header]:
            assert any(note.startswith(f"# {topic}: ") for note in notes), topic
        assert rows and all(len(row) == len(header) for row in rows)


def test_teaching_links_to_each_student_notebook(page, site):
    open_page(page, site, "teaching.html")
    chapters = [f"student/{name}.ipynb" for name in PAGES if "{exercise}" in PAGES[name]]
    for path in "hydrolib-student-notebooks.zip", *chapters:
        assert page.locator(f"article a[href='../notebooks/{path}']").count(), path


def test_the_sidebar_names_the_authors(page, site):
    page.goto(f"{site}chapters/index.html")
    for name in PAPERS:
        link = page.locator(f".bd-docs-nav a[href='{name}.html']")
        assert name.capitalize() in link.text_content()


def test_the_api_links_to_the_source(page, site):
    page.goto(f"{site}chapters/api.html")
    page.locator("dt[id='hydrolib.added_mass'] a:has(.viewcode-link)").click()
    expect(page.locator("article")).to_contain_text("def added_mass(")
