"""The self-similar entry of a wedge, as an integral equation for the slope of the surface.

The water is mapped onto a strip, with the cheeks along one edge and the surface along the other.
On both, σ runs from the left jet's tip at -∞ to the right one's at +∞. The apex is at σ = a on
the body's edge, and infinity at σ = 0 on the surface's. The equations are in the book's chapters
on the wedge and on the solvers, which write s for σ and n for k - 1.
"""
