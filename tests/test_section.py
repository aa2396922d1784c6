import numpy as np
import pytest
from numpy.testing import assert_allclose
from random_shapes import pairs

from hydrolib import Section

L_SHAPE = np.array([[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]], dtype=float)
ARC = np.exp(1j * np.linspace(-np.pi / 2, np.pi / 2, 40))


def test_area_centroid_and_bounds():
    section = Section.polygon(L_SHAPE)
    assert_allclose([section.area, *section.centroid], [3, 5 / 6, 5 / 6])
    assert_allclose(section.bounds, [0, 0, 2, 2], atol=1e-15)
    assert_allclose(Section.ellipse(3, 1).rotated(np.pi / 4).bounds[3], np.sqrt(5))
    assert Section.rectangle(3, 2).centroid == (0, 0)


def test_moves_return_new_sections():
    section = Section.circle(1).translated(2, 0)
    assert section.rotated(1).centroid == section.scaled(3).centroid == (2, 0)
    assert_allclose(section.rotated(np.pi / 2, about=(0, 0)).centroid, [0, 2], atol=1e-15)
    assert section.scaled(3, about=(1, 0)).bounds == (1, -3, 7, 3)
    assert section.area == np.pi


def test_spline_is_fourth_order():
    errors = [
        Section.from_points(pairs(np.exp(2j * np.pi * np.arange(n) / n))).area / np.pi - 1
        for n in (20, 40)
    ]
    assert_allclose(errors[0] / errors[1], 16, rtol=0.02)


@pytest.mark.parametrize(
    ("points", "corners", "area"),
    [
        ([[0, 0], [4, 0], [3, 1], [1, 1]], 4, 3),
        (L_SHAPE, 6, 3),
        (pairs(ARC), 2, np.pi / 2),
        (pairs(np.r_[ARC + 2, -ARC - 2]), 4, 8 + np.pi),
    ],
    ids=["trapezoid", "polygon", "half disk", "stadium"],
)
def test_from_points_keeps_corners_and_straight_sides(points, corners, area):
    section = Section.from_points(points)
    assert len(section.corners) == corners
    assert_allclose(section.area, area, rtol=1e-7)


def test_closing_and_repeated_points_are_dropped():
    messy = np.repeat(np.vstack([L_SHAPE, L_SHAPE[:1]]), 2, axis=0)
    assert_allclose(Section.polygon(messy).corners, Section.polygon(L_SHAPE).corners)


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        ([[0, 0], [1, 1], [1, 0], [0, 1]], "crosses or touches itself near"),
        ([[0, 0], [2, 0], [2, 2], [1, 0], [0, 2]], "crosses or touches"),
        ([[0, 0], [1, 0], [2, 0]], "crosses or touches"),
        ([[0, 0], [1, 0], [0, 0]], "at least 3, got 2"),
        ([[0, 0], [1, 0], [np.nan, 1]], "finite, got nan"),
        ([0, 1, 2], r"shape \(n, 2\)"),
        ([[0, 0], [1], [1, 1]], "real number"),
        (np.zeros((100_001, 2)), "at most 100,000"),
    ],
)
@pytest.mark.parametrize("make", [Section.polygon, Section.from_points])
def test_bad_points(make, points, cause):
    with pytest.raises(ValueError, match=cause):
        make(points)


@pytest.mark.parametrize(("a", "b"), [(0, 0), (-1, 1), (1, np.inf), ([1, 2], 1)])
def test_bad_ellipse(a, b):
    with pytest.raises(ValueError, match="must be"):
        Section.ellipse(a, b)
