import numpy as np
import pytest
from numpy import pi
from numpy.testing import assert_allclose

import hydrolib as hl
from hydrolib.papers import sabaneev

both_boundaries = pytest.mark.parametrize(("boundary", "sigma"), [("wall", 1), ("free", -1)])


def exact(a, b, h, boundary):
    level = {"wall" if boundary == "wall" else "free_surface": h}
    return hl.added_mass(hl.Section.ellipse(a, b), rho=1, rtol=1e-13, **level)


@both_boundaries
def test_formulas_in_the_papers_own_variables(boundary, sigma):
    a, b, h = np.array([1.5, 3, 10]), 1.0, np.array([[1.1], [4]])
    e2 = 1 - b**2 / a**2
    ratio, far = np.sqrt(1 - e2), 1 - np.sqrt(1 - 1 / (1 + 4 * h**2 / (a**2 - b**2)))
    short, long = 1 - ratio, 1 / ratio - 1
    rotation = (short**2 / ratio + 2 * sigma * far**2) / (2 * short**2 / e2 - 2 * sigma * far**2)
    for function, printed in [
        (sabaneev.chi1, (short + sigma * far) / (long - sigma * far)),
        (sabaneev.chi2, (long + sigma * far) / (short - sigma * far)),
        (sabaneev.chi3, e2 / (2 - e2) * rotation),
    ]:
        assert_allclose(function(a, b, h, boundary=boundary), printed, rtol=1e-13)


@both_boundaries
@pytest.mark.parametrize(("a", "b"), [(2, 1), (1, 2), (1, 0.1)])
def test_leading_terms_on_the_corrections_alone(a, b, boundary, sigma):
    h = 60
    matrix, alone = exact(a, b, h, boundary).matrix, pi / 8 * (a**2 - b**2) ** 2
    leading = sabaneev.lambda33_leading(a, b, h, boundary=boundary)
    assert_allclose(leading - alone, matrix[2, 2] - alone, rtol=1e-3)
    assert_allclose(sabaneev.lambda13_leading(a, b, h, boundary=boundary), matrix[0, 2], rtol=1e-3)
    published = sabaneev.chi3(a, b, h, boundary=boundary) * pi * a * b * (a**2 + b**2) / 4
    share = 2 * (a**2 + 2 * a * b - b**2) / (3 * (a + b) ** 2)
    assert_allclose(published - alone, share * (matrix[2, 2] - alone), rtol=1e-3)
    error = sabaneev.chi1(a, b, h, boundary=boundary) * pi * a * b / matrix[0, 0] - 1
    assert_allclose(error, 3 * sigma * (a + b) ** 2 * (a**2 - b**2) / (128 * h**4), rtol=3e-3)


@both_boundaries
def test_circle_at_contact(boundary, sigma):
    contact = pi**2 / (3 if sigma > 0 else 6) - 1
    values = sabaneev.circle_chi(2, [2, 2e9], boundary=boundary)
    assert_allclose(values, [contact, 1], rtol=1e-11)


@both_boundaries
@pytest.mark.parametrize(("motion", "mode"), [("x", "sway"), ("y", "heave"), ("rotation", "roll")])
def test_potential_approaches_the_exact_one(motion, mode, boundary, sigma):
    x, y = np.array([-3, 0.5, 4]), np.array([0, -2, 19])
    w = sabaneev.complex_potential(x, y, 2, 1, 20, motion=motion, boundary=boundary)
    assert_allclose(w.real, exact(2, 1, 20, boundary).potential(x, y, mode), atol=2e-4)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [((2, 1, [2, 0.9]), "h must be larger than b.*0.9"), ((2, 0, 1), "b must be positive")],
)
def test_bad_input(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        sabaneev.chi2(*arguments, boundary="wall")
    with pytest.raises(ValueError, match="boundary must be one of"):
        sabaneev.chi1(2, 1, 3, boundary="lid")
