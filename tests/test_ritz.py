import numpy as np
import pytest
from numpy.testing import assert_allclose

from hydrolib.papers import blokh
from hydrolib.solvers.ritz import half_filled_ellipsoid


@pytest.mark.parametrize("a", [0.05, 0.5, 2, 20])
def test_ritz_equals_the_series_cut_at_the_same_degree(a):
    def series(axis, motion):
        return blokh.series_terms(5, a, 1, axis=axis, motion=motion, region="interior").sum()

    mass = 2 / 3 * np.pi * a
    upright = half_filled_ellipsoid([1, 1, a], degree=11, rho=1) / mass
    lying = half_filled_ellipsoid([a, 1, 1], degree=11, rho=1) / mass
    assert_allclose(
        [upright[0, 0], lying[0, 0], lying[1, 1], lying[5, 5] * 5 / (a**2 + 1)],
        [series("vertical", "x"), *(series("horizontal", m) for m in ("x", "y", "yaw"))],
        rtol=1e-11,
    )
    # The solver's z points up and the paper's down.
    vertical = blokh.vertical_axis(a, 1, region="interior")
    horizontal = blokh.horizontal_axis(a, 1, region="interior")
    assert_allclose(-upright[0, 4], vertical.z0 * vertical.lambda_, rtol=1e-11)
    assert_allclose(-lying[0, 4], horizontal.z0 * horizontal.lambda_x, rtol=1e-11)


def test_roll_of_a_triaxial_tank_is_half_that_of_the_full_cavity():
    a, b, c = 3, 2, 1
    matrix = half_filled_ellipsoid([a, b, c], degree=16, rho=1)
    full = 4 / 15 * np.pi * a * b * c * (b**2 - c**2) ** 2 / (b**2 + c**2)
    assert_allclose(matrix[3, 3], full / 2, rtol=1e-12)
    assert_allclose(matrix, matrix.T, atol=1e-11)


@pytest.mark.parametrize(
    ("axes", "degree", "cause"),
    [([1, 1], 3, "three"), ([1, -1, 1], 3, "-1"), ([1, 1, 1], 17, "17"), ([1, 1, 1e4], 3, "1000")],
)
def test_bad_input(axes, degree, cause):
    with pytest.raises(ValueError, match=cause):
        half_filled_ellipsoid(axes, degree=degree)
