"""Added mass and impact in an ideal fluid: the code of an executable monograph.

Each paper's own formulas are in :mod:`hydrolib.papers`. The direct solvers share no
mathematics with them, which is what makes their agreement evidence.
"""

from hydrolib.numerics._accuracy import AccuracyWarning

__all__ = ["AccuracyWarning"]
