"""Fitting many samples at once."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Flags, Floats, Indices, as_floats
from .._errors import InputError
from .._families import Family, as_family
from .._fitting.batch import Batch, check_support
from .._fitting.estimate import Estimates, estimate
from .._sample import checked_bounds, checked_counts

# Observations in one chunk: enough to hide Python's overhead, few enough to stay in the cache.
_CHUNK = 50_000


@dataclass(frozen=True, repr=False, eq=False)
class Fits:
    """The fits of many samples, as :func:`fit_many` returns them. NaN where ``ok`` is false."""

    #: The name of the family.
    family: str
    #: For each parameter, an array of estimates.
    params: dict[str, Floats]
    #: For each parameter, an array of standard errors.
    se: dict[str, Floats]
    #: Covariance matrices, of shape (samples, parameters, parameters).
    cov: Floats
    #: The log-likelihood of each sample.
    loglik: Floats
    #: Whether each sample has an estimate. :func:`fit` says why one does not.
    ok: Flags

    def __repr__(self) -> str:
        missing = self.ok.size - self.ok.sum()
        return f"<{self.ok.size} {self.family} fits, {missing} without an estimate>"


def fit_many(
    lower: ArrayLike, upper: ArrayLike, family: str | Family, count: ArrayLike | None = None
) -> Fits:
    """Fit one family to each row of arrays of shape (samples, n), with the answers of :func:`fit`.

    The arrays mean what they do in :class:`Sample`, and broadcast against one another. Give a
    count of zero to pad a shorter sample. A sample without an estimate is flagged in ``ok``.
    """
    family = as_family(family)
    lows, highs, counts = _broadcast(lower, upper, 1.0 if count is None else count)
    samples, size = lows.shape[0], len(family.names)
    params, se = np.full((2, samples, size), np.nan)
    cov, loglik = np.full((samples, size, size), np.nan), np.full(samples, np.nan)
    with np.errstate(all="ignore"):
        for rows, estimates in estimates_by_chunk(
            lows, highs, None if count is None else counts, family
        ):
            params[rows], se[rows], cov[rows] = estimates.natural()
            loglik[rows] = estimates.loglik
    ok = ~np.isnan(params[:, 0])
    se[~ok] = cov[~ok] = loglik[~ok] = np.nan
    named = [dict(zip(family.names, values.T, strict=True)) for values in (params, se)]
    return Fits(family.name, named[0], named[1], cov, loglik, ok)


def estimates_by_chunk(
    lower: Floats, upper: Floats, count: Floats | None, family: Family
) -> Iterator[tuple[Indices, Estimates]]:
    """The rows that have an estimate, and their maxima, a chunk of bounded size at a time."""
    # Until it has freed a block this large, the GNU allocator hands each chunk's memory back to
    # the system and fetches it again, which can triple the time.
    np.empty(40 * _CHUNK)
    step = max(1, _CHUNK // lower.shape[1])
    for first in range(0, lower.shape[0], step):
        chunk = slice(first, first + step)
        counts = None if count is None else count[chunk]
        _, rows, estimates = estimate(_checked(lower[chunk], upper[chunk], counts, family, first))
        if estimates is not None and (ok := estimates.reasons == 0).any():
            yield first + rows[ok], estimates if ok.all() else estimates.take(ok)


def _checked(
    lower: Floats, upper: Floats, count: Floats | None, family: Family, first: int
) -> Batch:
    if count is None:
        count = np.ones(lower.shape)
    else:
        checked_counts(count, "count", first)
        if not (filled := count.any(axis=1)).all():
            raise InputError(f"sample {first + filled.argmin() + 1} is empty: every count is zero")
        # Padding may hold anything.
        lower, upper = np.where(count > 0, lower, 1.0), np.where(count > 0, upper, 1.0)
    lower, upper = checked_bounds(lower, upper, first)
    check_support(lower, upper, count, family, first)
    return Batch(lower, upper, count, family)


def _broadcast(*arrays: ArrayLike) -> tuple[Floats, Floats, Floats]:
    names = ("lower", "upper", "count")
    floats = [as_floats(array, name, copy=False) for array, name in zip(arrays, names, strict=True)]
    shapes = ", ".join(f"{name} {x.shape}" for name, x in zip(names, floats, strict=True))
    try:
        lower, upper, count = np.broadcast_arrays(*floats)
    except ValueError:
        raise InputError(f"the shapes do not agree: {shapes}") from None
    if lower.ndim != 2 or not lower.size:
        raise InputError(f"fit_many needs arrays of shape (samples, n), not {shapes}")
    return lower, upper, count
