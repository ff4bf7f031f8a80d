"""The standard Pearson III distribution, from SciPy, so that it can check the package's own."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from ..._arrays import Floats

density, survival, quantile = stats.pearson3.pdf, stats.pearson3.sf, stats.pearson3.ppf

#: The spacing of the skew in the paper's appendix.
TABLE_STEP = 0.1


class Point(NamedTuple):
    mean: float
    sd: float
    skew: float

    def standardise(self, x: ArrayLike) -> Floats:
        return (np.asarray(x, dtype=float) - self.mean) / self.sd


def hazard(z: ArrayLike, skew: float) -> Floats:
    return density(z, skew) / survival(z, skew)


def survival_slope(z: ArrayLike, skew: float) -> Floats:
    """The derivative of the survival function in the skew, by a five-point difference."""
    step = 1e-3
    near, far = (survival(z, skew + h) - survival(z, skew - h) for h in (step, 2 * step))
    return (8 * near - far) / (12 * step)


def appendix_exact(z: ArrayLike, skew: float) -> Floats:
    """What the appendix's heading promises: the skew times the derivative of ln S in it."""
    return skew * survival_slope(z, skew) / survival(z, skew)


def appendix_as_printed(z: ArrayLike, skew: float) -> Floats:
    """What the appendix holds: a forward difference in place of the derivative."""
    return skew * (survival(z, skew + TABLE_STEP) / survival(z, skew) - 1) / TABLE_STEP


Appendix = Callable[[ArrayLike, float], Floats]
