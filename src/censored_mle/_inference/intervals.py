"""Confidence intervals for one quantity, for every sample of a batch at once."""

from collections.abc import Callable
from typing import Literal, get_args

import numpy as np
from scipy import special

from .._arrays import Floats, Indices, as_probability
from .._errors import InputError
from .._families.quantities import K, Location, Quantity, Survival
from .._fitting.estimate import Estimates
from .._fitting.shapes import shape_range
from .profile import at_shapes, linearised, predicted, profile

Method = Literal["profile", "wald", "symmetric"]

# An interval that reaches this far on the working scale has no end.
_ENDLESS = 1e9
_BOTH_WAYS = np.array([-1.0, 1.0])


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
    return 1.0 + estimates.on_edge


class Intervals:
    """Intervals at one level, for samples that all have an estimate."""

    def __init__(self, estimates: Estimates, level: float) -> None:
        self._estimates, self._level = estimates, level
        self._shape_ends: Floats | None = None

    def of(self, quantity: Quantity, method: Method) -> Floats:
        """Columns of estimate, lower and upper end. NaN where no standard error exists."""
        estimates, frame = self._estimates, self._estimates.batch.frame
        working, se, _ = linearised(estimates, quantity)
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

    def _shapes(self) -> Floats:
        """The profile interval of k, which bounds k in the profile of everything else."""
        if self._shape_ends is None:
            shape = next(p for p in self._estimates.batch.family.parameters if p.coordinate == K)
            self._shape_ends = self._search(shape, None, shape_range(self._estimates.batch))
        return self._shape_ends

    def _profile_ends(self, quantity: Quantity) -> Floats:
        family = self._estimates.batch.family
        if K in family.free and quantity in family.parameters and quantity.coordinate == K:
            return self._shapes()
        shapes = self._shapes() if K in family.free and quantity.coordinate != K else None
        return self._search(quantity, shapes, np.array([[-_ENDLESS, _ENDLESS]]))

    def _search(self, quantity: Quantity, shapes: Floats | None, bounds: Floats) -> Floats:
        """Where the profile falls to the cut-off, below and above the estimate."""
        estimates = self._estimates
        centre, se, regression = linearised(estimates, quantity)
        # A probability of exactly 0 or 1, beyond a fitted threshold, has no finite log-odds.
        certain = np.isinf(centre)
        centre = np.where(certain, 30 * np.sign(centre), centre)
        owner, way = np.repeat(np.arange(centre.size), 2), np.tile(_BOTH_WAYS, centre.size)
        cut = np.sqrt(special.chdtri(degrees_of_freedom(estimates, quantity), 1 - self._level))
        theta, last = estimates.maximum.theta[owner], np.zeros(owner.size)
        edges = None if shapes is None else _ShapeEdges(estimates, quantity, shapes)

        def height(active: Indices, distance: Floats) -> Floats:
            rows = owner[active]
            working = centre[rows] + way[active] * distance
            start = predicted(
                theta[active], regression[rows], way[active] * (distance - last[active])
            )
            limits = edges.limits[rows] if edges else None
            value, found = profile(estimates, rows, [(quantity, working)], start, limits)
            solved = active[value > -np.inf]
            theta[solved], last[solved] = found[value > -np.inf], distance[value > -np.inf]
            if edges:
                value = np.maximum(value, edges.highest(rows, working))
            return np.sqrt(2 * np.maximum(estimates.maximum.value[rows] - value, 0)) / cut[rows]

        room = way * (np.broadcast_to(bounds, (centre.size, 2)).ravel() - centre[owner])
        first = np.where(se > 1e-12, np.minimum(cut * se, 10.0), 1 / estimates.batch.units)
        distance = _reach_one(height, first[owner], room)
        ends = centre[owner] + way * distance
        if edges:
            target = estimates.maximum.value - cut**2 / 2
            ends = np.where(edges.run_away(owner, ends, target[owner]), way * np.inf, ends)
        stays = certain[owner] & ((way * centre[owner] > 0) | (distance < 1e-6))
        return np.where(stays, np.sign(centre[owner]) * np.inf, ends).reshape(-1, 2)


class _ShapeEdges:
    """The profile at the limits of the shape, where the shape's own interval has no end."""

    def __init__(self, estimates: Estimates, quantity: Quantity, shapes: Floats) -> None:
        self._estimates, self._quantity = estimates, quantity
        self._open, self._range = np.isinf(shapes), shape_range(estimates.batch)
        margin = _BOTH_WAYS * 0.25 * np.diff(np.where(self._open, self._range, shapes))
        self.limits = np.clip(shapes + margin, self._range[:, :1], self._range[:, 1:])

    def highest(self, rows: Indices, working: Floats, beyond: float = 0.0) -> Floats:
        heights = np.full(rows.size, -np.inf)
        for side, way in enumerate(_BOTH_WAYS):
            chosen = self._open[rows, side] & np.isfinite(working)
            if beyond:  # Only a limit that stands in for infinity may be passed.
                own = self._estimates.batch.family.shaped.shape_limits[side]
                chosen &= self._range[rows, side] == own
            if chosen.any():
                shape = self._range[rows[chosen], side, None] + way * beyond
                pins = [(self._quantity, working[chosen])]
                value = at_shapes(self._estimates, rows[chosen], pins, shape)[0][:, 0]
                heights[chosen] = np.maximum(heights[chosen], value)
        return heights

    def run_away(self, rows: Indices, ends: Floats, target: Floats) -> Floats:
        """Whether each end was set by a limit on the shape, and would move on with that limit."""
        further = np.maximum(self.highest(rows, ends, 0.1), self.highest(rows, ends, 1.0))
        return (further > target + 0.02) & (self.highest(rows, ends) > target - 0.02)


def _reach_one(height: Callable[[Indices, Floats], Floats], first: Floats, room: Floats) -> Floats:
    """The distances at which heights that rise from zero reach one; ``inf`` if not within room.

    The height is the root of the deviance, which is nearly linear, so the secant method needs
    few steps. A bracket guards it.
    """
    answer, active = np.full(first.size, np.inf), np.arange(first.size)
    near, far = np.zeros(first.size), np.full(first.size, np.inf)
    previous, previous_height = np.zeros(first.size), np.zeros(first.size)
    distance = np.minimum(first, room)
    for step in range(200):
        now = height(active, distance)
        near, far = np.where(now < 1, distance, near), np.where(now < 1, far, distance)
        secant = distance + (1 - now) * (distance - previous) / (now - previous_height)
        inside = (near < secant) & (secant < far)
        # Where the secant is slow, or meets a cliff, halve the bracket or extend the reach.
        trusted = inside & (step < 8 or step % 2 == 0)
        guarded = np.where(far < np.inf, (near + far) / 2, distance * (4 if step < 4 else 30))
        following = np.minimum(np.where(trusted, np.minimum(secant, 4 * distance), guarded), room)
        close = (np.abs(now - 1) < 1e-6) | (far - near < 1e-9 * (distance + first))
        answer[active[close]] = np.where(inside, secant, near)[close]
        going = ~close & (near < room)
        if not going.any():
            return answer
        state = (active, following, distance, now, near, far, room, first)
        active, distance, previous, previous_height, near, far, room, first = (
            x[going] for x in state
        )
    raise ArithmeticError("the search for the end of a profile interval did not settle")
