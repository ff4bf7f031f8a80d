"""The one solver: Newton's method with step halving, on a batch of problems at once.

With at most three coordinates, the algebra is written entry by entry. Each entry is an array over
the batch, or a plain number if there is one problem.
"""

from operator import mul, truediv
from typing import Any, NamedTuple, Protocol

import numpy as np

from .._arrays import Flags, Floats, entries, every, some
from .._families.quantities import K
from .likelihood import Derivatives

_MAX_STEPS = 200
# Steps are measured against these plus the coordinates: a and k may be zero, while b is a scale.
_FLOOR = (1.0, 1e-300, 1.0)
# The longest step, in that measure. No halving of it may land b on zero, where it would stick.
_LONGEST = 1.7
# NumPy's own numbers, which mix with its flags twenty times as fast as Python's do.
_ONE, _HALF = np.float64(1), np.float64(0.5)


class Objective(Protocol):
    def __call__(self, theta: Floats) -> Derivatives: ...

    def take(self, rows: Any) -> "Objective": ...


class Maximum(NamedTuple):
    """Where each problem ended. If it did not converge, that is the best point seen."""

    theta: Floats
    value: Floats
    #: The inverse of minus the Hessian in the free coordinates.
    covariance: Floats
    converged: Flags

    def take(self, rows: Any) -> "Maximum":
        return Maximum._make(part[rows] for part in self)

    def put(self, rows: Any, other: "Maximum", chosen: Any = slice(None)) -> None:
        """Overwrite these rows with the chosen rows of another result."""
        for mine, theirs in zip(self, other, strict=True):
            mine[rows] = theirs[chosen]


def magnitude(theta: Floats) -> Floats:
    """The size of a large change in each coordinate."""
    return np.abs(theta) + _FLOOR[: theta.shape[-1]]


def maximise(
    objective: Objective,
    theta: Floats,
    free: tuple[int, ...],
    shape_limits: Floats | None = None,
    tolerance: float = 1e-8,
    hopeless: Any = -np.inf,
) -> Maximum:
    """Climb from each row of theta, moving only the free coordinates.

    A problem has converged when its Hessian is negative definite and its Newton step is within
    the tolerance. That last step is taken too, so the error left is about the tolerance squared.
    A problem is given up when its shape leaves its limits, when no step makes progress, or at once
    if its value is no more than ``hopeless``.
    """
    state = (theta.copy(), *objective(theta))
    rows, possible = np.arange(len(theta)), state[1] > hopeless
    result = Maximum(state[0], state[1], np.empty((len(theta), len(free), len(free))), possible)
    if not free:
        return result
    # The share of its step that each problem may take. It is zero for one that has no hope.
    share = _ONE * entries(possible)
    for steps_left in range(_MAX_STEPS, -1, -1):
        theta, value, gradient, hessian = state
        point = entries(theta)
        units = [_FLOOR[i] + abs(point[i]) for i in free]
        step, covariance, definite = _newton_step(entries(gradient), entries(hessian), free, units)
        size = sum(map(abs, map(truediv, step, units)))
        if shape_limits is not None:
            low, high = entries(shape_limits[rows])
            share = share * ((low <= point[K]) & (point[K] <= high))
        converged = definite & (size <= tolerance) & (share > 0)
        # The last step is taken whole.
        length = _at_most_one(share + converged) * _at_most_one(_LONGEST / size)
        moving = length * size > (tolerance / 100 if steps_left else np.inf)
        going = moving ^ (moving & converged)  # Moving and not converged; ~ is slow on one flag.

        trial = theta.copy()
        moved = entries(trial)
        for i, move in zip(free, step, strict=True):
            moved[i] += move * length
        if not every(going):
            converged = np.array(converged, ndmin=1)
            ended = np.where(converged[:, None], trial, theta)
            covariance = np.array(covariance).T.reshape(-1, len(free), len(free))
            if not some(going) and len(rows) == len(result.value):
                return Maximum(ended, value, covariance, converged)
            result.put(rows, Maximum(ended, value, covariance, converged))
            if not some(going):
                break
            objective, state = objective.take(going), tuple(part[going] for part in state)
            rows, trial, share = rows[going], trial[going], entries(share[going])

        tried = (trial, *objective(trial))
        before = entries(state[1])
        # Near the top, a true gain can be smaller than the rounding of the value.
        better = entries(tried[1]) >= before - 1e-11 * (1 + abs(before))
        if not every(better):
            for new, old in zip(tried, state, strict=True):
                new[~better] = old[~better]
        # The share is halved after a failure, and grows fourfold after a success.
        state, share = tried, _at_most_one(share * (_HALF + 7 * _HALF * better))
    return result


def _at_most_one(x: Any) -> Any:
    return np.minimum(x, 1.0) if x.ndim else min(x, _ONE)


def _newton_step(
    gradient: Any, hessian: Any, free: tuple[int, ...], units: list[Any]
) -> tuple[Any, Any, Any]:
    """An uphill step, the inverse of minus the Hessian, and whether that is positive definite."""
    slope = [gradient[i] for i in free]
    information = [[-hessian[i, j] for j in free] for i in free]
    covariance, definite = _inverse(information)
    step: Any = [sum(map(mul, row, slope)) for row in covariance]
    if not every(definite):
        step = np.where(definite, step, _climbing_step(slope, information, units))
    return step, covariance, definite


def _climbing_step(slope: list[Any], information: list[list[Any]], units: list[Any]) -> Floats:
    """Treating every direction as curved downwards gives a step that still climbs."""
    scale = np.array(units).T
    rise = np.nan_to_num(np.array(slope).T * scale)
    scaled = np.array(information).T * scale[..., None] * scale[..., None, :]
    curvature, axes = np.linalg.eigh(np.nan_to_num(scaled, posinf=0.0, neginf=0.0))
    least = 1e-13 * np.abs(curvature).max(axis=-1) + 1e-6 * np.abs(rise).max(axis=-1)
    along = np.einsum("...ij,...i->...j", axes, rise) / (np.abs(curvature) + least[..., None])
    return (scale * np.vecdot(axes, along[..., None, :])).T


def _inverse(matrix: list[list[Any]]) -> tuple[list[list[Any]], Any]:
    """The inverse of a symmetric matrix, and whether it is positive definite.

    Unlike LAPACK, cofactors are quick on tiny matrices and never raise.
    """
    p = matrix[0][0]
    if len(matrix) == 1:
        return [[1 / p]], p > 0
    q, r = matrix[1][:2]
    minor = p * r - q * q
    definite = (p > 0) & (minor > 1e-14 * abs(p * r))
    if len(matrix) == 2:
        return [[r / minor, -q / minor], [-q / minor, p / minor]], definite
    s, t, u = matrix[2]
    across, down = q * t - r * s, q * s - p * t
    cofactors = [
        [r * u - t * t, s * t - q * u, across],
        [s * t - q * u, p * u - s * s, down],
        [across, down, minor],
    ]
    determinant = s * across + t * down + u * minor
    definite &= determinant > 1e-14 * minor * abs(u)
    return [[x / determinant for x in row] for row in cofactors], definite
