import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import hydrolib as hl

X = (1 - np.cos(np.linspace(0, np.pi, 21))) / 2
UPPER, LOWER = (np.column_stack([X, s * X**0.5 * (1 - X)]).round(5) for s in (0.2, -0.1))
FOIL = np.vstack([UPPER[::-1], LOWER[1:]])


def lines(template, points=FOIL):
    return "".join(template.format(x, y, i=i) + "\n" for i, (x, y) in enumerate(points))


def read(tmp_path, text, encoding="utf-8", reader=hl.read_section):
    path = tmp_path / "shape.txt"
    path.write_bytes(text.encode(encoding))
    return reader(path)


SAME_FOIL = {
    "selig": "NACA 2412, 12% thick\n" + lines("  {:.5f}  {:.5f}"),
    "numeric title": "2412\n" + lines("{} {}"),
    "two-number title": "63 412\nx y\n" + lines("{} {}"),
    "lednicer": "foil 7\n 21. 21.\n\n" + lines("{} {}", UPPER) + "\n" + lines("{} {}", LOWER),
    "lednicer without counts": lines("{} {}", UPPER) + lines("{} {}", LOWER),
    "csv": "X,Y\n" + lines("{},{}"),
    "comma and space": lines("{}, {},"),
    "tabs": "x/c\ty/c\n" + lines("{}\t\t{}"),
    "semicolons": "sep=;\nx (m);y (m);\n;;\n" + lines("{};{};").replace(".", ","),
    "decimal commas and spaces": lines("{:.5f} {:.5f}").replace(".", ","),
    "quoted": '"x","y"\n' + lines('"{:.5f}","{:.5f}"').replace(".", ","),
    "index": "Point,x,y\n" + lines("P{i},{},{}"),
    "unnamed index": ",x,y\n" + lines("{i},{},{}"),
    "z column": "x [m] y [m] z [m]\n" + lines("{} {} 0.0"),
    "x-z plane": "x,y,z\nm,m,m\n" + lines("{},5,{}"),
    "swapped": "# y x\n" + lines("{1} {0}"),
    "remarks that are no header": "# y up, x aft\nY-12 X-foil\n" + lines("{} {}"),
    "wordy header": "Y Coordinate mm X Coordinate mm\n" + lines("{1} {0}"),
    "comments": "! made by hand\n\n" + lines("{} {} # point {i}\n% between"),
    "fortran": lines("{:.5E} {:.5E}").replace("E", "D"),
    "bare points": lines("{:.5f} {:.5f}").replace("0.", "."),
    "reversed, open and repeated": lines("{0} {1}\n{0} {1}", FOIL[:0:-1]),
    "typographic minus": lines("{}\u00a0{}").replace("-", "−"),
}


@pytest.mark.parametrize("name", SAME_FOIL)
def test_forms_of_the_same_foil(tmp_path, name):
    assert_allclose(
        read(tmp_path, SAME_FOIL[name]).outline, hl.Section.from_points(FOIL).outline, atol=1e-13
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, end):
    text = ("Профиль 12\n" + lines("{} {}")).replace("\n", end)
    assert_array_equal(read(tmp_path, text, encoding).outline, hl.Section.from_points(FOIL).outline)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no points found"),
        ("title\n1.0 0.O1\n" + lines("{} {}"), "line 2 .*damaged point"),
        ("title\n1.0\n" + lines("{} {}"), "line 2 .*damaged point"),
        ("0 0\n1 0\n1 abc\n0 1\n", "line 3 .*'abc' is not a finite number"),
        ("0,0\n1,0\n#DIV/0!,1\n0,1\n", "line 3 .*not a finite"),
        ("x,y\n0,0,0.01\n4,0,0.02\n4,1,0.02\n0,1,0.01\n", "line 2 .*do not match the header"),
        ("0,O,keel\n2,0\n2,1\n0,1\n", "line 1 .*damaged point"),
        ("x,y\nNA,NA\n2,0\n2,1\n0,1\n", "line 2 .*damaged point"),
        ("2412 1\n" + lines("{} {}"), "line 1 .*far from"),
        (
            lines("{} {}", UPPER[::-1]) + "0.5 007286\n" + lines("{} {}", LOWER),
            "line 22 .*far from",
        ),
        ("x;y\n0;0\n1.200;0\n1.200;600\n0;600\n", "line 3 .*thousands"),
        ("x [m],y [mm]\n" + lines("{},{}"), "line 1 .*different units"),
        ("0 0\n1 0\n1 1e999\n0 1\n", "line 3 .*not a finite"),
        ("0,0\n1,0\n1,1\n1,\n0,1\n", "line 4 .*expected 2 columns"),
        (lines("{i} {} {}"), "line 1 .*3 columns, and no header"),
        ("x,y\n" + lines("{:.5f},{:.5f}").replace(".", ","), "line 2 .*semicolons"),
        ("x,y,z\n" + lines("{},{},{i}"), "line 1 .*exactly two"),
        ("0,5 0\n1,5 0\n1.5 1\n", "line 3 .*decimal comma"),
        ("0,5 0\n1,5 0\n1,5\n0 1\n", "line 3 .*decimal comma"),
        ("0;0\n1,500;0\n0;900\n", "line 2 .*thousands"),
        ("foil\n21 20\n" + lines("{} {}", UPPER) + lines("{} {}", LOWER), "line 2 .*42 points"),
        ("0 0\n1 1\n1 0\n0 1\n", "shape.txt: .*crosses"),
        ("PK\x03\x04\x00\x00 a spreadsheet", "not a text file"),
        ("1 2\n" * 300_001, "limit is 100,000 points"),
        (" " * 20_000_001, "limit of 20 MB"),
    ],
    ids=range(25),
)
def test_broken_files_name_the_cause(tmp_path, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(tmp_path, text)


def test_integer_corners_are_not_mistaken_for_counts(tmp_path):
    assert_allclose(
        read(
            tmp_path, "2 2\n0 2\n0 0\n2 0\n3 1\n", reader=lambda p: hl.read_section(p, smooth=False)
        ).area,
        5,
    )


def test_a_body_uses_the_same_reader(tmp_path):
    body = read(tmp_path, "Z;Radius\n0;1,5\n-0,4;0\n", "utf-16", hl.BodyOfRevolution.read)
    assert_allclose([body.radius, body.draft, body.volume], [1.5, 0.4, 0.3 * np.pi])


@pytest.mark.parametrize("count", [61, 301])
def test_rounded_joukowski_foil_against_its_closed_form(count):
    centre = -0.08 + 0.05j
    circle = centre + (1 - centre) * np.exp(2j * np.pi * np.linspace(0, 1, count))
    z = (circle + 1 / circle) / 4
    section = hl.Section.from_points(np.column_stack([z.real, z.imag]).round(5))
    result = hl.added_mass(section, rho=1)
    exact = 2 * np.pi * (abs(1 - centre) ** 2 + np.array([-1, 1])) / 16 - section.area
    assert len(section.corners) == 1 and result.error <= 1e-8
    assert_allclose(result.matrix.diagonal()[:2], exact, atol=2e-5)


def test_blunt_trailing_edge_keeps_both_corners():
    points = np.vstack([UPPER[::-1] + np.outer(X[::-1], [0, 0.002]), LOWER[1:]])
    assert_allclose(hl.Section.from_points(points).corners, [[1, 0], [1, 0.002]], atol=1e-12)
