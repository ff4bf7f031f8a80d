"""The maximum for the two-parameter exponential, which may lie on an edge or at a corner.

Its log-likelihood is concave in (a, b), but not smooth where the location meets an observation.
For a fixed location it is smooth in b, and the profile of the location has a single peak, which
bisection on the slope finds wherever it lies.
"""

from typing import Any, NamedTuple

import numpy as np

from .._arrays import Flags, Floats
from .._families.quantities import A, B, pinned
from .batch import Batch
from .likelihood import Derivatives, Likelihood
from .newton import Maximum, maximise
from .pinned import Pinned

# Far enough inside the support that rounding cannot put a value outside it.
_INSIDE = 1e-13


class _AtLocation(NamedTuple):
    """The likelihood as a function of b alone, with ``a = -b * location``."""

    likelihood: Likelihood
    location: Floats

    def __call__(self, theta: Floats) -> Derivatives:
        value, gradient, hessian = self.likelihood(theta[:, B, None] * self.direction)
        gradient[:, B] = np.vecdot(gradient, self.direction)
        hessian[:, B, B] = np.einsum("si,sij,sj->s", self.direction, hessian, self.direction)
        return np.where(theta[:, B] > 0, value, -np.inf), gradient, hessian

    def take(self, rows: Any) -> "_AtLocation":
        return _AtLocation(self.likelihood.take(rows), self.location[rows])

    @property
    def direction(self) -> Floats:
        return np.stack([-self.location, np.ones(self.location.size)], axis=1)

    def climb(self, b: Floats) -> tuple[Maximum, Floats]:
        """The maximum over b, and how steeply it rises with the location, per unit of z."""
        direction = self.direction
        theta, value, variance, converged = maximise(self, b[:, None] * direction, (B,))
        theta = theta[:, B, None] * direction
        covariance = variance * direction[:, None] * direction[:, :, None]
        slope = np.where(converged, -self.likelihood(theta)[1][:, A], -np.inf)
        return Maximum(theta, value, covariance, converged), slope


def maximum_on_edge(
    objective: Pinned, theta: Floats, coordinate: int, edge: Floats
) -> tuple[Floats, Floats, Flags]:
    """With one coordinate free: the theta that puts the location on the smallest value, the
    value there, and whether that is the maximum. Newton's method would only creep up to it."""

    def gap(point: Floats) -> Floats:
        held = pinned(point, objective.pins)
        return held[:, A] + held[:, B] * edge

    axis = np.eye(2)[coordinate]
    rate = gap(theta + axis) - gap(theta)  # The gap is linear in either coordinate.
    theta = theta + axis * ((_INSIDE - gap(theta)) / rate)[:, None]
    value, gradient, _ = objective(theta)
    return theta, value, (value > -np.inf) & (gradient[:, coordinate] * rate < 0)


def maximise_exponential2(batch: Batch, likelihood: Likelihood) -> tuple[Maximum, Flags]:
    """The maximum, and whether it is smooth. If not, its covariance holds the location fixed."""
    edge = batch.extent[0]
    best, slope = _AtLocation(likelihood, edge).climb(np.ones(edge.size))
    smooth = np.zeros(edge.size, dtype=bool)
    if (rows := np.flatnonzero(slope < 0)).size:
        inside = likelihood.take(rows)
        # Bisect the logarithm of the distance below the edge.
        log_gap, step, b = np.zeros(rows.size), 16.0, np.ones(rows.size)
        for _ in range(56):
            peak, slope = _AtLocation(inside, edge[rows] - np.exp(log_gap)).climb(b)
            log_gap -= np.where(slope > 0, step, -step)
            step, b = step / 2, np.where(peak.converged, peak.theta[:, B], 1.0)
        best.put(rows, peak)
        # At a corner the slope jumps by at least one unit's worth, so it is never near zero.
        level = np.abs(slope) < 1e-6
        polished = maximise(inside, peak.theta, (A, B))
        level &= polished.converged
        best.put(rows[level], polished, level)
        smooth[rows[level]] = True
    return best, smooth
