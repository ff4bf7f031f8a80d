"""The profile likelihood: the highest log-likelihood with some quantities held fixed."""

import numpy as np

from .._arrays import Floats, Indices
from .._families.quantities import B, K, Quantity, pinned
from .._fitting.estimate import Estimates
from .._fitting.newton import maximise
from .._fitting.pinned import Pinned, Pins, differences
from .._fitting.starts import guess_for_shape, rescued

# The height of a maximum is right to about the square of this.
_TOLERANCE = 1e-6
_GRID_POINTS, _ZOOMS = 17, 4


def linearised(estimates: Estimates, quantity: Quantity) -> tuple[Floats, Floats, Floats]:
    """For each sample: the working value, its standard error, and theta's regression on it."""
    theta, free = estimates.maximum.theta, list(estimates.batch.family.free)
    value, slopes, _ = differences(lambda near: quantity.working(near)[..., None], theta)
    gradient = slopes[:, free, 0]
    covariance = np.zeros(theta.shape)
    covariance[:, free] = np.vecdot(estimates.maximum.covariance, gradient[:, None])
    variance = np.vecdot(covariance[:, free], gradient)
    regression = np.nan_to_num(covariance / variance[:, None], posinf=0.0, neginf=0.0)
    return value[:, 0], np.sqrt(variance), regression


def profile(
    estimates: Estimates, rows: Indices, pins: Pins, start: Floats, shapes: Floats | None
) -> tuple[Floats, Floats]:
    """The profile of these samples at their pins, and the theta that attains it.

    ``shapes`` gives, for each of the rows, the range that a free shape must keep to.
    """
    objective = Pinned(estimates.likelihood.take(rows), pins)
    free, units = objective.free(estimates.batch.family.free), estimates.batch.units[rows]
    limits = shapes if K in free else None
    if limits is not None:
        start = start.copy()
        start[:, K] = np.clip(start[:, K], limits[:, 0], limits[:, 1])
    theta, value, _, converged = maximise(
        objective, rescued(objective, start, free, units), free, limits, _TOLERANCE
    )
    # With the shape fixed the problem is concave, so a stall is a maximum on an edge.
    if limits is not None and (lost := np.flatnonzero(~converged)).size:
        value[lost], theta[lost] = over_shapes(
            estimates, rows[lost], objective.take(lost).pins, limits[lost]
        )
    return np.fmax(value, -np.inf), pinned(theta, pins)


def at_shapes(
    estimates: Estimates, rows: Indices, pins: Pins, shapes: Floats
) -> tuple[Floats, Floats]:
    """The profile with the shape fixed too, at each of several shapes for each row."""
    family, owners = estimates.batch.family, np.repeat(np.arange(rows.size), shapes.shape[1])
    objective = Pinned(estimates.likelihood.take(rows), pins).take(owners)
    free = objective.free(family.free[:-1])
    start = guess_for_shape(family.standard, shapes.ravel(), family.free)
    start = rescued(objective, start, free, estimates.batch.units[rows][owners])
    theta, value, _, _ = maximise(objective, start, free, None, _TOLERANCE)
    return np.fmax(value, -np.inf).reshape(shapes.shape), theta.reshape(*shapes.shape, -1)


def over_shapes(
    estimates: Estimates, rows: Indices, pins: Pins, limits: Floats
) -> tuple[Floats, Floats]:
    """Maximise over the shape on ever finer grids, which needs no smoothness and no start."""
    each, (low, high) = np.arange(rows.size), limits.T
    for _ in range(_ZOOMS):
        grid = np.linspace(low, high, _GRID_POINTS, axis=1)
        values, thetas = at_shapes(estimates, rows, pins, grid)
        top = values.argmax(axis=1)
        low = grid[each, np.maximum(top - 1, 0)]
        high = grid[each, np.minimum(top + 1, _GRID_POINTS - 1)]
    return values[each, top], thetas[each, top]


def predicted(theta: Floats, regression: Floats, change: Floats) -> Floats:
    """A start for the profile a given distance away, trusting the linear guess only nearby."""
    move = regression * change[:, None]
    relative = np.abs(move[:, B]) / theta[:, B] + np.abs(move[:, K:]).sum(axis=1) / 2
    return theta + move / np.maximum(1.0, 2 * relative)[:, None]
