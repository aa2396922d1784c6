"""The check in a student notebook. Its source is copied into the cell, so it imports for itself."""

import struct
from base64 import b64encode


def seal(expected: float) -> str:
    """The right answer in a form that cannot be read at a glance. It is not a secret."""
    return b64encode(struct.pack(">d", expected)).decode()


def _verdict(name: str, answer: object, sealed: str, percent: float) -> str:
    import base64
    import struct

    import numpy as np

    if answer is None:
        return f"Set `{name}` in the cell above, and run both cells again."
    if isinstance(answer, str | bytes):
        return f"`{name}` is the text {answer!r}. Give the number itself, without quotes or units."
    try:
        if np.asarray(answer).dtype == bool:
            return f"`{name}` is {answer}, and the exercise asks for a number."
        values = np.ma.filled(np.ma.asarray(answer).astype(complex), np.nan)
    except (TypeError, ValueError, OverflowError):
        return f"`{name}` must be a number, and is of type {type(answer).__name__}."
    if values.size != 1:
        return f"`{name}` holds {values.size} numbers. Pick the one that is asked for."
    value = values.item()
    if not np.isfinite(value):
        return f"`{name}` is {answer}. Look for a division by zero, or a point inside the body."
    if abs(value.imag) > 1e-9 * abs(value):
        return f"`{name}` is complex, {value:.6g}. Is its modulus wanted, or its real part?"

    judged = f"{name} = {value.real:.7g}"
    ratio = value.real / struct.unpack(">d", base64.b64decode(sealed))[0]
    if abs(ratio - 1) <= percent / 100:
        return f"Right. {judged} is within {percent:g}% of the book's value."
    for factor, hint in [
        (-1, "has the right size, but the wrong sign."),
        (100, "is 100 times too large. Give a fraction, not a percentage."),
        (1000, "is 1000 times too large. Check the units, and the density rho."),
        (1025, "is 1025 times too large. Check the density rho."),
        (1 / 1000, "is 1000 times too small. Check the units, and the density rho."),
        (1 / 1025, "is 1025 times too small. Check the density rho."),
    ]:
        if abs(ratio / factor - 1) <= percent / 100:
            return f"Not yet: {judged} {hint}"
    if abs(ratio - 1) < 0.1:
        return f"Not yet: {judged} is close, but not within {percent:g}%. Is it an estimate?"
    return f"Not yet: {judged} is 10% or more away."
