"""Which nodes are dry: guess, solve, and correct each node that breaks its inequality."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from hydrolib.numerics._arrays import Flags, Floats

_MOST_ROUNDS = 200
# A gap that opens more slowly than this share of the body's speed is rounding, and counts as shut.
_SHUT = 1e-7
_FASTEST = 3.0  # of a unit motion; only a slanting plate's map makes more, at its waterline
_SLIDING = 1e-14  # a normal velocity below this is the rounding of a tangential one


class Water(Protocol):
    """The operator N on one set of nodes."""

    #: The relative error of the pressures that it gives.
    noise: float

    def pressure(self, flux: Floats) -> Floats: ...

    def flux_on(self, dry: Flags, pressure: Floats) -> Floats:
        """The flux, zero off the `dry` nodes, that makes this `pressure` on them."""


@dataclass(frozen=True)
class Contact:
    """Values at the nodes."""

    velocity: Floats  # the body's, along the normal
    attached: Floats  # the pressure impulse if the water never let go
    pressure: Floats
    gap: Floats  # the speed at which it opens

    @property
    def dry(self) -> Flags:
        return self.gap > _shut(self.velocity)


def _shut(velocity: Floats) -> float:
    return _SHUT * min(float(np.abs(velocity).max()), _FASTEST)


def settle(water: Water, velocity: Floats, suction: float, guess: Flags | None = None) -> Contact:
    velocity = np.where(np.abs(velocity) < _SLIDING, 0, velocity)
    attached = water.pressure(velocity)
    dry = (attached < -suction) & (velocity < 0) if guess is None else guess
    floor = -suction - water.noise * np.abs(attached).max()
    shut, seen, cautious = -_shut(velocity), set(), False
    for _ in range(_MOST_ROUNDS):
        flux = np.where(dry, 0, velocity)
        flux += water.flux_on(dry, -suction - water.pressure(flux))
        pressure, gap = np.where(dry, -suction, water.pressure(flux)), flux - velocity
        wrong = np.where(dry, gap < shut, pressure < floor)
        if not wrong.any():
            return Contact(velocity, attached, pressure, gap)
        # Correcting all at once is quick, but can go in a circle. One at a time cannot.
        cautious = cautious or dry.tobytes() in seen
        seen.add(dry.tobytes())
        if cautious:
            wrong.flat[wrong.argmax() + 1 :] = False
        dry = dry ^ wrong
    raise RuntimeError(
        f"the dry region did not settle in {_MOST_ROUNDS} rounds. The usual cause is a very thin "
        "part or a narrow wedge of water; a section that is nearly a plate is better given as one"
    )
