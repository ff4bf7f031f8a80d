"""Maximum likelihood estimates for a batch of samples."""

from typing import NamedTuple

import numpy as np

from .._arrays import Flags, Floats, Indices, every
from .._families import as_family
from .._families.burr import LogBurr
from .._families.quantities import A, K
from .batch import Batch
from .existence import Reason, reasons_in_data
from .likelihood import Likelihood, likelihood_of
from .newton import Maximum, maximise
from .shapes import maximise_with_shape
from .starts import first_guess
from .threshold import maximise_exponential2


class Estimates(NamedTuple):
    """The maxima of a batch, in the solver's coordinates."""

    batch: Batch
    likelihood: Likelihood
    maximum: Maximum
    #: False where the location of exponential2 sits on an observation.
    smooth: Flags
    reasons: Indices

    @property
    def loglik(self) -> Floats:
        return self.maximum.value + self.likelihood.constant

    @property
    def on_edge(self) -> Flags:
        """Where the location of exponential2 is the smallest value."""
        a, b = self.maximum.theta.T[:2]
        return ~self.smooth & (a + b * self.batch.extent[0] == 0)

    def take(self, rows: Flags) -> "Estimates":
        return Estimates(
            self.batch.take(rows),
            self.likelihood.take(rows),
            self.maximum.take(rows),
            self.smooth[rows],
            self.reasons[rows],
        )

    def natural(self) -> tuple[Floats, Floats, Floats]:
        """The parameters of each sample, their standard errors and their covariance.

        A sample's parameters are NaN if any of them is beyond the range of floating point.
        """
        batch = self.batch
        params, rates, slopes = batch.family.natural(self.maximum.theta, batch.frame)
        # The quotient is NaN where a rate has overflowed, or underflowed to zero.
        if not every(sound := np.isfinite(params + rates / rates)):
            params[~sound.all(axis=1)] = np.nan
        # The rates come last, so that a standard error is right even if its square overflows.
        scaled = slopes @ self.maximum.covariance @ slopes.swapaxes(1, 2)
        if not every(self.smooth):
            scaled[~self.smooth, 0] = scaled[~self.smooth, :, 0] = np.nan
            # Undo the rounding that could leave the smallest value outside the support.
            params[:, 0] = np.where(self.on_edge, batch.lowest, params[:, 0])
        se = rates * np.sqrt(scaled.diagonal(axis1=1, axis2=2))
        return params, se, rates[:, None] * scaled * rates[..., None]


def estimate(batch: Batch) -> tuple[Indices, Indices, Estimates | None]:
    """The reason why each sample has no estimate, the rows that were solved, and their maxima.

    A solved row has an estimate only if its reason is ``Reason.NONE``. The caller silences
    floating-point warnings.
    """
    reasons = reasons_in_data(batch)
    rows = (reasons == 0).nonzero()[0]
    if not rows.size:
        return reasons, rows, None
    estimates = _solve(batch if rows.size == reasons.size else batch.take(rows))
    reasons[rows] = estimates.reasons
    return reasons, rows, estimates


def _solve(batch: Batch) -> Estimates:
    family, likelihood = batch.family, likelihood_of(batch)
    smooth = np.ones(batch.units.size, dtype=bool)
    if K in family.free:
        rivals = _burr_limits(batch, likelihood) if isinstance(family.standard, LogBurr) else None
        maximum, reasons = maximise_with_shape(batch, likelihood, rivals)
        return Estimates(batch, likelihood, maximum, smooth, reasons)
    if family.standard.has_threshold:
        maximum, smooth = maximise_exponential2(batch, likelihood)
    else:
        maximum = maximise(likelihood, first_guess(batch), family.free)
    reasons = np.zeros(smooth.size, dtype=np.intp)
    if not every(maximum.converged):
        reasons[~maximum.converged] = Reason.NO_PEAK
    return Estimates(batch, likelihood, maximum, smooth, reasons)


def _burr_limits(batch: Batch, likelihood: Likelihood) -> Floats:
    """The highest log-likelihood in the limits of Burr III as beta falls, and as it rises.

    As beta falls to zero, ``-ln x`` becomes exponential. As it rises, and if there is a scale to
    make up for it, ``-ln x`` becomes smallest extreme value.
    """
    limits = np.full((batch.units.size, 2), -np.inf)
    scaled = A in batch.family.free
    rows = np.flatnonzero(scaled | (batch.highest <= 1))
    if not rows.size:
        return limits
    lower, upper = -np.log(batch.upper[rows]), -np.log(np.maximum(batch.lower[rows], 0.0))
    count, exact = batch.count[rows], batch.kinds["exact"][rows]
    shift = np.vecdot(count, np.where(exact, lower, 0.0)) - likelihood.constant[rows]
    if not scaled:
        # An exact 1 sits on the step of the limit, where the density is half its height.
        at_one = upper == 0
        shift -= np.log(2) * np.vecdot(count, at_one)
        shift[(at_one & ~exact).any(axis=1)] = -np.inf
        upper = np.where(at_one, 1e-30, upper)
        lower = np.where(exact, upper, lower)
    for side, name in enumerate(["exponential2", "sev"] if scaled else ["exponential"]):
        _, solved, estimates = estimate(Batch(lower, upper, count, as_family(name)))
        loglik = np.zeros(rows.size)  # Without a maximum, the limit fits the data perfectly.
        if estimates:
            loglik[solved] = estimates.loglik
        limits[rows, side] = loglik + shift
    return limits
