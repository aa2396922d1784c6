"""A section that pierces the surface: Green's identity with plain sources, on hull and surface.

The hull's interior plays no part, so there are no irregular frequencies. Lengths are in units of
the hull's radius, from the centre of its waterplane, and the time factor is exp(-iωt).
"""
