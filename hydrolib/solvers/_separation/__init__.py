"""An impact in which the water may let go of the body.

With φ = 0 on the surface, the water's normal velocity f on the body fixes the pressure impulse
there, p = N f. Where it is wet f is the body's own; where it is dry p is minus the suction. Lengths
are in units of the shape's size, and the density is 1.
"""
