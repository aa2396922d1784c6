import pytest

from hydrolib._display import html_table
from hydrolib.papers import blokh
from hydrolib.plotting import table


def test_results_show_their_values_and_units():
    html = blokh.vertical_axis(2, 1)._repr_html_()
    assert "0.44428355" in html and "ρ(2/3)πab²" in html
    assert "0.133319" in blokh.horizontal_axis([2, 3], 1)._repr_html_()


def test_text_stays_text():
    assert "<b>" not in html_table("<b>", ["<b>"], [["<b>"]])
    markdown = table(["<b>"], [["a|b <b> $x<y$"], ["$<b>"]])._repr_markdown_()
    assert "<" not in markdown and r"a\|b" in markdown and r"$x\lt y$" in markdown


def test_ragged_table_is_refused():
    with pytest.raises(ValueError, match="2 cells"):
        table(["a", "b"], [[1.0]])
