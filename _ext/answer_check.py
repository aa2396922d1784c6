"""The check in a student notebook. Its source is copied into the cell, so it imports for itself."""


def verdict(answer: object, expected: float, percent: float) -> str:
    import numpy as np

    if answer is None:
        return "Set `answer` in the cell above, and run both cells again."
    if isinstance(answer, str | bytes):
        return "`answer` is text. Give the number itself, without quotes or units."
    try:
        if np.asarray(answer).dtype == bool:
            return "`answer` is true or false, and the exercise asks for a number."
        values = np.ma.filled(np.ma.asarray(answer).astype(complex), np.nan)
    except (TypeError, ValueError, OverflowError):
        return f"`answer` must be a number, and is of type {type(answer).__name__}."
    if values.size != 1:
        return f"`answer` holds {values.size} numbers. Pick the one that is asked for."
    value = values.item()
    if not np.isfinite(value):
        return "`answer` is not finite. Look for a division by zero, or a point inside the body."
    if abs(value.imag) > 1e-9 * abs(value):
        return "`answer` is complex. Is its modulus wanted, or its real part?"
    ratio = value.real / expected
    for factor, message in [
        (1, "Right."),
        (-1, "Not yet: the size is right, but the sign is not."),
        (100, "Not yet: that is 100 times too large. Give a fraction, not a percentage."),
    ]:
        if abs(ratio / factor - 1) <= percent / 100:
            return message
    if abs(ratio - 1) < 0.1:
        return f"Not yet: close, but not within {percent:g}%. Is it an estimate, or rounded?"
    return "Not yet: that is 10% or more away."
