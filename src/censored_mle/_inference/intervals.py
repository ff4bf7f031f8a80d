"""Confidence intervals for one quantity, for every sample of a batch at once."""

from functools import cached_property
from typing import Literal, get_args

import numpy as np
from scipy import special

from .._arrays import Floats, as_probability
from .._errors import InputError
from .._families.quantities import K, Location, Quantity, Survival
from .._fitting.estimate import Estimates
from .._fitting.shapes import shape_range
from .ends import direct_ends, ends_over_shapes
from .profile import Peaks

Method = Literal["profile", "wald", "symmetric"]

_BOTH_WAYS = np.array([-1.0, 1.0])
# Where the interval of k is wider than this, a profile may have several peaks in the shape.
_WIDE = 3.0
# The search over shapes multiplies memory, so it takes this many observations at a time.
_SLOW_CHUNK = 10_000


def check_method(method: str, level: float) -> None:
    as_probability(level, "level")
    if method not in get_args(Method):
        raise InputError(f"method must be one of {', '.join(get_args(Method))}, not {method!r}")


def degrees_of_freedom(estimates: Estimates, quantity: Quantity) -> Floats:
    """One for each sample, but two for a location that is estimated by the smallest value.

    There ``n (estimate - location) / scale`` is exponential, and twice that is chi-square on 2.
    """
    if estimates.smooth.all() or not isinstance(quantity, Location):
        return np.ones(estimates.smooth.size)
    return np.where(estimates.on_edge, 2.0, 1.0)


class Intervals:
    """Intervals at one level, for samples that all have an estimate."""

    def __init__(self, estimates: Estimates, level: float) -> None:
        self._estimates, self._level, self._peaks = estimates, level, Peaks.of(estimates)

    def of(self, quantity: Quantity, method: Method) -> Floats:
        """Columns of estimate, lower and upper end. NaN where no standard error exists."""
        estimates, frame = self._estimates, self._estimates.batch.frame
        working, se, _ = self._peaks.linearised(quantity)
        estimate = quantity.natural(working, frame)
        reach = _BOTH_WAYS[:, None] * -special.ndtri((1 - self._level) / 2) * se
        if isinstance(quantity, Location):
            reach[:, ~estimates.smooth] = np.nan
        if method == "profile":
            ends = quantity.natural(self._profile_ends(quantity).T, frame)
        elif method == "wald":
            ends = quantity.natural(working + reach, frame)
        else:
            above, below = (quantity.natural(working + h * se, frame) for h in (1e-4, -1e-4))
            ends = estimate + reach * (above - below) / (2e-4 * se)
            ends = np.clip(ends, 0, 1) if isinstance(quantity, Survival) else ends
        return np.column_stack([estimate, *ends])

    @cached_property
    def _shapes(self) -> Floats:
        """The profile interval of k, which bounds k in the profile of everything else."""
        shape = next(p for p in self._peaks.family.parameters if p.coordinate == K)
        peaks, way, drop = self._both_ends(shape)
        limits = shape_range(self._estimates.batch).repeat(2, axis=0)
        return direct_ends(peaks, shape, way, drop, limits).reshape(-1, 2)

    def _both_ends(self, quantity: Quantity) -> tuple[Peaks, Floats, Floats]:
        drop = special.chdtri(degrees_of_freedom(self._estimates, quantity), 1 - self._level) / 2
        peaks = self._peaks.take(np.arange(drop.size).repeat(2))
        return peaks, np.tile(_BOTH_WAYS, drop.size), drop.repeat(2)

    def _profile_ends(self, quantity: Quantity) -> Floats:
        if quantity.coordinate == K and quantity in self._peaks.family.parameters:
            return self._shapes
        peaks, way, drop = self._both_ends(quantity)
        if K not in peaks.free or quantity.coordinate == K:
            return direct_ends(peaks, quantity, way, drop, None).reshape(-1, 2)

        shapes, ends = self._shapes.repeat(2, axis=0), np.full(way.size, np.nan)
        width, (least, most) = np.diff(shapes), shape_range(self._estimates.batch).repeat(2, 0).T
        if (rows := np.flatnonzero(width < _WIDE)).size:
            limits = np.clip(shapes + _BOTH_WAYS * width, least[:, None], most[:, None])[rows]
            ends[rows] = direct_ends(peaks.take(rows), quantity, way[rows], drop[rows], limits)
        shapes, lost = (
            np.clip(shapes, least[:, None], most[:, None]),
            np.flatnonzero(np.isnan(ends)),
        )
        step = max(1, _SLOW_CHUNK // self._estimates.batch.u.shape[1])
        for rows in (lost[first : first + step] for first in range(0, lost.size, step)):
            ends[rows] = ends_over_shapes(
                peaks.take(rows), quantity, way[rows], drop[rows], shapes[rows]
            )
        return ends.reshape(-1, 2)
