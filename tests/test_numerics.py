import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import zeta

import hydrolib as hl
from hydrolib.numerics._accuracy import warn_inaccurate
from hydrolib.numerics._series import continued_fraction, sum_to_infinity


@pytest.mark.parametrize("length", [1, 2, 50])
def test_continued_fraction_matches_the_plain_loop(length):
    b, c = np.exp(np.random.default_rng(0).uniform(-30, 30, (2, 4, length)))
    expected = b.copy()
    for j in range(1, length):
        expected[:, j] += c[:, j] / expected[:, j - 1]
    assert_allclose(continued_fraction(b, c), expected, rtol=1e-14)


@pytest.mark.parametrize("shift", [0, 10, 1000])
def test_sum_to_infinity_bounds_its_own_error(shift):
    total, error = sum_to_infinity(lambda n: np.array((n + shift) ** -3.0), (2, 3, 4), 5e-11, 2**22)
    assert abs(total / zeta(3, shift + 1) - 1) <= error <= 1e-10


def test_sum_to_infinity_admits_falling_short():
    _, error = sum_to_infinity(lambda n: np.array(n**-1.5), (2, 3), 1e-10, 1024)
    assert error > 1e-3


def test_warning_points_at_the_caller():
    with pytest.warns(hl.AccuracyWarning, match="short") as caught:
        warn_inaccurate("short")
    assert caught[0].filename == __file__
