import numpy as np
import pytest
from numpy import pi
from numpy.testing import assert_allclose
from scipy.special import j1

import hydrolib as hl
from hydrolib.papers import haskind


def test_dispersion_relation_and_group_velocity():
    k = np.geomspace(1e-6, 1e5, 60)
    omega = np.sqrt(9.81 * k * np.tanh(2 * k))
    assert_allclose(haskind.wavenumber(omega, depth=2), k, rtol=1e-14)
    faster, slower = (haskind.wavenumber(omega * (1 + s * 1e-5), depth=2) for s in (1, -1))
    assert_allclose(
        haskind.group_velocity(omega, depth=2), 2e-5 * omega / (faster - slower), rtol=1e-9
    )


@pytest.mark.parametrize("depth", [3.0, np.inf])
@pytest.mark.parametrize("strength", [{"source": 1}, {"vortex": 1}])
def test_singularities_meet_their_conditions(strength, depth):
    def velocity(x, y):
        return haskind.singularity_velocity(
            x, y, submergence=1, omega=0.9, depth=depth, g=1, **strength
        )

    x = np.linspace(-5, 5, 11)
    # Along the surface, the derivative of v = νφ is ∂v/∂x = νu.
    slope = -(velocity(x + 1e-5, 0) - velocity(x - 1e-5, 0)).imag / 2e-5
    assert_allclose(slope, 0.81 * velocity(x, 0).real, atol=1e-9)
    ring = 0.5 * np.exp(2j * pi * np.arange(64) / 64)
    circuit = 2j * pi * np.mean(velocity(ring.real, ring.imag - 1) * ring, axis=1)
    assert_allclose(circuit, [1j if "source" in strength else 1, 0], atol=1e-12)
    if depth < np.inf:
        assert np.abs(velocity(x, -depth).imag).max() < 1e-12
        first, second = velocity(np.array([60, 60.5]), 0).real
        far, k = first + 1j * second, haskind.wavenumber(0.9, depth=depth, g=1)
        assert_allclose(far[1] / far[0], np.exp(-0.5j * k), rtol=1e-10)


def test_third_example_in_closed_form():
    r0, h, h0, omega, r1, alpha = 0.5, 2, 4, 0.8, 0.1, 0.07j
    kochin = haskind.unbounded_ellipse(r0, r0, h, pulsation=omega * r1, sway=omega * alpha)
    k, nu = haskind.wavenumber(omega, depth=h0, g=1), omega**2
    n, c = nu * h0 + np.sinh(k * h0) ** 2, np.cosh(k * (h0 - h))
    waves = haskind.waves(kochin, omega, depth=h0, g=1)
    amplitudes = (
        2 * pi * r0 * nu * c * np.sinh(k * h0) / n * abs(alpha * r0 * k - np.array([1j, -1j]) * r1)
    )
    assert_allclose(np.abs([waves.plus, waves.minus]), amplitudes, rtol=1e-13)
    x, _, moment = haskind.mean_loads(kochin, omega, depth=h0, rho=1, g=1)
    common = pi**2 * nu * omega**2 * r0**3 * r1 * abs(alpha) / n
    assert_allclose(x, 4 * common * k * c**2, rtol=1e-13)
    assert_allclose(moment, h * x - common * np.sinh(2 * k * (h0 - h)), rtol=1e-11)


@pytest.mark.parametrize(
    ("omega", "factor"), [(1e-5, 1 / np.tan(pi / 3)), (1e5, -1 / np.sin(pi / 3))]
)
def test_pulsating_circle_at_the_two_frequency_limits(omega, factor):
    kochin = haskind.unbounded_ellipse(0.5, 0.5, 1, pulsation=1)
    lift = haskind.mean_loads(kochin, omega, depth=3, rho=1, g=1)[1]
    assert_allclose(lift, pi**2 * 0.25 / 6 * factor, rtol=1e-8)


