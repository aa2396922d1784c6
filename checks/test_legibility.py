"""Nothing on a page is cut off unseen, or out of reach of a keyboard or a screen reader."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from book_pages import PAGES, open_page

# The column is at its narrowest just where a sidebar appears, at 992 and 1,200 pixels.
PHONES, DESKS = [600, 320, 360], [768, 992, 1200, 1300, 1440, 1920]
SETTLE = """async () => {
    for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
}"""
# Judged by where the ink ends, and not by the measure that the page's own script uses.
CUT_OFF = """() => [...document.querySelectorAll('article div.math mjx-math, article table')]
    .flatMap(item => {
        const ink = item.getBoundingClientRect();
        const number = item.closest('div.math')?.querySelector('.eqno')?.getBoundingClientRect();
        let cut = Boolean(number && ink.right > number.left + 2);
        for (let box = item.parentElement; box; box = box.parentElement) {
            const edge = box.getBoundingClientRect();
            const clips = box.matches('article') || getComputedStyle(box).overflowX !== 'visible';
            cut ||= clips && (ink.right > edge.right + 2 || ink.left < edge.left - 2);
        }
        const hint = item.closest('.scrolls')?.nextElementSibling;
        const told = Boolean(hint?.matches('.scroll-hint') && hint.offsetHeight);
        const name = item.closest('[id]').id;
        return cut ? [{name, told, equation: item.matches('mjx-math')}] : [];
    })"""
# An inline formula is cut if any symbol of it passes the edge of a box that clips, or of the text.
CUT_INLINE = """() => [...document.querySelectorAll('article span.math:not(td *, th *)')]
    .filter(formula => {
        const symbols = [...formula.querySelectorAll('mjx-math > :not(.break)')];
        const end = Math.max(...symbols.map(symbol => symbol.getBoundingClientRect().right));
        for (let box = formula; !box.matches('main'); box = box.parentElement) {
            const clips = box.matches('p') || getComputedStyle(box).overflowX !== 'visible';
            if (clips && end > box.getBoundingClientRect().right + 2) return true;
        }
    }).map(formula => formula.closest('[id]').id)"""

# Axe would take minutes over the pieces of the formulas, and over each colour in every listing.
SIMPLIFY = """() => {
    const formulas = [...document.querySelectorAll('article mjx-math')];
    const sizes = formulas.map(formula => formula.getBoundingClientRect());
    formulas.forEach((formula, i) => {
        const {width, height} = sizes[i];
        const style = `display: inline-block; width: ${width}px; height: ${height}px`;
        formula.parentElement.innerHTML = `<span style="${style}">x</span>`;
    });
    const seen = new Set();
    for (const token of document.querySelectorAll('article pre span')) {
        const kind = token.className + token.closest('.notranslate')?.className;
        if (seen.has(kind)) token.replaceWith(token.textContent);
        if (token.isConnected && !token.closest('details')) seen.add(kind);
    }
    document.querySelectorAll('article pre').forEach(listing => listing.normalize());
}"""


def open_unfolded(page, site, name):
    open_page(page, site, f"{name}.html")
    page.add_style_tag(content="* { transition: none !important }")
    # The unseen copy of each formula doubles the time of every layout.
    page.evaluate("document.querySelectorAll('mjx-assistive-mml').forEach(copy => copy.remove())")
    page.evaluate("document.querySelectorAll('.dropdown .toggle-button').forEach(b => b.click())")


def cuts(page):
    for width in DESKS + PHONES:
        page.set_viewport_size({"width": width, "height": 800})
        page.evaluate(SETTLE)
        for item in page.evaluate(CUT_OFF):
            if not item["told"] or item["equation"] and width in DESKS:
                yield width, item["name"]
        if width in PHONES:
            yield from ((width, "inline", section) for section in page.evaluate(CUT_INLINE))


def barriers(page):
    assert not page.locator("mjx-container[tabindex='0']:not(.scrolls *)").count()
    page.evaluate(SIMPLIFY)
    for theme in "light", "dark":
        page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
        page.evaluate(SETTLE)
        rules = ["wcag2a", "wcag2aa", "cat.tables"] if theme == "light" else ["color-contrast"]
        ours = {"include": ["article"], "exclude": ["mjx-container > *"]}
        options = {"runOnly": rules, "resultTypes": ["violations"], "preload": False}
        for violation in Axe().run(page, ours, options).response["violations"]:
            nodes = violation["nodes"][:3]
            yield theme, violation["id"], [n["html"][:80] + n["failureSummary"] for n in nodes]


@pytest.mark.parametrize("name", PAGES)
def test_nothing_is_cut_off_unseen_or_inaccessible(page, site, name):
    open_unfolded(page, site, name)
    assert not [*cuts(page), *barriers(page)]


def test_a_cut_would_be_noticed(page, site):
    open_unfolded(page, site, "wedge")
    page.evaluate(SETTLE)
    page.add_style_tag(content=".scroll-hint { display: none }")
    assert any(not item["told"] for item in page.evaluate(CUT_OFF))
    assert not page.evaluate(CUT_INLINE)
    page.add_style_tag(content=".unbroken { zoom: 3 !important }")
    assert page.evaluate(CUT_INLINE)
