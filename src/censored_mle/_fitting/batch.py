"""A batch of samples, checked against a family's support and standardised."""

from typing import Any

import numpy as np

from .._arrays import Flags, Floats, column, every, position, some
from .._errors import InputError
from .._families import Family
from .._families.quantities import A, B, Frame
from .._sample import kind_masks


def check_support(
    lower: Floats, upper: Floats, count: Floats, family: Family, first: int = 0
) -> None:
    """Refuse a value that the family cannot produce."""
    if not family.log or lower.min() > 0:
        return
    outside = ((upper <= 0) | ((lower < 0) & (lower > -np.inf))) & (count > 0)
    if outside.any():
        index, name = position(outside, first)
        value = upper[index] if upper[index] <= 0 else lower[index]
        raise InputError(
            f"{name} is outside the support of {family.name}: {value:g} is not positive"
        )


class Batch:
    """Arrays of shape (samples, rows), and the few summaries that decide how to fit them.

    Between ``lowest``, the least upper bound, and ``highest``, the greatest lower bound, lies the
    range that a fitted distribution must span. A censored value beyond it says little, however
    far away it is, so the frame is taken from the values clipped to that range.
    """

    def __init__(self, lower: Floats, upper: Floats, count: Floats, family: Family) -> None:
        if family.log and lower.min() <= 0:
            lower = np.where(lower > 0, lower, -np.inf)
        self.kinds = kind_masks(lower, upper)
        silent = (self.kinds["right"] & self.kinds["left"]) | (count == 0)
        #: One finite end of each observation: the upper one where there are two.
        self.end = np.where(self.kinds["right"], lower, upper)
        if some(silent):
            lower, upper = np.where(silent, -np.inf, lower), np.where(silent, np.inf, upper)
            count = np.where(silent, 0.0, count)
            self.kinds = {kind: mask & ~silent for kind, mask in self.kinds.items()}
            self.end[silent] = np.nan
            filler = np.nan_to_num(np.fmax.reduce(self.end, axis=1, keepdims=True), nan=1.0)
            self.end = np.where(silent, filler, self.end)
        self.lower, self.upper, self.count, self.family = lower, upper, count, family
        self.lowest, self.highest = np.minimum.reduce(upper, 1), np.maximum.reduce(lower, 1)
        self.units = np.add.reduce(count, 1)
        self._standardise()

    def mean(self, values: Floats | Flags) -> Floats:
        """The mean over the units of each sample."""
        return np.vecdot(self.count, values) / self.units

    def is_exact(self, bound: Floats) -> Any:
        """Whether each sample has an exact value at its entry of ``bound``."""
        return (self.kinds["exact"] & (self.end == bound[:, None])).any(axis=1)

    def take(self, rows: Any) -> "Batch":
        return Batch(self.lower[rows], self.upper[rows], self.count[rows], self.family)

    def _standardise(self) -> None:
        """Set ``frame``, the standardised ends ``u``, and the standardised range ``extent``."""
        family, low, high = self.family, self.lowest, self.highest
        if not every(spans := high > low):
            low = np.where(spans, low, self.end.min(axis=1))
            high = np.where(spans, high, self.end.max(axis=1))
        low, high, log = column(low), column(high), family.log
        rough = Frame(low, 1.0, log)
        u, width = rough.distance(self.end), rough.distance(high)
        # Large arrays are changed in place, since fresh memory costs more than the arithmetic.
        clipped = np.maximum(u, 0.0)
        np.minimum(clipped, width, out=clipped)
        centre = column(self.mean(clipped))
        clipped -= centre
        clipped /= width  # So that the squares cannot overflow.
        clipped *= clipped
        spread = np.fmax(np.sqrt(column(self.mean(clipped))) * width, 0.0)
        #: The standard deviation of the clipped values, or of their logarithms; 1 if that is zero.
        self.deviation = spread = spread + (spread == 0)
        if B not in family.free:
            # Centre on the logarithm of the mean, which is near the estimate.
            centre = width + np.log(column(self.mean(np.exp(np.clip(u, 0.0, width) - width))))
            spread = np.ones_like(spread)
        origin = rough.restore(centre) if A in family.free else np.ones_like(centre)
        if log:  # Reuse the logarithms.
            shift = rough.distance(origin)
            ends = -shift, width - shift
            u -= shift
        else:  # A location equal to an observation must standardise to the very same number.
            ends = low - origin, high - origin
            np.subtract(self.end, origin, out=u)
        u /= spread
        summary = np.array([origin, spread, ends[0] / spread, ends[1] / spread]).reshape(4, -1)
        self.u, self.extent, self.frame = u, summary[2:], Frame(summary[0], summary[1], log)
