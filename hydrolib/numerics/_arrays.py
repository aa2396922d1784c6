"""Array types, and two habits of functions that take arrays."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Flags = NDArray[np.bool_]
Integers = NDArray[np.int64]


def unwrap(array: Floats) -> float | Floats:
    """Give back a plain float where the input was scalar."""
    return float(array) if np.ndim(array) == 0 else array


def batches(count: int, size: int) -> Iterator[slice]:
    """Slices that cover `count` items, `size` (or one) at a time, to bound the memory used."""
    size = max(size, 1)
    return (slice(start, start + size) for start in range(0, count, size))
