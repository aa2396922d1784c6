"""A small picture of a shape as it was understood, for a notebook to display."""

from html import escape

import numpy as np

from hydrolib.numerics._arrays import Complexes

_WIDTH, _HEIGHT, _MARGIN, _LINE = 400, 170, 12, 17  # pixels


def drawing(outline: Complexes, corners: Complexes, caption: list[str], floating: bool) -> str:
    """SVG, to scale, with a dot at each corner and, if `floating`, the surface."""
    low = complex(outline.real.min(), outline.imag.min())
    span = complex(np.ptp(outline.real), np.ptp(outline.imag))
    scale = 1 / max(span.real / (_WIDTH - 4 * _MARGIN), span.imag / _HEIGHT)
    bottom = _MARGIN + scale * span.imag
    height = bottom + _MARGIN + _LINE * len(caption)

    def pixels(z: Complexes) -> Complexes:
        return scale * (z - low - span.real / 2).conj() + complex(_WIDTH / 2, bottom)

    def thinned(z: Complexes) -> Complexes:
        """One point to a pixel is enough."""
        return pixels(z)[np.diff(pixels(z).round(), prepend=np.inf) != 0]

    points = " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in thinned(outline))
    parts = [f'<rect width="{_WIDTH}" height="{height:.0f}" fill="white"/>']
    if floating:
        parts.append(f'<path d="M0 {_MARGIN}H{_WIDTH}" stroke="#0072B2" stroke-width="1.5"/>')
    parts.append(f'<polygon points="{points}" fill="#D9D4C7" stroke="#222"/>')
    parts += [
        f'<circle cx="{dot.real:.1f}" cy="{dot.imag:.1f}" r="3" fill="#D55E00"/>'
        for dot in thinned(corners)
    ]
    parts += [
        f'<text x="{_WIDTH / 2}" y="{bottom + 5 + _LINE * number:.0f}" fill="#222" font-size="12" '
        f'font-family="sans-serif" text-anchor="middle">{escape(line)}</text>'
        for number, line in enumerate(caption, 1)
    ]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="0 0 {_WIDTH} {height:.0f}" '
        f'width="{_WIDTH}" style="max-width: 100%"><title>{escape("; ".join(caption))}</title>'
        f"{''.join(parts)}</svg>"
    )


def counted(corners: int) -> str:
    return "1 corner" if corners == 1 else f"{corners or 'no'} corners"
