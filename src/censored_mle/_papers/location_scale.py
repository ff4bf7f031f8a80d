"""Nakayasu, Mori and Kase: the smallest extreme value fit to the CFRP fatigue data.

As in the paper, ``a`` is the scale and ``b`` the location.
"""

from collections.abc import Mapping

import numpy as np
from scipy import special

from .._arrays import Floats
from .._data import Cell, example
from .._inference.fit import fit
from .._ledger import Consequence, Finding, Result, half_unit
from .._sample import Sample

FINDINGS = (
    Finding(
        "location-scale-covariance",
        "Table 3, equation (23)",
        Consequence.CONCLUSION,
        "The covariance matrix is wrong in every entry and in the sign of the correlation. It "
        "makes the scale look far better known than it is.",
    ),
    Finding(
        "location-scale-speed",
        "Section 5, equations (26) and (27)",
        Consequence.CONCLUSION,
        "The recurrence is said to converge faster than Newton's method, and to cost less. On the "
        "paper's data it needs several times the work, and without averaging it does not converge.",
    ),
    Finding(
        "location-scale-family",
        "Section 5",
        Consequence.CONCLUSION,
        "The smallest extreme value distribution does not suit the fatigue lives, and gives much "
        "probability to a negative life. Fitted to their logarithms, it does far better.",
    ),
    Finding(
        "location-scale-largest",
        "Table 4, column (ii)",
        Consequence.NUMBERS,
        "The fit to the failures alone uses the largest extreme value distribution, not the "
        "smallest.",
    ),
    Finding(
        "location-scale-ranks",
        "Table 4, observed probability",
        Consequence.NUMBERS,
        "The observed probabilities are called median ranks, but are the Kaplan–Meier estimate, "
        "shrunk slightly. They put the last three failures too high.",
    ),
    Finding(
        "location-scale-information",
        "Equations (8-b) and (9)",
        Consequence.FORMULA,
        "The general information matrix has a wrong sign, a missing factor and its parameters in "
        "reverse order. Its inverse also has a wrong multiplier.",
    ),
    Finding(
        "location-scale-slips",
        "Equations (5), (12), (14), (21-b) and (28)",
        Consequence.FORMULA,
        "Five small misprints or scanning errors. The reversed inequality in (14) describes the "
        "outside of the confidence region.",
    ),
    Finding(
        "location-scale-start",
        "Table 2, equations (30-a) and (30-b)",
        Consequence.MINOR,
        "The moment estimates add two means where they should average them. They serve only as a "
        "starting point.",
    ),
    Finding(
        "location-scale-digits",
        "Table 2",
        Consequence.MINOR,
        "The estimate of the scale is off in its fourth decimal. Table 4 agrees with the right "
        "value.",
    ),
)

# The tables come from a program that stopped iterating by a rule the paper does not state.
_UNITS_OF_TOLERANCE = 5


def parts(sample: Sample) -> tuple[Floats, Floats, Floats]:
    """The failures in order, the stage times, and the numbers withdrawn."""
    exact = sample.lower == sample.upper
    failures = np.repeat(sample.lower[exact], sample.count[exact].astype(int))
    return np.sort(failures), sample.lower[~exact], sample.count[~exact]


def moment_start(sample: Sample) -> tuple[float, float]:
    """(29) and (30), which add the failures' moments to those of the stage times."""
    failures, times, withdrawn = parts(sample)
    mean = failures.mean() + np.average(times, weights=withdrawn)
    variance = np.mean((failures - mean) ** 2) + np.average((times - mean) ** 2, weights=withdrawn)
    return _from_moments(mean, variance)


def pooled_moment_start(sample: Sample) -> tuple[float, float]:
    """(29) with the mean and variance of all the recorded times."""
    mean = np.average(sample.lower, weights=sample.count)
    return _from_moments(mean, np.average((sample.lower - mean) ** 2, weights=sample.count))


def _from_moments(mean: float, variance: float) -> tuple[float, float]:
    a = np.sqrt(6 * variance) / np.pi
    return a, mean + np.euler_gamma * a


def information_as_printed(sample: Sample, a: float, b: float) -> Floats:
    """(8-b), with the derivatives of (20)."""
    failures, times, withdrawn = parts(sample)
    y, stages = (failures - b) / a, (times - b) / a
    g2, h2 = -np.exp(y), -np.exp(stages)
    cross = y @ g2 + withdrawn @ (stages * h2)
    first, last = g2.sum() - withdrawn @ h2, y**2 @ g2 - y.size + withdrawn @ h2
    return -np.array([[first, cross], [cross, last]]) / a**2


def covariance_as_printed(sample: Sample, a: float, b: float) -> Floats:
    """(23), with I taken to be n times the matrix that it prints."""
    failures, distance = parts(sample)[0], sample.lower - b
    cross = (failures.mean() - b) / a
    corner = a**2 + sample.count @ (distance**2 * np.exp(distance / a)) / failures.size
    matrix = failures.size * np.array([[a**-2, cross], [cross, corner]])
    return matrix / np.linalg.det(matrix)


def median_ranks(sample: Sample) -> Floats:
    """The median of the distribution function at each failure, from its adjusted rank."""
    rank = _ranks(sample, top=sample.n + 1, spare=1)
    return special.betaincinv(rank, sample.n + 1 - rank, 0.5)


def positions_as_printed(sample: Sample) -> Floats:
    """Table 4's rule, which comes to N / (N + 1) times the Kaplan-Meier estimate."""
    return _ranks(sample, top=sample.n, spare=0) / (sample.n + 1)


def _ranks(sample: Sample, top: int, spare: int) -> Floats:
    """Share the ranks left below ``top`` evenly among the units on test and ``spare`` more."""
    ranks = [0.0]
    for failure in parts(sample)[0]:
        on_test = sample.count[sample.lower >= failure].sum()
        ranks.append(ranks[-1] + (top - ranks[-1]) / (on_test + spare))
    return np.array(ranks[1:])


def results(printed: Mapping[Cell, str]) -> dict[Cell, Result]:
    sample = example("cfrp-fatigue")
    failures, best = parts(sample)[0], fit(sample, "sev")
    found: dict[Cell, Result] = {}

    def add(cell: Cell, correct: float, finding: str, replayed: float | None = None) -> None:
        tolerance = _UNITS_OF_TOLERANCE * 2 * half_unit(printed[cell])
        found[cell] = Result(correct, tolerance, f"location-scale-{finding}", replayed)

    estimates = best.params["scale"], best.params["location"]
    for i, column in enumerate("ab"):
        add(
            ("2", "moments", column),
            pooled_moment_start(sample)[i],
            "start",
            moment_start(sample)[i],
        )
        for method in ("recurrence", "newton"):
            add(("2", method, column), estimates[i], "digits")

    covariance, replayed = best.cov[::-1, ::-1], covariance_as_printed(sample, *estimates)
    for i, j in np.ndindex(2, 2):
        cell = ("3", "covariance", f"V{i + 1}{j + 1}")
        add(cell, covariance.item(i, j), "covariance", replayed.item(i, j))

    medians, positions = median_ranks(sample), positions_as_printed(sample)
    smallest, largest = (fit(failures, name).distribution.cdf(failures) for name in ("sev", "lev"))
    for i, fitted in enumerate(best.distribution.cdf(failures)):
        row = f"i={i + 1}"
        add(("4", row, "observed"), medians[i], "ranks", positions[i])
        add(("4", row, "theory_i"), fitted, "digits")
        add(("4", row, "theory_ii"), smallest[i], "largest", largest[i])
    return found
