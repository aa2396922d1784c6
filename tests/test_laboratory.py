"""Every page keeps the rules of `notebook_rules`, and each rule notices a page that breaks it."""

import pytest
from book_pages import NOTEBOOKS, PAGES
from notebook_rules import faults

START, END = "```{solution-start} ex-a\n```\n", "```{solution-end}\n```\n"


def cell(source, tag=""):
    options = f":tags: [{tag}]\n\n" if tag else ""
    return f"```{{code-cell}} ipython3\n{options}{source}\n```\n"


GOOD = [cell("h = 1.5", "parameters"), cell("gap = h - 1"), cell("assert gap", "remove-cell")]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_page_keeps_the_rules(name):
    assert not faults(PAGES[name])
    if "{exercise}" in PAGES[name]:
        assert "tags: [parameters]" in PAGES[name]


@pytest.mark.parametrize(
    ("addition", "fault"),
    [
        ([cell("a = 2 * h", "parameters"), cell("a")], "more than lines"),
        ([cell("a = 2.0", "parameters")], "a is never used"),
        ([cell("for h in 1, 2: pass")], "h is assigned again"),
        ([cell("assert gap > 0", "hide-input")], "has an assertion"),
        ([cell("for gap in 1, 2: pass", "hide-input")], "overwrites ['gap']"),
        ([START, cell("gap = 2"), END], "overwrites ['gap']"),
        ([cell("x = 1", "remove-cell"), cell("x")], "which readers do not get"),
        ([cell("x = 1", "hide-input"), cell("h"), cell("def f(): return x")], "far above"),
        ([START, cell("answer = h"), END], "depends on the parameter h"),
        ([START, cell("x = 1"), END, START.replace("ex-a", "ex-b"), cell("x"), END], "another"),
    ],
)
def test_a_broken_rule_is_noticed(addition, fault):
    [found] = faults("\n".join(GOOD + addition))
    assert fault in found


def test_local_names_are_free():
    folded = cell("def draw(h):\n    gap = h\n[gap for gap in (1, 2)]", "hide-input")
    assert not faults("\n".join([*GOOD, folded]))
