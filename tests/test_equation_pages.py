"""Each equation page has every numbered equation of its paper, in order and complete."""

import re

import pytest
from book_pages import PAGES


def numbers(*counts, first=1):
    """The equation numbers of sections that have these counts of equations."""
    return [
        f"{section}.{number}"
        for section, count in enumerate(counts, first)
        for number in range(1, count + 1)
    ]


EQUATIONS = {
    "sabaneev": ["1", "2", "3", "3a", "4", "5", "6", "7", "8"],
    "blokh": numbers(2, 9, 18, 7, first=0),
    "norkin": numbers(1, 8, 4, 3, 2),
    "terentiev": numbers(4, 5, 4, 6, 6, 3, 7),
    "haskind": numbers(7, 22, 9, 37),
}


@pytest.mark.parametrize("author", EQUATIONS)
def test_each_equation_is_displayed_linked_checked_and_judged(author):
    page, initial = PAGES[f"equations/{author}"], author[0].upper()
    _, *pieces = re.split(rf"^### \[{initial}\u00a0([\d.a]+)\]", page, flags=re.M)
    assert pieces[::2] == EQUATIONS[author]
    for number, text in zip(pieces[::2], pieces[1::2], strict=True):
        for part in r"\$\$", r"\{(eq|ref)\}`", f'"{initial} {number}"', r"\*\*Verdict:\*\*":
            assert re.search(part, text), (number, part)
