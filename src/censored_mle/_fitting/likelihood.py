"""The log-likelihood of standardised data, with its gradient and Hessian in theta.

An observation at u contributes a function of ``z = a + b u`` and k. So every derivative in
(a, b, k) is a sum of one part of that function's jet times 1, u or u², and one array product
for each kind of observation gives them all.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._arrays import Flags, Floats, column, entries, some
from .._families.jets import Jet, choose
from .._families.quantities import A, B, Frame, K
from .._families.standard import Standard
from .batch import Batch

Derivatives = tuple[Floats, Floats, Floats]

# Which part of the jet, and which power of u, makes each derivative.
_GRADIENT = np.array([(1, 0), (1, 1), (3, 0)])
_HESSIAN = np.array([[(2, 0), (2, 1), (4, 0)], [(2, 1), (2, 2), (4, 1)], [(4, 0), (4, 1), (5, 0)]])
_FLAT = {size: ((_GRADIENT @ (3, 1))[:size], (_HESSIAN @ (3, 1))[:size, :size]) for size in (2, 3)}
# Long samples are cut into blocks that stay in the processor's cache.
_BLOCK_WIDTH = 16_384
# Below this standardised width, the density at the midpoint beats a difference of probabilities.
_NARROW = 1e-5


class Points(NamedTuple):
    """Observations of one kind that each have a single finite end."""

    function: Callable[[Floats, Any], Jet]
    u: Floats
    #: The count times 1, u and u², of shape (samples, 3, rows).
    powers: Floats

    @classmethod
    def of(cls, function: Callable[[Floats, Any], Jet], u: Floats, count: Floats) -> "Points":
        powers = np.empty((u.shape[0], 3, u.shape[1]))
        powers[:, 0] = count
        np.multiply(np.multiply(count, u, out=powers[:, 1]), u, out=powers[:, 2])
        return cls(function, u, powers)


class Spans(NamedTuple):
    """Observations with two finite ends, which are ``u[:, 0]`` and ``u[:, 1]``."""

    u: Floats
    weight: Floats


class Likelihood(NamedTuple):
    """One sample's likelihood may also be evaluated at many theta at once."""

    standard: Standard
    points: list[Points]
    intervals: list[Spans]
    #: The number of densities in each sample.
    densities: Floats
    #: What must be added to the value to put it on the scale of the data.
    constant: Floats

    def __call__(self, theta: Floats) -> Derivatives:
        a, b, k = column(theta[:, A]), column(theta[:, B]), theta[:, K:]
        count, size = theta.shape
        sums = np.zeros((count, 3 * (size - 1), 3))
        for function, u, powers in self.points:
            sums += np.vecdot(np.array(function(a + b * u, k))[:, :, None], powers).swapaxes(0, 1)
        # Each density brings a factor b, whose logarithm belongs in the same sums.
        total, densities = entries(sums), entries(self.densities)
        factor = entries(theta)[B] ** (densities > 0)
        total[0, 0] += densities * np.log(factor)
        total[1, 1] += densities / factor
        total[2, 2] -= densities / factor / factor
        flat, (in_gradient, in_hessian) = sums.reshape(count, -1), _FLAT[size]
        value, gradient, hessian = flat[:, 0], flat.take(in_gradient, 1), flat.take(in_hessian, 1)
        for block in self.intervals:
            for total, part in zip(
                (value, gradient, hessian), self._between(block, theta), strict=True
            ):
                total += part
        return value, gradient, hessian

    def take(self, rows: Any) -> "Likelihood":
        if self.densities.size == 1:
            return self
        return Likelihood(
            self.standard,
            [Points(function, u[rows], powers[rows]) for function, u, powers in self.points],
            [Spans(u[rows], count[rows]) for u, count in self.intervals],
            self.densities[rows],
            self.constant[rows],
        )

    def _between(self, block: Spans, theta: Floats) -> Derivatives:
        """The terms ``ln(F(upper) - F(lower))``, from whichever tail is the smaller."""
        a, b, k = theta[:, A, None, None], theta[:, B, None, None], theta[:, K:, None]
        z, size = a + b * block.u, theta.shape[1]
        below, above = self.standard.log_cdf(z, k), self.standard.log_sf(z, k)
        low = (below[0][:, 1:] < above[0][:, :1]) & (not self.standard.simple_sf)
        jet = np.stack(choose(low, below, above), axis=-1)
        used = block.weight > 0

        # The probability is the larger tail less the smaller.
        log_tail = jet[..., 0]
        gap = (log_tail[:, 0] - log_tail[:, 1]) * np.where(low[:, 0], 1.0, -1.0)
        log_p = np.where(used, log_tail.max(axis=1) + np.log(-np.expm1(gap)), 0.0)
        signs = np.where(low, 1.0, -1.0) * np.array([[-1.0], [1.0]])
        share = np.where(used[:, None], signs * np.exp(log_tail - log_p[:, None]), 0.0)
        jet = np.where(share[..., None] == 0, 0.0, jet)  # A vanished tail may have infinite slope.

        powers = block.u[..., None] ** np.arange(3)
        first = jet[..., _GRADIENT[:size, 0]] * powers[..., _GRADIENT[:size, 1]]
        second = jet[..., _HESSIAN[:size, :size, 0]] * powers[..., _HESSIAN[:size, :size, 1]]
        second += first[..., None] * first[..., None, :]
        score = (share[..., None] * first).sum(axis=1)
        weighted = block.weight[..., None] * score
        hessian = np.einsum("sem,semij->sij", share * block.weight[:, None], second)
        hessian -= weighted.transpose(0, 2, 1) @ score
        return np.vecdot(block.weight, log_p), weighted.sum(axis=1), hessian


