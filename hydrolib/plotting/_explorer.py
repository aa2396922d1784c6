"""Figures with a slider that need no kernel and no network."""

from base64 import b64encode
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from html import escape
from io import BytesIO

import matplotlib.pyplot as plt
from matplotlib.figure import Figure

from hydrolib.numerics import _checks as check

_MAX_FRAMES = 200
_FULL_WIDTH = "740px"
# Inline handlers keep each explorer self-contained, in a notebook as on a page.
_SHOW = (
    "const box = this.closest('.hydrolib-explorer'), frames = box.querySelectorAll('img');"
    "frames.forEach((frame, i) => frame.style.display = i == this.value ? 'block' : 'none');"
    "const text = frames[this.value].dataset.value;"
    "box.querySelector('output').textContent = text; this.setAttribute('aria-valuetext', text);"
)
_ENLARGE = f"this.style.width = this.style.width ? '' : '{_FULL_WIDTH}';"  # for a phone
_PLAY = (
    "const slider = this.closest('.hydrolib-explorer').querySelector('input');"
    "const next = () => (+slider.value + 1) % (+slider.max + 1);"
    "const step = () => { slider.value = next(); slider.oninput() };"
    "this.timer = this.timer ? clearInterval(this.timer) : setInterval(step, 120);"
    "this.textContent = this.timer ? 'Pause' : 'Play';"
)


@dataclass(frozen=True)
class _Explorer:
    html: str
    still: bytes

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return {"text/html": self.html, "image/png": b64encode(self.still).decode()}

    def __repr__(self) -> str:
        return "<figure with a slider>"


def explorer(
    draw: Callable[[float], Figure],
    values: Iterable[float],
    *,
    label: str,
    alt: str,
    start: int = 0,
    play: bool = False,
) -> object:
    """A figure that a notebook displays with a slider, drawn in advance for up to 200 `values`.

    `draw` makes the figure for one value. `label` names the slider and `alt` describes the figure,
    both as plain text. Frame number `start` is shown first, and in print. `play` adds a button
    that animates the frames.
    """
    values = list(values)
    check.integer("the number of values", len(values), 2, _MAX_FRAMES)
    check.integer("start", start, 0, len(values) - 1)
    frames = []
    for index, value in enumerate(values):
        figure = draw(value)
        if index == start:
            still = _render(figure, format="png", dpi=200)
        image = _render(figure, format="webp", dpi=140, pil_kwargs={"quality": 85, "method": 2})
        plt.close(figure)
        frames.append(
            f'<img alt="{escape(alt)}" data-value="{value:.3g}" '
            f'style="display: {"block" if index == start else "none"}; width: 100%" '
            f'src="data:image/webp;base64,{b64encode(image).decode()}">'
        )
    button = f'<button type="button" onclick="{escape(_PLAY)}">Play</button>' * play
    # The track goes under its label where the two do not fit side by side.
    slider = (
        '<label style="display: flex; flex-wrap: wrap; flex: 1; gap: 0 1em; margin: 0">'
        f'{escape(label)}<input type="range" max="{len(values) - 1}" value="{start}" '
        f'aria-valuetext="{values[start]:.3g}" style="flex: 1 1 14em; min-width: 0" '
        'autocomplete="off" '  # or Back restores the slider's position but not its picture
        'data-lm-suppress-shortcuts="true" '  # or JupyterLab takes the arrow keys for itself
        f'oninput="{escape(_SHOW)}"></label>'
    )
    html = (
        f'<div class="hydrolib-explorer" style="max-width: {_FULL_WIDTH}; margin: auto">'
        f'<div style="overflow-x: auto"><div onclick="{escape(_ENLARGE)}">{"".join(frames)}</div>'
        '</div><div style="display: flex; gap: 1em; align-items: end; margin: 0.5em 0">'
        f'{button}{slider}<output style="min-width: 3.5em">{values[start]:.3g}</output></div></div>'
    )
    return _Explorer(html, still)


def _render(figure: Figure, *, format: str, dpi: int, pil_kwargs: dict | None = None) -> bytes:
    buffer = BytesIO()
    figure.savefig(buffer, format=format, dpi=dpi, pil_kwargs=pil_kwargs)
    return buffer.getvalue()
