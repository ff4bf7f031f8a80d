"""How each Python package is called. A function takes the imported module and gives its calls.

Estimates come back in this package's parameters, in the order of ``samples.TRUTH``.
"""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import fmin, fmin_bfgs

from .contender import OURS, Contender, Turn, one_by_one, timed
from .samples import TRUTH, Floats, Samples


def censored_mle(cm: Any) -> list[Contender]:
    def fit(family: str, values: Floats, censored: Any) -> Iterable[float]:
        found = cm.fit(cm.Sample.right_censored(values, censored), family)
        _ = found.se
        return found.params.values()

    def fit_many(samples: Samples, least: float) -> Turn:
        values, censored = samples.values, samples.censored
        lower = np.where(censored & samples.left, -np.inf, values)
        upper = np.where(censored & (not samples.left), np.inf, values)

        def fit_all() -> Floats:
            found = cm.fit_many(lower, upper, samples.family)
            _ = found.se
            return np.column_stack(list(found.params.values()))

        return timed(fit_all, len(samples), least)

    return [
        Contender("fit", OURS, ("normal", "weibull", "pearson3"), one_by_one(fit)),
        Contender("fit_many", OURS, tuple(TRUTH), fit_many),
    ]


def scipy(stats: Any) -> list[Contender]:
    def fit(family: str, values: Floats, censored: Any, optimizer: Any) -> Iterable[float]:
        if family == "burr3":
            data = stats.CensoredData.left_censored(values, censored)
            return stats.burr.fit(data, floc=0, fscale=1, optimizer=optimizer)[:2]
        data = stats.CensoredData.right_censored(values, censored)
        if family == "weibull":
            shape, _, scale = stats.weibull_min.fit(data, floc=0, optimizer=optimizer)
            return shape, scale
        if family == "pearson3":
            skew, mean, sd = stats.pearson3.fit(data, optimizer=optimizer)
            return mean, sd, skew
        return stats.norm.fit(data, optimizer=optimizer)

    # The default optimiser, and one that often takes half the time.
    return [
        Contender(
            name,
            "scipy",
            tuple(TRUTH),
            one_by_one(partial(fit, optimizer=optimizer)),
            standard_errors=False,
        )
        for name, optimizer in (("scipy.stats", fmin), ("scipy.stats, BFGS", fmin_bfgs))
    ]


def lifelines(module: Any) -> list[Contender]:
    def fit(family: str, values: Floats, censored: Any) -> Iterable[float]:
        # A timeline of one point spares it from tabulating the fitted curves.
        found = module.WeibullFitter().fit(values, ~censored, timeline=values[:1])
        return found.rho_, found.lambda_

    return [Contender("lifelines", "lifelines", ("weibull",), one_by_one(fit))]


def reliability(fitters: Any) -> list[Contender]:
    def fit(family: str, values: Floats, censored: Any, optimizer: str | None) -> Iterable[float]:
        name = {"normal": "Normal_2P", "weibull": "Weibull_2P", "pearson3": "Gamma_3P"}[family]
        found = getattr(fitters, f"Fit_{name}")(
            values[~censored],
            values[censored],
            optimizer=optimizer,
            show_probability_plot=False,
            print_results=False,
            CI_type="none",
        )
        if family == "pearson3":
            return _moments_of_gamma(found.beta, found.alpha, found.gamma)
        return (found.mu, found.sigma) if family == "normal" else (found.beta, found.alpha)

    families = ("normal", "weibull", "pearson3")
    # Either of these can be the quicker; its other optimisers take several times as long.
    return [
        Contender(name, "reliability", families, one_by_one(partial(fit, optimizer=optimizer)))
        for name, optimizer in (("reliability", None), ("reliability, L-BFGS-B", "L-BFGS-B"))
    ]


def surpyval(module: Any) -> list[Contender]:
    def fit(family: str, values: Floats, censored: Any) -> Iterable[float]:
        # Each fit computes the inverse Hessian, and so the standard errors.
        flags = censored.astype(int)
        if family == "pearson3":
            found = module.Gamma.fit(values, flags, offset=True)
            shape, rate = found.params
            return _moments_of_gamma(shape, 1 / rate, found.gamma)
        if family == "weibull":
            return module.Weibull.fit(values, flags).params[::-1]
        return module.Normal.fit(values, flags).params

    return [Contender("surpyval", "surpyval", ("normal", "weibull", "pearson3"), one_by_one(fit))]


def _moments_of_gamma(shape: float, scale: float, threshold: float) -> tuple[float, float, float]:
    return threshold + shape * scale, np.sqrt(shape) * scale, 2 / np.sqrt(shape)