def likelihood_of(batch: Batch) -> Likelihood:
    """Sort a batch's observations by kind."""
    standard, frame, kinds, u = batch.family.standard, batch.frame, batch.kinds, batch.u

    def points_of(function: Callable[[Floats, Any], Jet], mask: Flags, u: Floats) -> list[Points]:
        return [Points.of(function, *block) for block in _packed(mask, u, batch.count)]

    points, totals = points_of(standard.log_pdf, kinds["exact"], u), np.zeros((len(u), 3))
    for block in points:
        totals += np.add.reduce(block.powers, axis=2)
    densities = totals[:, 0]
    constant = densities * -np.log(frame.spread)
    if frame.log:
        constant -= densities * np.log(frame.origin) + frame.spread * totals[:, 1]
    points += points_of(standard.log_sf, kinds["right"], u)
    points += points_of(standard.log_cdf, kinds["left"], u)

    intervals = []
    if some(between := kinds["interval"]):
        width = np.where(between, _widths(batch.lower, batch.upper, frame), 0.0)
        narrow = between & (width * frame.spread[:, None] < _NARROW * batch.deviation)
        densities += np.vecdot(batch.count, narrow)
        constant += np.vecdot(batch.count, np.log(np.where(narrow, width, 1.0)))
        points += points_of(standard.log_pdf, narrow, u - width / 2)
        for upper, span, weight in _packed(between & ~narrow, u, width, batch.count):
            intervals.append(Spans(np.stack([upper - span, upper], axis=1), weight))
    return Likelihood(standard, points, intervals, densities, constant)


def _widths(lower: Floats, upper: Floats, frame: Frame) -> Floats:
    width = np.log1p((upper - lower) / lower) if frame.log else upper - lower
    return width / frame.spread[:, None]


def _packed(mask: Flags, *arrays: Floats) -> list[list[Floats]]:
    """Blocks of the flagged entries, each sample's pushed to the left and padded with zeros."""
    if not some(mask):
        return []
    blocks = []
    for first in range(0, mask.shape[1], _BLOCK_WIDTH):
        columns = np.s_[:, first : first + _BLOCK_WIDTH]
        part = mask[columns]
        samples, chosen = len(part), part.ravel().nonzero()[0]
        if not chosen.size:
            continue
        block = [array[columns].take(chosen) for array in arrays]
        if samples > 1:
            sizes = np.diff(chosen.searchsorted(part.shape[1] * np.arange(samples + 1)))
            if (longest := sizes.max()) * samples > chosen.size:
                block = [_spread_over(np.arange(longest) < sizes[:, None], x) for x in block]
        blocks.append([values.reshape(samples, -1) for values in block])
    return blocks


def _spread_over(filled: Flags, values: Floats) -> Floats:
    padded = np.zeros(filled.shape)
    padded[filled] = values
    return padded
