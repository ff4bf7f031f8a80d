"""Section 3: the expected information about the mean and standard deviation, in closed form.

Matrices are in units of n / sigma**2. A design is given by ``failed``, the distribution function
at each stage with the end of the test last, and ``withdrawn``, the fractions of the n units that
leave at the stages before the end.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._arrays import Floats
from ..._errors import InputError


def density(z: ArrayLike) -> Floats:
    return np.exp(-np.square(z) / 2) / np.sqrt(2 * np.pi)


def hazard(z: ArrayLike) -> Floats:
    """The paper's A, in a form that holds in both tails."""
    return np.sqrt(2 / np.pi) / special.erfcx(np.divide(z, np.sqrt(2)))


def of_survivor(z: float) -> Floats:
    """The observed information of one unit censored at ``z``: the three terms of (3.7)."""
    return _of_survivor(z, hazard(z))


def _of_survivor(z: float, rate: float | Floats) -> Floats:
    slope = rate * (rate - z)
    cross = rate + z * slope
    return np.array([[slope, cross], [cross, z * (rate + cross)]])


def of_failures(z: float) -> Floats:
    """The observed information of a failure, integrated over the density up to ``z``."""
    p, height = special.ndtr(z), density(z)
    return np.array([[p, -2 * height], [-2 * height, 2 * p - 3 * z * height]])


def singly_censored(z: float) -> Floats:
    """The expected information of one unit that is watched until ``z``."""
    return of_failures(z) + special.ndtr(-z) * of_survivor(z)


def shares(failed: ArrayLike, withdrawn: ArrayLike) -> Floats:
    """The test is a mixture of singly censored tests, one a stage. These are their weights."""
    p, leaving = np.asarray(failed, dtype=float), np.asarray(withdrawn, dtype=float)
    if p.ndim != 1 or leaving.shape != (p.size - 1,):
        raise InputError("give one withdrawn fraction for each stage before the end")
    if not (np.diff(np.r_[0.0, p, 1.0]) > 0).all():
        raise InputError(f"the failed fractions must rise between 0 and 1, unlike {p.tolist()}")
    early = leaving / (1 - p[:-1])
    if not ((early >= 0).all() and early.sum() <= 1 + 1e-12):
        raise InputError(
            f"cannot withdraw {leaving.tolist()}: each must lie from 0 to what is left"
        )
    return np.r_[early, max(1 - early.sum(), 0.0)]


def exact_information(failed: ArrayLike, withdrawn: ArrayLike) -> Floats:
    """The expectation of (3.1) to (3.3), in a test so large that no stage runs short of units."""
    weights = shares(failed, withdrawn)
    return np.tensordot(weights, [singly_censored(z) for z in special.ndtri(failed)], axes=1)


def information_as_printed(
    failed: ArrayLike,
    withdrawn: ArrayLike,
    quantile_errors: ArrayLike = 0.0,
    density_errors: ArrayLike = 0.0,
) -> Floats:
    """(3.4) to (3.7), term by term, from a normal table that may be read with errors.

    Each stage has its quantile, the density looked up at that quantile, and from it the hazard.
    """
    shares(failed, withdrawn)
    p = np.asarray(failed, dtype=float)
    z = special.ndtri(p) + np.asarray(quantile_errors)
    height = density(z) + np.asarray(density_errors)
    rate = height / (1 - p)
    end, top = z[-1], height[-1]
    bend = top * (rate[-1] - end)
    cross, corner = end * bend - top, 2 * p[-1] - end * top + end**2 * bend
    information = np.array([[p[-1] + bend, cross], [cross, corner]])
    for j, leaving in enumerate(np.asarray(withdrawn)):
        gap = p[-1] - p[j]
        cross, corner = 2 * gap * top / p[-1], -2 * gap + 3 * (end * top - z[j] * height[j])
        unseen = np.array([[-gap, cross], [cross, corner]])
        survivors = _of_survivor(z[j], rate[j]) + (gap - 1) * _of_survivor(end, rate[-1])
        information += leaving * (unseen + survivors)
    return information


def information_of_example(failed: ArrayLike, withdrawn: ArrayLike) -> Floats:
    """The same with the third term of (3.5) subtracted, which gives the printed standard errors."""
    information = information_as_printed(failed, withdrawn)
    end = special.ndtri(np.asarray(failed)[-1])
    information[1, 1] -= 2 * end**2 * density(end) * (hazard(end) - end)
    return information
