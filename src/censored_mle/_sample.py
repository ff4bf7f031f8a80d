"""A censored sample: intervals with counts, and the schemes that produce them."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Flags, Floats, as_vector, as_whole, every, position, some
from ._errors import InputError


class Sample:
    """Observations that each lie in an interval ``(lower, upper]``.

    Equal ends mean an exact value. An end that is ``-inf``, ``inf`` or NaN is open, so
    ``(5, inf)`` is right-censored at 5 and ``(-inf, 5)`` is left-censored at 5. ``count`` says
    how many units share each row; it may be zero. Messages count observations from 1.
    """

    __slots__ = ("_count", "_lower", "_upper")

    def __init__(self, lower: ArrayLike, upper: ArrayLike, count: ArrayLike | None = None) -> None:
        lows, highs = as_vector(lower, "lower"), as_vector(upper, "upper")
        _same_length(lower=lows, upper=highs)
        if not lows.size:
            raise InputError("the sample is empty")
        self._lower, self._upper = checked_bounds(lows, highs)
        self._count = np.ones(lows.size) if count is None else _counts(count, "count")
        if count is not None:
            _same_length(lower=lows, count=self._count)
            if not self._count.any():
                raise InputError("the sample is empty: every count is zero")
        for array in (self._lower, self._upper, self._count):
            array.setflags(write=False)

    @property
    def lower(self) -> Floats:
        """The lower end of each row; ``-inf`` where it is left-censored."""
        return self._lower

    @property
    def upper(self) -> Floats:
        """The upper end of each row; ``inf`` where it is right-censored."""
        return self._upper

    @property
    def count(self) -> Floats:
        """The number of units in each row."""
        return self._count

    @property
    def n(self) -> int:
        """The number of units, censored or not."""
        return int(self._count.sum())

    @property
    def kinds(self) -> dict[str, int]:
        """How many units are ``exact``, ``right``-, ``left``- and ``interval``-censored."""
        masks = kind_masks(self._lower, self._upper)
        return {kind: int(self._count[mask].sum()) for kind, mask in masks.items()}

    @classmethod
    def right_censored(
        cls, values: ArrayLike, censored: ArrayLike, count: ArrayLike | None = None
    ) -> Self:
        """Values, of which those flagged ``censored`` are only known to be exceeded."""
        numbers = _values(values, "values")
        return cls(numbers, np.where(_flags(censored, numbers), np.inf, numbers), count)

    @classmethod
    def left_censored(
        cls, values: ArrayLike, censored: ArrayLike, count: ArrayLike | None = None
    ) -> Self:
        """Values, of which those flagged ``censored`` are upper limits, as for nondetects."""
        numbers = _values(values, "values")
        return cls(np.where(_flags(censored, numbers), -np.inf, numbers), numbers, count)

    @classmethod
    def multistage(cls, failures: ArrayLike, times: ArrayLike, withdrawn: ArrayLike) -> Self:
        """Multi-stage Type I censoring: ``withdrawn[j]`` survivors leave at ``times[j]``.

        Units still running at the end of the test are the last stage.
        """
        exact, stages = _values(failures, "failures"), _values(times, "times")
        leaving = _counts(withdrawn, "withdrawn")
        _same_length(times=stages, withdrawn=leaving)
        stages, leaving = stages[leaving > 0], leaving[leaving > 0]
        return cls(
            np.concatenate([exact, stages]),
            np.concatenate([exact, np.full(stages.size, np.inf)]),
            np.concatenate([np.ones(exact.size), leaving]),
        )

    @classmethod
    def type2(cls, failures: ArrayLike, n: int) -> Self:
        """Type II censoring: a test of ``n`` units that stops at the last of ``failures``."""
        exact = _values(failures, "failures")
        return cls.doubly_censored(exact, 0, as_whole(n, "n", least=exact.size) - exact.size)

    @classmethod
    def doubly_censored(cls, values: ArrayLike, left: int, right: int) -> Self:
        """Type II on both sides: ``left`` units lie below ``values``, and ``right`` above."""
        exact = _values(values, "values")
        if not exact.size:
            raise InputError("a Type II sample needs at least one observed value")
        lower = np.concatenate([[-np.inf], exact, [exact.max()]])
        upper = np.concatenate([[exact.min()], exact, [np.inf]])
        count = np.r_[as_whole(left, "left"), np.ones(exact.size), as_whole(right, "right")]
        return cls(lower[count > 0], upper[count > 0], count[count > 0])

    @classmethod
    def progressive(cls, failures: ArrayLike, removed: ArrayLike) -> Self:
        """Progressive Type II censoring: ``removed[i]`` survivors leave at ``failures[i]``."""
        exact, leaving = _values(failures, "failures"), _counts(removed, "removed")
        _same_length(failures=exact, removed=leaving)
        return cls.multistage(exact, exact, leaving)

    def __repr__(self) -> str:
        return f"<Sample of {describe(self)}>"


def describe(sample: Sample) -> str:
    """The size and make-up of a sample, such as ``59: 18 exact, 41 right-censored``."""
    parts = [
        f"{number} {kind}" + ("" if kind == "exact" else "-censored")
        for kind, number in sample.kinds.items()
        if number
    ]
    return f"{sample.n}: {', '.join(parts)}"


def kind_masks(lower: Floats, upper: Floats) -> dict[str, Flags]:
    """Which observations are of each of the four kinds."""
    exact, right, left = lower == upper, upper == np.inf, lower == -np.inf
    return {"exact": exact, "right": right, "left": left, "interval": ~(exact | right | left)}


def as_sample(data: Any) -> Sample:
    """Accept a Sample, a ``scipy.stats.CensoredData`` or an array of exact values."""
    if isinstance(data, Sample):
        return data
    if type(data).__name__ == "CensoredData":  # By name, since scipy.stats is slow to import.
        # SciPy offers no public way to read the observations back.
        exact, left, right, between = data._uncensored, data._left, data._right, data._interval
        return Sample(
            np.concatenate([exact, np.full(left.size, -np.inf), right, between[:, 0]]),
            np.concatenate([exact, left, np.full(right.size, np.inf), between[:, 1]]),
        )
    values = _values(data, "the sample")
    return Sample(values, values)


def checked_bounds(lower: Floats, upper: Floats, first: int = 0) -> tuple[Floats, Floats]:
    """Turn NaN into an open end, and refuse reversed or wholly open intervals. It copies."""
    lows, highs = np.fmax(lower, -np.inf), np.fmin(upper, np.inf)
    unbounded, reversed_ = np.isinf(lows) & np.isinf(highs), lows > highs
    if some(unbounded | reversed_):
        index, name = position(unbounded | reversed_, first)
        if unbounded[index]:
            raise InputError(f"{name} has no finite end: ({lower[index]}, {upper[index]})")
        raise InputError(f"{name} has its lower end {lows[index]} above its upper {highs[index]}")
    return lows, highs


def checked_counts(count: Floats, name: str, first: int = 0) -> Floats:
    """Refuse counts that are not whole numbers, zero or more."""
    bad = ~np.isfinite(count) | (count < 0) | (count != np.floor(count))
    if bad.any():
        index, where = position(bad, first)
        raise InputError(
            f"{name} must hold whole numbers, zero or more, but {where} has {count[index]:g}"
        )
    return count


def _counts(count: ArrayLike, name: str) -> Floats:
    return checked_counts(as_vector(count, name), name).copy()


def _values(values: ArrayLike, name: str) -> Floats:
    numbers = as_vector(values, name)
    if not every(np.isfinite(numbers)):
        index, where = position(~np.isfinite(numbers))
        raise InputError(f"{name} must hold finite numbers, but {where} is {numbers[index]}")
    return numbers


def _flags(censored: ArrayLike, values: Floats) -> Flags:
    flags = np.atleast_1d(np.asarray(censored))
    if flags.dtype != bool or flags.ndim != 1:
        codes = as_vector(censored, "censored")
        if (bad := (codes != 0) & (codes != 1)).any():
            index, where = position(bad)
            raise InputError(f"censored must be true or false, but {where} has {codes[index]:g}")
        flags = codes == 1
    _same_length(values=values, censored=flags)
    return flags


def _same_length(**arrays: np.ndarray) -> None:
    (first, one), (second, other) = arrays.items()
    if one.size != other.size:
        raise InputError(f"{first} has {one.size} entries, but {second} has {other.size}")
