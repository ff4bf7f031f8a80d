"""Estimates of the distribution function that assume no family, and plotting positions."""

from typing import NamedTuple

import numpy as np

from ._arrays import Flags, Floats, Indices
from ._sample import Sample

TOLERANCE = 1e-10  # On the optimality conditions of Turnbull's estimate.
MOST_ROUNDS = 500


class Steps(NamedTuple):
    """A distribution with ``mass`` on each of the ordered, disjoint cells ``(lower, upper]``.

    Equal ends mean a point. The data do not say where in a wider cell its mass lies.
    """

    lower: Floats
    upper: Floats
    mass: Floats


class Positions(NamedTuple):
    """The points of a probability plot, in order; ``exact`` marks those of exact values."""

    value: Floats
    probability: Floats
    exact: Flags


def estimate(sample: Sample) -> Steps:
    """The nonparametric maximum likelihood estimate, in closed form where it has one."""
    lower, upper, count = _occupied_rows(sample)
    exact = lower == upper
    if (exact | (upper == np.inf)).all():
        return _kaplan_meier(lower, exact, count, censored_outlast_ties=True)
    if (exact | (lower == -np.inf)).all():
        # X <= t is -X >= -t, so in the mirror a censored unit need not outlast a tied value.
        mirror = _kaplan_meier(-upper, exact, count, censored_outlast_ties=False)
        return Steps(-mirror.upper[::-1], -mirror.lower[::-1], mirror.mass[::-1])
    return turnbull(sample)


def plotting_positions(sample: Sample) -> Positions:
    """Where the sample goes on probability paper.

    An exact value goes half-way up its step, which is ``(i - 1/2) / n`` without censoring or
    ties. A step known only to lie between two inspections gives a point at each of them, at the
    estimate itself. Points at probability 0 or 1 are off the paper, and are left out.
    """
    # Under a continuous family, X <= t means X < t. Without this the first value of a Type II
    # left-censored sample would share its step with all the censored units, and plot too low.
    limited = (sample.lower < sample.upper) & (sample.upper < np.inf)
    below = np.where(limited, np.nextafter(sample.upper, -np.inf), sample.upper)
    lower, upper, mass = estimate(Sample(sample.lower, below, sample.count))
    after = np.cumsum(mass)
    exact = lower == upper
    values, middles = upper[exact], (after - mass / 2)[exact]

    # The estimate is flat from each cell to the next. Mark the ends of that stretch, unless it
    # only leads from an exact value to the censored units that lie beyond all the others.
    unplaced = exact | np.isinf(lower) | np.isinf(upper)
    flat = np.flatnonzero(~(unplaced[:-1] & unplaced[1:] & (exact[:-1] | exact[1:])))
    starts = np.where(exact[flat], upper[flat], np.nextafter(upper[flat], np.inf))
    times, first = np.unique(np.r_[starts, lower[flat + 1]], return_index=True)
    new = ~np.isin(times, values)
    times, heights = times[new], np.tile(after[flat], 2)[first][new]

    at = np.searchsorted(values, times)
    return Positions(
        np.insert(values, at, times),
        np.insert(middles, at, heights),
        np.insert(np.ones(values.size, dtype=bool), at, False),
    )


def turnbull(sample: Sample) -> Steps:
    """Turnbull's estimate, for any mixture of exact and censored observations.

    The masses maximise a concave function, so they are the answer if and only if no cell's
    score is above 1 and every cell with mass has a score of 1. Nothing else ends the search.
    """
    lower, upper, count = _occupied_rows(sample)
    cell_lower, cell_upper, first, stop = _innermost(lower, upper)
    rows = _Rows(first, stop, count, cell_lower.size)
    mass = rows.by_cell(rows.weight / (rows.stop - rows.first))
    for _ in range(MOST_ROUNDS):
        if rows.is_maximum(mass):
            return Steps(cell_lower[mass > 0], cell_upper[mass > 0], mass[mass > 0])
        # The first step finds which cells have mass; the second settles how much.
        mass = rows.climb(mass, rows.minorant_step(mass))
        mass = rows.climb(mass, rows.newton_step(mass))
    raise ArithmeticError("Turnbull's estimate of the distribution function did not converge")


def _occupied_rows(sample: Sample) -> tuple[Floats, Floats, Floats]:
    used = slice(None) if sample.count.all() else sample.count > 0
    return sample.lower[used], sample.upper[used], sample.count[used]


def _kaplan_meier(
    values: Floats, exact: Flags, count: Floats, *, censored_outlast_ties: bool
) -> Steps:
    order = np.argsort(values)
    values, count = values[order], count[order]
    starts = np.flatnonzero(np.r_[True, values[1:] != values[:-1]])
    failed, leaving = np.add.reduceat(count * exact[order], starts), np.add.reduceat(count, starts)
    at_risk = np.cumsum(leaving[::-1])[::-1]
    if not censored_outlast_ties:
        at_risk -= leaving - failed
    steps = failed > 0
    times, hazard = values[starts[steps]], failed[steps] / at_risk[steps]
    surviving = np.r_[1.0, np.cumprod(1 - hazard)]
    mass = surviving[:-1] * hazard
    if surviving[-1] == 0:
        return Steps(times, times, mass)
    return Steps(np.r_[times, values[-1]], np.r_[times, np.inf], np.r_[mass, surviving[-1]])


