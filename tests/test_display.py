from base64 import b64decode

import pytest
from matplotlib.figure import Figure

import hydrolib as hl
from hydrolib._display import Table
from hydrolib.papers import blokh, haskind, norkin, terentiev
from hydrolib.plotting import csv_link, explorer, table
from hydrolib.solvers.thin_plate import piercing_plate


def test_results_show_their_values_and_units():
    html = blokh.vertical_axis(2, 1)._repr_html_()
    assert "0.44428355" in html and "ρ(2/3)πab²" in html
    assert "0.133319" in blokh.horizontal_axis([2, 3], 1)._repr_html_()


def test_results_are_readable_as_plain_text():
    lines = repr(blokh.vertical_axis(2, 1)).splitlines()
    assert lines[2].split()[:2] == ["lambda", "0.44428355"]
    assert lines[1].index("value") == lines[2].index("0.4")
    assert lines[2].endswith("rho (2/3) pi ab^2")


def test_every_result_prints_in_any_encoding():
    circle = hl.Section.circle(1).translated(0, -2)
    results = [
        hl.added_mass(circle),
        hl.radiation(circle, omega=1),
        hl.impact(hl.BodyOfRevolution.sphere(1)),
        piercing_plate(lambda x: x, lambda x: x, angle=1, length=1),
        blokh.horizontal_axis(2, 1),
        norkin.sphere(1),
        haskind.waves(haskind.unbounded_ellipse(1, 1, 3, heave=1), 1),
        terentiev.Entry(0.1, -0.1, angle=1, length=1, U=-1).loads(),
    ]
    for result in results:
        assert repr(result).isascii() and "\\" not in repr(result)
    assert "\nomega " in repr(results[1])


def test_text_stays_text():
    assert "<b>" not in Table("<b>", ["<b>"], [["<b>"]]).html()
    markdown = table(["<b>"], [["a|b <b> $x<y$"], ["$<b>"]])._repr_markdown_()
    assert "<" not in markdown and r"a\|b" in markdown and r"$x\lt y$" in markdown


def test_explorer_embeds_every_frame_and_a_still():
    def draw(value):
        figure = Figure(figsize=(1, 1))
        figure.text(0, 0, value)
        return figure

    bundle = explorer(draw, [1, 2.5], label="<b>", alt='"><b>', start=1)._repr_mimebundle_()
    assert bundle["text/html"].count("data:image/webp") == 2 and "<b>" not in bundle["text/html"]
    assert ">2.5</output>" in bundle["text/html"] and bundle["image/png"].startswith("iVBOR")
    with pytest.raises(ValueError, match="number of values"):
        explorer(draw, range(201), label="", alt="")


def test_csv_keeps_numbers_and_defuses_formulas():
    link = csv_link('"><b>', ["a"], [[-1 / 3], ["=1+1"]], digits=3)._repr_html_()
    assert "<b>" not in link
    assert b64decode(link.split("base64,")[1].split('"')[0]).split() == [b"a", b"-0.333", b"'=1+1"]


def test_ragged_table_is_refused():
    with pytest.raises(ValueError, match="2 cells"):
        table(["a", "b"], [[1.0]])


def test_a_tables_caption_stays_text():
    markdown = table(["a"], [[1]], caption="Mass\n<b> of $a<b$")._repr_markdown_()
    assert markdown.startswith("Table: Mass &lt;b> of $a\\lt b$\n\n| a |")


def test_every_line_of_a_csvs_notes_is_a_comment_and_holds_no_formula():
    link = csv_link("t", ["a"], [[1]], notes=["Units: m\n=1+1", "a, =2, b"])._repr_html_()
    lines = b64decode(link.split("base64,")[1].split('"')[0]).decode().splitlines()
    assert lines == ["# Units: m", "# =1+1", "# a, '=2, b", "a", "1"]
