"""Seeded families of shapes whose true form is known. Points are complex numbers."""

import numpy as np
from numpy import pi


def pairs(z):
    return np.column_stack([np.real(z), np.imag(z)])


def area(z):
    return abs(np.sum(np.conj(z) * np.roll(z, -1)).imag) / 2


def volume(z):
    r, next_r = z.real[:-1], z.real[1:]
    return abs(pi / 3 * (r**2 + r * next_r + next_r**2) @ np.diff(z.imag))


def arc(centre, radius, start, end, edges):
    return centre + radius * np.exp(1j * np.linspace(start, end, edges + 1))


def angles(rng, count, jitter):
    return 2 * pi * (np.arange(count) + rng.uniform(0, jitter, count) + rng.uniform()) / count


def filled(z, spacing):
    """With more points along each edge of an open list."""
    edges = zip(z[:-1], z[1:], strict=True)
    parts = [np.linspace(a, b, max(int(abs(b - a) / spacing), 1) + 1)[:-1] for a, b in edges]
    return np.concatenate([*parts, z[-1:]])


def star(rng):
    count = rng.integers(4, 16)
    return rng.uniform(0.4, 1, count) * np.exp(1j * angles(rng, count, 0.9))


def straight_profile(rng):
    """Half of them wander gently, like a spar."""
    count, draft = rng.integers(2, 8), rng.uniform(0.5, 30)
    z = np.r_[-draft, np.sort(rng.uniform(-draft, 0, count - 1)), 0]
    gentle = 3 + np.cumsum(rng.uniform(-0.3, 0.3, count + 1))
    r = gentle if rng.uniform() < 0.5 else rng.uniform(1, 3, count + 1)
    return np.r_[-1j * draft * rng.choice([1, 1.05]), r + 1j * z]


def blob(rng):
    """A smooth closed curve, as a function of an angle."""
    waves = [(k, rng.uniform(0, 0.2 / k), rng.uniform(0, 2 * pi)) for k in (2, 3, 4)]
    aspect = 10 ** rng.uniform(-0.8, 0)

    def curve(t):
        radius = 1 + sum(size * np.cos(k * t + phase) for k, size, phase in waves)
        return radius * (np.cos(t) + 1j * aspect * np.sin(t))

    return curve


def bowl(rng):
    """A smooth profile, as a function that runs from 0 at the keel to 1 at the waterline."""
    draft, swell = 10 ** rng.uniform(-0.5, 0.5), rng.uniform(-0.15, 0.15)

    def curve(s):
        t = pi / 2 * s
        return (1 + swell * np.cos(2 * t)) * (np.sin(t) - 1j * draft * np.cos(t))

    return curve


def round_bilge(rng):
    """A flat bottom, an arc and a straight side; as a function of the arc's number of edges."""
    flat, side, radius = *rng.uniform(0.5, 4, 2), rng.uniform(0.1, 1)

    def curve(edges):
        bilge = arc(flat - 1j * side, radius, -pi / 2, 0, edges)
        return np.r_[-1j * (side + radius), bilge, flat + radius]

    return curve


def bowed_polygon(rng):
    """Corners joined by straight sides and arcs; as a function of the arcs' number of edges."""
    count = rng.integers(4, 7)
    corners = rng.uniform(0.8, 1, count) * np.exp(1j * angles(rng, count, 0.4))
    bows = rng.uniform(0.05, 0.3, count) * rng.choice([-1, 0, 0, 1], count)

    def curve(edges):
        s = np.arange(edges) / edges
        shares = [np.expm1(2j * bow * s) / np.expm1(2j * bow) if bow else s[:1] for bow in bows]
        sides = zip(corners, np.roll(corners, -1), shares, strict=True)
        return np.concatenate([start + (end - start) * share for start, end, share in sides])

    return curve, corners