def _innermost(lower: Floats, upper: Floats) -> tuple[Floats, Floats, Indices, Indices]:
    """The only cells that can have mass, and the run ``first:stop`` of them within each row."""
    ends, rank = np.unique(np.r_[lower, upper], return_inverse=True)
    # Place 2k is the k-th end itself, and place 2k + 1 is the gap above it.
    opens, closes = 2 * rank[: lower.size] + (lower < upper), 2 * rank[lower.size :]
    all_opens, all_closes = np.unique(opens), np.unique(closes)
    cell_closes = np.unique(all_closes[np.searchsorted(all_closes, all_opens)])
    cell_opens = all_opens[np.searchsorted(all_opens, cell_closes, side="right") - 1]
    first = np.searchsorted(cell_opens, opens)
    stop = np.searchsorted(cell_closes, closes, side="right")
    return ends[cell_opens // 2], ends[cell_closes // 2], first, stop


class _Rows:
    """The mean log-likelihood of rows that each cover the run ``first:stop`` of the cells."""

    def __init__(self, first: Indices, stop: Indices, count: Floats, cells: int) -> None:
        runs, row = np.unique(first * (cells + 1) + stop, return_inverse=True)
        self.first, self.stop = np.divmod(runs, cells + 1)
        self.weight = np.bincount(row, count) / count.sum()
        self.cells = cells

    def by_row(self, of_cells: Floats) -> Floats:
        """For each row, the sum over its cells."""
        total = np.r_[0.0, np.cumsum(of_cells)]
        return total[self.stop] - total[self.first]

    def by_cell(self, of_rows: Floats) -> Floats:
        """For each cell, the sum over the rows that cover it."""
        starting, stopping = self._by_boundary(of_rows)
        return np.cumsum(starting - stopping)[:-1]

    def _by_boundary(self, of_rows: Floats) -> tuple[np.ndarray, np.ndarray]:
        size = self.cells + 1
        return np.bincount(self.first, of_rows, size), np.bincount(self.stop, of_rows, size)

    def is_maximum(self, mass: Floats) -> bool:
        chance = self.by_row(mass)
        excess = self.by_cell(self.weight / chance) - 1
        # A small chance is a difference of two large sums, which limits what can be known of it.
        rounding = 4 * np.finfo(float).eps * (self.weight / chance**2).max()
        return bool(np.where(mass > 0, np.abs(excess), excess).max() <= TOLERANCE + rounding)

    def minorant_step(self, mass: Floats) -> Floats:
        """The iterative convex minorant step: Newton's on the distribution function, diagonally."""
        chance = self.by_row(mass)
        falling, rising = self._by_boundary(self.weight / chance)
        curvature = np.add(*self._by_boundary(self.weight / chance**2))[1:-1]
        target = np.cumsum(mass)[:-1] + (rising - falling)[1:-1] / curvature
        return np.diff(np.r_[0.0, np.clip(_increasing(target, curvature), 0, 1), 1.0]) - mass

    def newton_step(self, mass: Floats) -> Floats:
        """Newton's step for the cells that have mass, by conjugate gradients.

        Scaling by the masses makes the first direction that of Turnbull's own EM iteration.
        """
        chance = self.by_row(mass)
        residual, curvature = self.by_cell(self.weight / chance) - 1, self.weight / chance**2
        step, direction = np.zeros(self.cells), mass * residual
        size = residual @ direction
        small = 1e-4 * size
        for _ in range(100):
            change = self.by_row(direction)
            bend = curvature @ change**2
            if size <= small or bend == 0:
                break
            step += size / bend * direction
            residual -= size / bend * self.by_cell(curvature * change)
            size, previous = mass @ residual**2, size
            direction = mass * residual + size / previous * direction
        return step

    def climb(self, mass: Floats, step: Floats) -> Floats:
        """Move along the step, halving it until the likelihood rises."""
        chance = self.by_row(mass)
        for halvings in range(40):
            move = np.maximum(step / 2**halvings, -mass)
            change = self.by_row(move) / chance
            # Summing the changes sees gains that the log-likelihood itself would round away.
            if change.min() > -0.99 and self.weight @ np.log1p(change) > np.log1p(move.sum()):
                return (mass + move) / (mass + move).sum()
        return mass


def _increasing(values: Floats, weights: Floats) -> Floats:
    """The closest increasing sequence in weighted least squares, by pooling adjacent violators."""
    sizes = np.ones(values.size, dtype=np.intp)
    while (falls := values[1:] < values[:-1]).any():
        starts = np.flatnonzero(np.r_[True, ~falls])
        totals = np.add.reduceat(values * weights, starts)
        weights, sizes = np.add.reduceat(weights, starts), np.add.reduceat(sizes, starts)
        values = totals / weights
    return np.repeat(values, sizes)
