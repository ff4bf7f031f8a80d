"""The profile likelihood: the highest log-likelihood with some quantities held fixed."""

from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np

from .._arrays import Flags, Floats, Indices
from .._families import Family
from .._families.quantities import B, K, Quantity, pinned
from .._fitting.estimate import Estimates
from .._fitting.likelihood import Likelihood
from .._fitting.newton import Maximum, Objective, maximise
from .._fitting.pinned import Pinned, Pins, differences
from .._fitting.starts import HOPELESS, guess_for_shape, rescued
from .._fitting.threshold import maximum_on_edge

# The height of a maximum is right to about the square of this.
_TOLERANCE = 1e-6
_GRID_POINTS = 13


class Peaks(NamedTuple):
    """Likelihoods, and their maxima over the ``free`` coordinates."""

    family: Family
    free: tuple[int, ...]
    likelihood: Likelihood
    maximum: Maximum
    units: Floats
    #: The least upper bound in each sample, standardised. A threshold cannot pass it.
    lowest: Floats

    @classmethod
    def of(cls, estimates: Estimates) -> Self:
        batch, likelihood, maximum = estimates[:3]
        return cls(
            batch.family, batch.family.free, likelihood, maximum, batch.units, batch.extent[0]
        )

    def take(self, rows: Indices) -> "Peaks":
        maximum = self.maximum.take(rows)
        likelihood, units, lowest = self.likelihood.take(rows), self.units[rows], self.lowest[rows]
        return Peaks(self.family, self.free, likelihood, maximum, units, lowest)

    def at_shapes(self, k: Floats) -> "Peaks":
        """The maxima with each row's shape held at k."""
        free = self.free[:-1]
        start = self._start(self.likelihood, k, free)
        maximum = maximise(self.likelihood, start, free, None, _TOLERANCE)
        return self._replace(free=free, maximum=maximum)

    def linearised(self, quantity: Quantity) -> tuple[Floats, Floats, Floats]:
        """For each row: the working value, its standard error, and theta's regression on it."""
        theta, free = self.maximum.theta, list(self.free)
        value, slopes, _ = differences(lambda near: quantity.working(near)[..., None], theta)
        gradient = slopes[:, free, 0]
        covariance = np.zeros(theta.shape)
        covariance[:, free] = np.vecdot(self.maximum.covariance, gradient[:, None])
        variance = np.vecdot(covariance[:, free], gradient)
        regression = np.nan_to_num(covariance / variance[:, None], posinf=0.0, neginf=0.0)
        return value[:, 0], np.sqrt(variance), regression

    def profile(
        self, rows: Indices, pins: Pins, start: Floats, shapes: Floats | None
    ) -> tuple[Floats, Floats, Flags]:
        """The profile of these rows at their pins, its theta, and whether they can be trusted.

        ``shapes`` gives, for each of the rows, the range that a free shape must keep to.
        """
        objective = self._pinned(rows, pins)
        free, theta = objective.free(self.free), start.copy()
        value, todo = np.empty(rows.size), np.arange(rows.size)
        limits, trusted = shapes if K in free else None, np.ones(rows.size, dtype=bool)
        if limits is not None:
            theta[:, K] = np.clip(theta[:, K], limits[:, 0], limits[:, 1])
        elif free and self.family.standard.has_threshold and K not in self.family.free:
            theta, value, found = maximum_on_edge(objective, start, free[0], self.lowest[rows])
            todo = todo[~found]
            theta[todo] = start[todo]
        if todo.size:
            rest = objective.take(todo)
            first = rescued(rest, theta[todo], free, self.units[rows[todo]])
            theta[todo], value[todo], _, converged = maximise(rest, first, free, limits, _TOLERANCE)
            # With the shape fixed the problem is concave, so a stall is a maximum on an edge.
            trusted[todo] = converged | (limits is None)
        return np.fmax(value, -np.inf), pinned(theta, objective.pins), trusted

    def profile_over_shapes(self, rows: Indices, pins: Pins, shapes: Floats) -> Floats:
        """The profile by a slower way, which needs no smoothness in the shape and no start."""
        owners = np.repeat(np.arange(rows.size), _GRID_POINTS)
        objective = self._pinned(rows, pins).take(owners)
        repeated, free = self.take(rows[owners]), objective.free(self.free[:-1])

        def heights(grid: Floats) -> Floats:
            start = repeated._start(objective, grid.ravel(), free)
            best = np.fmax(objective(start)[0], -np.inf).reshape(grid.shape).max(axis=1)
            hopeless = np.minimum(HOPELESS * repeated.units, 2 * best[owners] - 1)
            return maximise(objective, start, free, None, _TOLERANCE, hopeless).value

        return highest_on_grid(heights, shapes, zooms=5)[0]

    def _pinned(self, rows: Indices, pins: Pins) -> Pinned:
        if len(pins) == 1 and K in self.family.free:
            pins = [(pins[0][0].alone, pins[0][1])]
        return Pinned(self.likelihood.take(rows), pins)

    def _start(self, objective: Objective, k: Floats, free: tuple[int, ...]) -> Floats:
        start = guess_for_shape(self.family.standard, k, self.free)
        return rescued(objective, start, free, self.units)


def highest_on_grid(
    function: Callable[[Floats], Floats], limits: Floats, zooms: int
) -> tuple[Floats, Floats]:
    """The highest value between each row's limits, and where it is, on ever finer grids."""
    each, (low, high) = np.arange(len(limits)), limits.T
    for _ in range(zooms):
        grid = np.linspace(low, high, _GRID_POINTS, axis=1)
        values = np.fmax(function(grid), -np.inf).reshape(grid.shape)
        top = values.argmax(axis=1)
        low = grid[each, np.maximum(top - 1, 0)]
        high = grid[each, np.minimum(top + 1, _GRID_POINTS - 1)]
    return values[each, top], grid[each, top]


def predicted(theta: Floats, regression: Floats, change: Floats) -> Floats:
    """A start for the profile a given distance away, trusting the linear guess only nearby."""
    move = regression * change[:, None]
    relative = np.abs(move[:, B]) / theta[:, B] + np.abs(move[:, K:]).sum(axis=1) / 2
    return theta + move / np.maximum(1.0, 2 * relative)[:, None]
