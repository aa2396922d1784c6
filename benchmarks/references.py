"""The values that errors are measured against. None comes from hydrolib's solvers."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hydrolib.papers import blokh

STORED = Path(__file__).parents[1] / "tests" / "reference"
MULTIPOLES = 320
BLOKH_RTOL = 1e-9  # as blokh.vertical_axis states


@dataclass(frozen=True)
class Reference:
    """Values, with a row for each frequency if there are several, and their relative accuracy."""

    values: np.ndarray
    rtol: float

    def error(self, values: ArrayLike, over_rows: Callable[[np.ndarray], Any] = np.max) -> str:
        """The largest relative error in a row, or a bound if the reference cannot resolve it."""
        error = over_rows(np.abs(np.asarray(values) / self.values - 1).max(axis=-1))
        return f"< {self.rtol:.0e}" if error < self.rtol else f"{error:.1e}"

    def median_and_worst(self, values: ArrayLike) -> tuple[str, str]:
        return self.error(values, np.median), self.error(values)


def stored(name: str, quantity: str, **inputs: object) -> Reference:
    """A case that a separate program computed for the tests."""
    for case in json.loads((STORED / f"{name}.json").read_text())["cases"]:
        if case["quantity"] == quantity and case["inputs"] == inputs:
            return Reference(np.array([case["value"]]), case["rtol"])
    raise LookupError(f"{name}.json has no {quantity} for {inputs}")


def joined(parts: Sequence[Reference]) -> Reference:
    values = np.concatenate([part.values for part in parts])
    return Reference(values, max(part.rtol for part in parts))


def summed(series: Callable[[np.ndarray, int], np.ndarray], wavenumbers: np.ndarray) -> Reference:
    """A multipole series. Its accuracy is taken as the most that halving the terms changes it."""
    coarse, fine = (series(wavenumbers, terms) for terms in (MULTIPOLES // 2, MULTIPOLES))
    return Reference(fine, float(np.abs(coarse / fine - 1).max()))


def hemisphere_surge_at_impact() -> Reference:
    mass = blokh.vertical_axis(1.0, 1.0).lambda_ * 2 / 3 * np.pi
    return Reference(np.array([mass]), BLOKH_RTOL)