def test_heaving_ellipse_and_its_waveless_frequencies():
    kochin, omega, d = haskind.unbounded_ellipse(2, 1, 3, heave=1), np.array([0.5, 1.2]), np.sqrt(3)
    printed = 2 * pi * omega * 6 / d * np.exp(-3 * omega**2) * abs(j1(omega**2 * d))
    assert_allclose(abs(haskind.waves(kochin, omega, g=1).plus), printed, rtol=1e-13)
    silent = haskind.waveless_frequency(2, 1, n=2, depth=5)
    at, beside = abs(haskind.waves(kochin, [silent, 1.05 * silent], depth=5).plus)
    assert at < 1e-13 * beside


def test_deep_bodies_approach_the_exact_solution_in_every_mode():
    motion = np.array([0.1, 0.2j, 0.3 - 0.1j])
    exact = hl.radiation(hl.Section.ellipse(1, 2).translated(0, -200), omega=0.1, depth=500, g=1)
    velocities = dict(zip(exact.modes, np.conj(-0.1j * motion), strict=True))
    kochin = haskind.unbounded_ellipse(1, 2, 200, **velocities)
    assert_allclose(
        haskind.mean_loads(kochin, 0.1, depth=500, g=1), exact.mean_loads(motion), rtol=1e-3
    )
    roll = haskind.waves(haskind.unbounded_ellipse(1, 2, 200, roll=0.1j), 0.1, depth=500, g=1)
    assert_allclose(roll.plus, exact.wave_amplitude[0, 2].conj(), rtol=5e-3)


def test_thin_bodies():
    omega = np.geomspace(0.01, 30, 8)
    exponential = haskind.thin_body(lambda y: 0.1 * np.exp(y / 2), omega, draft=np.inf, g=1)
    assert_allclose(exponential, -0.1 * omega / (0.5 + omega**2), rtol=1e-11)
    thin = haskind.thin_body(
        lambda y: 1e-9 * np.sqrt(max(1 - (y + 2) ** 2, 0)), 0.8, draft=3, top=1, depth=4, g=1
    )
    ellipse = haskind.waves(haskind.unbounded_ellipse(1e-9, 1, 2, heave=1), 0.8, depth=4, g=1)
    assert_allclose([thin, thin], [ellipse.plus, ellipse.minus], rtol=1e-8)


def test_a_circle_may_almost_touch_the_bottom():
    kochin = haskind.unbounded_ellipse(1, 1, 2, pulsation=1)
    lift = haskind.mean_loads(kochin, 1e-5, depth=3.005, rho=1, g=1)[1]
    assert_allclose(lift, pi**2 / 6.01 / np.tan(2 * pi / 3.005), rtol=1e-8)
    with pytest.raises(ValueError, match="overflows for a tall body"):
        haskind.mean_loads(haskind.unbounded_ellipse(0.1, 1, 1.005, heave=1), 1)


def test_short_waves_from_a_tall_body_do_not_overflow():
    assert haskind.waves(haskind.unbounded_ellipse(1, 2, 3, heave=1), 1e3, depth=9).power == 0


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: haskind.unbounded_ellipse(1, 1, 0.5), "submergence must be over 1"),
        (lambda: haskind.unbounded_ellipse(2, 1, 3, pulsation=1), "needs a circle"),
        (
            lambda: haskind.waves(haskind.unbounded_ellipse(1, 1, 3), 1, depth=4),
            "depth must be over 4",
        ),
        (
            lambda: haskind.waves(
                haskind.Kochin(np.cos, submergence=3, half_width=1, half_height=1), 1
            ),
            "must return shape",
        ),
        (lambda: haskind.wavenumber(-1), "omega must be positive"),
        (lambda: haskind.waveless_frequency(1, 2), "only a wide ellipse"),
        (lambda: haskind.thin_body(lambda y: y, 1, draft=1), "positive or zero"),
        (lambda: haskind.thin_body(abs, 1, draft=2, depth=1), "at most the depth"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
