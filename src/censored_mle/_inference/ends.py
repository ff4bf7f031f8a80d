"""The search for the end of a profile-likelihood interval, on a quantity's working scale.

Each row has a ``way``, -1 for a lower end or 1 for an upper one, and a ``drop``: how far the
log-likelihood may fall. An end that the data do not bound is infinite.
"""

from collections.abc import Callable

import numpy as np

from .._arrays import Floats, Indices
from .._families.quantities import K, Quantity, Survival, Threshold
from .profile import Peaks, highest_on_grid, predicted

# An interval that reaches this far has no end.
_ENDLESS = 1e9
# An end that moves this far, when the shape goes one unit past its limit, runs away with it.
_DRIFT = 0.02


def direct_ends(
    peaks: Peaks, quantity: Quantity, way: Floats, drop: Floats, shapes: Floats | None
) -> Floats:
    """Follow the profile out from the maximum. NaN where Newton's method lost its way."""
    centre, se, regression = peaks.linearised(quantity)
    # A probability may be 0 or 1 to the last bit, far in a tail or beyond a fitted threshold.
    certain = (np.abs(centre) > 750) & isinstance(quantity, Survival)
    se[certain], regression[certain] = np.nan, 0.0
    centre = np.where(certain, 30 * np.sign(centre), centre)
    theta, last = peaks.maximum.theta.copy(), np.zeros(way.size)
    lost = np.zeros(way.size, dtype=bool)

    def height(rows: Indices, distance: Floats) -> Floats:
        pins = [(quantity, centre[rows] + way[rows] * distance)]
        start = predicted(theta[rows], regression[rows], way[rows] * (distance - last[rows]))
        limits = None if shapes is None else shapes[rows]
        value, found, trusted = peaks.profile(rows, pins, start, limits)
        ratio = np.sqrt(np.maximum(peaks.maximum.value[rows] - value, 0) / drop[rows])
        near = ratio < 10  # A point far down the slope would be a poor start for the next.
        theta[rows[near]], last[rows[near]] = found[near], distance[near]
        lost[rows] |= ~trusted
        return np.where(trusted, ratio, 1.0)

    furthest, beyond = way * _ENDLESS, way * np.inf
    if shapes is not None and quantity.coordinate == K:
        furthest = np.where(way > 0, shapes[:, 1], shapes[:, 0])
    elif isinstance(quantity, Threshold):
        furthest, beyond = (np.where(way > 0, peaks.lowest, x) for x in (furthest, beyond))
    room = way * (furthest - centre)
    first = np.where(se > 1e-12, np.sqrt(2 * drop) * se, 1 / peaks.units)
    first = np.minimum(first, 10 + np.abs(centre))
    if isinstance(quantity, Threshold):  # The likelihood may vanish at the limit itself.
        room = np.where(room > 1e-12, (1 - 1e-4) * room, 0.0)
        first = np.minimum(first, 0.7 * room)
    distance = _reach_one(height, first, room)
    ends = np.where(distance < np.inf, centre + way * distance, beyond)
    stays = certain & ((way * centre > 0) | (distance < 1e-6))
    return np.where(lost, np.nan, np.where(stays, np.sign(centre) * np.inf, ends))


def ends_over_shapes(
    peaks: Peaks, quantity: Quantity, way: Floats, drop: Floats, shapes: Floats
) -> Floats:
    """The furthest of the ends found with the shape held at each value between ``shapes``.

    This is slower, but each of its problems is concave and starts from its own maximum.
    """

    def reach(rows: Indices, k: Floats) -> Floats:
        held = peaks.take(rows).at_shapes(k)
        spare = drop[rows] - (peaks.maximum.value[rows] - held.maximum.value)
        found, inside = np.full(rows.size, -np.inf), np.flatnonzero(spare > 1e-4 * drop[rows])
        if inside.size:
            ways = way[rows[inside]]
            found[inside] = ways * direct_ends(
                held.take(inside), quantity, ways, spare[inside], None
            )
        return found

    def on_grid(grid: Floats) -> Floats:
        return reach(np.repeat(np.arange(way.size), grid.shape[1]), grid.ravel())

    furthest, k = highest_on_grid(on_grid, shapes, zooms=4)
    # The family's own limits on the shape stand in for infinity.
    low, high = peaks.family.shaped.shape_limits
    if (rows := np.flatnonzero((k == low) | (k == high))).size:
        moved = reach(rows, k[rows] + np.where(k[rows] == high, 1.0, -1.0)) - furthest[rows]
        furthest[rows[moved > _DRIFT]] = np.inf
    return way * furthest


def _reach_one(height: Callable[[Indices, Floats], Floats], first: Floats, room: Floats) -> Floats:
    """The distances at which heights that rise from zero reach one; ``inf`` if not within room.

    The height is the root of the deviance, which is nearly linear, so the secant method needs
    few steps. A bracket guards it.
    """
    answer, active = np.full(first.size, np.inf), np.flatnonzero(room > 0)
    if not active.size:
        return answer
    first, room, far = first[active], room[active], answer[active]
    near, previous, previous_height = np.zeros((3, active.size))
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
        close = (np.abs(now - 1) < 1e-6) | (far - near < 1e-7 * (distance + first))
        answer[active[close]] = np.where(inside, secant, near)[close]
        going = ~close & (near < room)
        if not going.any():
            return answer
        state = (active, following, distance, now, near, far, room, first)
        active, distance, previous, previous_height, near, far, room, first = (
            x[going] for x in state
        )
    raise ArithmeticError("the search for the end of a profile interval did not settle")
