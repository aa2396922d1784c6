"""A floating body of revolution in waves: plain rings, on the body and on the whole surface.

As for a floating section, there are no irregular frequencies. Points are r + iz in units of the
body's radius, and the time factor is exp(-iωt).
"""
