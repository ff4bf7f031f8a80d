"""The numbers that the user asked of a fit, each with its interval."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from .._arrays import Floats
from .._errors import InputError, NoEstimateError
from .._inference.fit import Fit, Interval, loglik
from .._sample import Sample
from .._simulation import bootstrap

INTERVALS = {"profile": "profile-likelihood", "wald": "Wald", "bootstrap": "bootstrap percentile"}
_NOTABLY_NEGATIVE = 0.01


@dataclass(frozen=True)
class Request:
    """What to estimate, and how to find the intervals."""

    quantiles: tuple[float, ...] = (0.5,)
    survival: tuple[float, ...] = ()
    level: float = 0.95
    intervals: str = "profile"
    resamples: int = 2000
    seed: int = 0


@dataclass(frozen=True)
class Estimates:
    """The answers to a request. `intervals` names the method that gave them."""

    intervals: str
    parameters: dict[str, Interval]
    se: dict[str, float]
    quantiles: dict[float, Interval]
    survival: dict[float, Interval]
    warnings: tuple[str, ...]
    failed_resamples: int | None = None


def estimates(fit: Fit, request: Request) -> Estimates:
    """Answer a request. A method that cannot serve this fit gives way to the profile, openly."""
    try:
        if request.intervals == "bootstrap":
            return _by_resampling(fit, request)
        return _from_likelihood(fit, request, request.intervals)
    except (InputError, NoEstimateError) as error:
        if request.intervals == "profile":
            raise
        why = error if request.intervals == "bootstrap" else "a standard error does not exist"
        note = f"These are profile-likelihood intervals, because {why}."
    found = _from_likelihood(fit, request, "profile")
    return replace(found, warnings=(*found.warnings, note))


def survival_estimate(fit: Fit, x: float) -> float:
    """The fitted probability of exceeding `x`, without the cost of an interval."""
    return float(_survival(fit, x, fit.params))


def _from_likelihood(fit: Fit, request: Request, method: Any) -> Estimates:
    def each(interval: Callable[..., Interval], keys: Any) -> dict[Any, Interval]:
        return {key: interval(key, request.level, method) for key in keys}

    survival, notes = {}, []
    for x in request.survival:
        try:
            survival[x] = fit.survival(x, request.level, method)
        except ArithmeticError:  # One family's remote tail must not cost the user all the rest.
            survival[x] = Interval(survival_estimate(fit, x), np.nan, np.nan)
            notes.append(f"No interval could be computed for the survival at {x:.15g}.")
    return Estimates(
        method,
        each(fit.interval, fit.params),
        fit.se,
        each(fit.quantile, request.quantiles),
        survival,
        (*_warnings(fit), *notes),
    )


def _by_resampling(fit: Fit, request: Request) -> Estimates:
    resampled = bootstrap(fit, request.resamples, seed=request.seed)
    tail = (1 - request.level) / 2
    ends = partial(np.quantile, q=[tail, 1 - tail])
    return Estimates(
        "bootstrap",
        {name: resampled.interval(name, request.level) for name in fit.params},
        resampled.se,
        {p: resampled.quantile(p, request.level) for p in request.quantiles},
        {
            x: Interval(survival_estimate(fit, x), *ends(_survival(fit, x, resampled.estimates)))
            for x in request.survival
        },
        _warnings(fit) + resampled.warnings,
        resampled.failed,
    )


def _survival(fit: Fit, x: float, params: dict[str, Any]) -> Floats:
    """S(x) is the likelihood of one unit that is right-censored at x."""
    if x <= 0 and fit._family.log:
        return np.ones_like(next(iter(params.values())))
    return np.exp(loglik(Sample(x, np.inf), fit.family, **params))


def _warnings(fit: Fit) -> tuple[str, ...]:
    """The fit's own, and one for a family that needs negative values to fit positive data."""
    lower, upper = fit.sample.lower, fit.sample.upper
    positive = upper.min() > 0 and not ((lower < 0) & (lower > -np.inf)).any()
    if not positive or (negative := 1 - survival_estimate(fit, 0.0)) < _NOTABLY_NEGATIVE:
        return fit.warnings
    note = (
        f"This fit puts {negative:.0%} of the population below zero. If your values cannot be "
        "negative, choose a family of positive values."
    )
    return (*fit.warnings, note)
