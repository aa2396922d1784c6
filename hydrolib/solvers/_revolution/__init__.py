"""The solver behind ``impact``.

A potential is f(r, z) cos mθ, with m = 0 in heave and m = 1 in surge and pitch, so the problem
reduces to the meridian. Points are r + iz in units of the body's radius, with z up.
"""
