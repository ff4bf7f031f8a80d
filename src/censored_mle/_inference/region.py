"""The joint likelihood-ratio region of two parameters."""

import numpy as np
from scipy import special

from .._arrays import Floats
from .._families.quantities import B
from .._fitting.estimate import Estimates

_RAYS = 180
_FURTHEST = 1e6


def region_boundary(estimates: Estimates, level: float) -> Floats:
    """A closed curve of parameter pairs, with NaN in each direction where the region has no end.

    A concave log-likelihood has convex contours, so each ray from the maximum crosses one once.
    The rays are spread evenly round the Wald ellipse.
    """
    family, (theta, top, covariance, _) = estimates.batch.family, estimates.maximum
    freedom = 2 + estimates.on_edge[0]
    floor = top[0] - special.chdtri(freedom, 1 - level) / 2
    axes = covariance[0] + np.diag(
        [0.0 if estimates.smooth[0] else estimates.batch.units[0] ** -2, 0]
    )
    angles = np.linspace(0, 2 * np.pi, _RAYS + 1)
    rays = np.zeros((angles.size, theta.shape[1]))
    rays[:, family.free] = np.c_[np.cos(angles), np.sin(angles)] @ np.linalg.cholesky(axes).T

    # The root of the deviance is nearly proportional to the radius. Where it is not, bisect.
    target = np.sqrt(top[0] - floor)
    near, far = np.zeros(angles.size), np.full(angles.size, np.inf)
    radius, active = np.full(angles.size, np.sqrt(2) * target), np.arange(angles.size)
    for step in range(100):
        points = theta + radius[active, None] * rays[active]
        value = np.where(points[:, B] > 0, estimates.likelihood(points)[0], -np.inf)
        ratio, here = np.sqrt(np.maximum(top[0] - value, 0)) / target, radius[active]
        near[active], far[active] = np.where(ratio < 1, (here, far[active]), (near[active], here))
        low, high, guess = near[active], far[active], here / ratio
        halved = np.where(high < np.inf, (low + high) / 2, 4 * here)
        going = ~(np.abs(ratio - 1) < 1e-9) & (high - low > 1e-11 * here) & (here < _FURTHEST)
        trusted = (low < guess) & (guess < np.minimum(high, 4 * here)) & (step < 12)
        radius[active] = np.where(
            going, np.where(trusted, guess, halved), np.where(ratio < 1 + 1e-9, here, low)
        )
        if not (active := active[going]).size:
            break

    points = theta + radius[:, None] * rays
    boundary = family.natural(points, estimates.batch.frame)[0].copy()
    boundary[(radius >= _FURTHEST) | (points[:, B] < 1e-9 * theta[0, B])] = np.nan
    boundary[-1] = boundary[0]
    return boundary
