"""The one solver: Newton's method with step halving, on a batch of problems at once."""

from typing import Any, NamedTuple, Protocol

import numpy as np

from .._arrays import Flags, Floats, every, some
from .._families.quantities import K
from .likelihood import Derivatives

_MAX_STEPS = 200
# Steps are measured against these plus the coordinates: a and k may be zero, while b is a scale.
_FLOOR = np.array([1.0, 1e-300, 1.0])
# The longest step, in that measure. No halving of it may land b on zero, where it would stick.
_LONGEST = 1.7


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
    return _FLOOR[: theta.shape[-1]] + np.abs(theta)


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
    problems, columns = theta.shape[0], _columns(free)
    state = (theta.copy(), *objective(theta))
    possible = state[1] > hopeless
    covariance = np.empty((problems, len(free), len(free)))
    result = Maximum(theta.copy(), state[1].copy(), covariance, possible.copy())
    if not free:
        return result
    # The share of its step that each problem may take. It is zero for one that has no hope.
    rows, share = np.arange(problems), possible.astype(float)
    for steps_left in range(_MAX_STEPS, -1, -1):
        theta, value, gradient, hessian = state
        units = magnitude(theta)[:, columns]
        step, covariance, definite = _newton_step(
            gradient[:, columns], hessian[:, columns, columns], units
        )
        size = np.maximum.reduce(np.abs(step) / units, axis=1)
        if shape_limits is not None:
            share *= (shape_limits[rows, 0] <= theta[:, K]) & (theta[:, K] <= shape_limits[rows, 1])
        taken = np.minimum(size, _LONGEST) * share
        converged = definite & (size <= tolerance)
        going = (taken > (1e4 * tolerance**2 if steps_left else np.inf)) & ~converged

        if not every(going):
            converged &= share > 0
            theta[:, columns] += np.where(converged[:, None], step, 0.0)
            result.put(rows, Maximum(theta, value, covariance, converged))
            if not some(going):
                break
            objective, state = objective.take(going), tuple(part[going] for part in state)
            rows, share, step, size, taken = (x[going] for x in (rows, share, step, size, taken))
            theta, value = state[:2]

        trial = theta.copy()
        trial[:, columns] += step * (taken / size)[:, None]
        tried = (trial, *objective(trial))
        if not every(tried[1] >= value):
            # Near the top, a true gain can be smaller than the rounding of the value.
            worse = ~(tried[1] >= value - 1e-11 * (1 + np.abs(value)))
            for new, old in zip(tried, state, strict=True):
                new[worse] = old[worse]
            share[worse] /= 8
        # So the share is halved after a failure, and grows fourfold after a success.
        state, share = tried, np.minimum(4 * share, 1.0)
    return result


def _columns(free: tuple[int, ...]) -> slice:
    """Any subset of three coordinates is a slice, which indexes faster than a list."""
    return slice(free[0], free[-1] + 1, free[1] - free[0] if free[1:] else 1) if free else slice(0)


def _newton_step(gradient: Floats, hessian: Floats, units: Floats) -> tuple[Floats, Floats, Flags]:
    """An uphill step, the inverse of minus the Hessian, and whether that is positive definite."""
    covariance, definite = _invert_negative(hessian)
    step = np.vecdot(covariance, gradient[:, None])
    if not every(definite):
        # Treating every direction as curved downwards gives a step that still climbs.
        scale, slope = units[~definite], np.nan_to_num(gradient * units)[~definite]
        scaled = hessian[~definite] * scale[:, None] * scale[:, :, None]
        curvature, axes = np.linalg.eigh(np.nan_to_num(scaled, posinf=0.0, neginf=0.0))
        least = 1e-13 * np.abs(curvature).max(axis=1) + 1e-6 * np.abs(slope).max(axis=1)
        along = np.einsum("sij,si->sj", axes, slope) / (np.abs(curvature) + least[:, None])
        step[~definite] = scale * np.vecdot(axes, along[:, None])
    return step, covariance, definite


def _invert_negative(hessian: Floats) -> tuple[Floats, Flags]:
    """Invert by cofactors: unlike LAPACK, this is quick on tiny matrices and never raises."""
    corner = hessian[:, 0, 0]
    if hessian.shape[1] == 1:
        return -1 / hessian, corner < 0
    diagonal = corner * hessian[:, 1, 1]
    minor = diagonal - hessian[:, 0, 1] ** 2
    definite = (corner < 0) & (minor > 1e-14 * np.abs(diagonal))
    if hessian.shape[1] == 2:
        return hessian[:, ::-1, ::-1] * _SIGNS / minor[:, None, None], definite
    one, two = hessian[:, _NEXT], hessian[:, _LAST]
    cofactors = one[:, :, _NEXT] * two[:, :, _LAST] - one[:, :, _LAST] * two[:, :, _NEXT]
    determinant = np.vecdot(hessian[:, 0], cofactors[:, 0])
    definite &= -determinant > 1e-14 * minor * np.abs(hessian[:, 2, 2])
    return cofactors / -determinant[:, None, None], definite


_SIGNS = np.array([[-1.0, 1.0], [1.0, -1.0]])
_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])
