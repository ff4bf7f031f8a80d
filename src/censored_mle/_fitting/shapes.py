"""The maximum in a family with a shape, where the log-likelihood need not be concave."""

import numpy as np

from .._arrays import Floats, Indices
from .._families.quantities import B, K
from .batch import Batch
from .existence import Reason
from .likelihood import Likelihood
from .newton import Maximum, maximise
from .starts import first_guess, guess_for_shape, rescued

# The scan multiplies memory by the length of its grid, so it takes this many values at a time.
_SCAN_SIZE = 4_000


def shape_range(batch: Batch) -> Floats:
    """For each sample, the shapes between which its likelihood is bounded."""
    exact = batch.is_exact(batch.lowest), batch.is_exact(batch.highest)
    return batch.family.shaped.shape_range(*exact)


def maximise_with_shape(
    batch: Batch, likelihood: Likelihood, rivals: Floats | None
) -> tuple[Maximum, Indices]:
    """The interior maximum of each sample, or the reason why there is none.

    ``rivals`` holds what the likelihood tends to as the shape falls and as it rises, where a
    peak must beat those limits to be the maximum. Newton's method finds nearly every peak. Where
    it finds none, the profile likelihood of the shape is scanned over its whole range.
    """
    free, limits = batch.family.free, shape_range(batch)
    to_beat = np.full(batch.units.size, -np.inf) if rivals is None else rivals.max(axis=1) + 1e-9
    start = first_guess(batch)
    if batch.family.shaped.first_shape:  # Then the threshold may start inside the data.
        start = rescued(likelihood, start, free, batch.units)
    best = maximise(likelihood, start, free, limits)
    best.converged[:] &= (best.value > to_beat) & (best.theta[:, B] > 0)

    reasons = np.zeros(batch.units.size, dtype=np.intp)
    missed, group = np.flatnonzero(~best.converged), max(1, _SCAN_SIZE // batch.u.shape[1])
    for first in range(0, missed.size, group):
        rows = missed[first : first + group]
        owners, peaks, heights = _scan(batch, likelihood, rows, limits)
        reasons[rows] = _direction(heights if rivals is None else rivals[rows])
        for i in np.flatnonzero(peaks.converged & (peaks.theta[:, B] > 0)):
            if peaks.value[i] > to_beat[row := owners[i]]:
                best.put(row, peaks, i)
                to_beat[row], reasons[row] = peaks.value[i], Reason.NONE
    reasons[(reasons != 0) & (start[:, K] > limits[:, 1])] = Reason.SHAPE_RISES
    return best, reasons


def _scan(
    batch: Batch, likelihood: Likelihood, rows: Indices, limits: Floats
) -> tuple[Indices, Maximum, Floats]:
    """The sample that owns each peak of the profile, the peaks, and the profile's heights."""
    standard, free = batch.family.shaped, batch.family.free
    grid = standard.shape_grid(limits[rows])
    owners = np.repeat(rows, grid.shape[1])
    repeated, inner = likelihood.take(owners), free[:-1]
    start = guess_for_shape(standard, grid.ravel(), free)
    ridge = maximise(repeated, rescued(repeated, start, inner, batch.units[owners]), inner)
    heights = np.fmax(ridge.value, -np.inf).reshape(grid.shape)
    slopes = repeated(ridge.theta)[1][:, K].reshape(grid.shape)

    turns = np.zeros(grid.shape, dtype=bool)
    turns[:, :-1] = (slopes[:, :-1] > 0) & (slopes[:, 1:] <= 0)
    turns[:, 1:] |= turns[:, :-1].copy()
    turns[np.arange(rows.size), heights.argmax(axis=1)] = True
    near = np.flatnonzero(turns)
    peaks = maximise(repeated.take(near), ridge.theta[near], free, limits[owners[near]])
    return owners[near], peaks, heights


def _direction(heights: Floats) -> Indices:
    """Which way the likelihood runs, from its heights at rising values of the shape."""
    top = heights.argmax(axis=1)
    ends = [top == 0, top == heights.shape[1] - 1]
    return np.select(ends, [Reason.SHAPE_FALLS, Reason.SHAPE_RISES], Reason.NO_PEAK)
