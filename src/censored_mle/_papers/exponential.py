"""Suresh: modified maximum likelihood for the doubly censored two-parameter exponential.

The tables compare estimators of the location when the scale is 1.
"""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import product
from typing import NamedTuple, Self

from .._data import Cell
from .._designs import Design
from .._ledger import Consequence, Finding, Result, half_unit
from ..exponential import accuracy
from ..exponential._order_statistics import order_moments

FINDINGS = (
    Finding(
        "exponential-mse",
        "Tables 2.1 to 2.4, both columns of mean squared errors",
        Consequence.CONCLUSION,
        "The proposed estimator of the location is shown as far better than Tiku's and the BLUE, "
        "with errors smaller than any equivariant estimator can have. In truth Tiku's, as the "
        "paper describes it, is the best in every row that has an estimate of the scale.",
    ),
    Finding(
        "exponential-closed-form",
        "Equations (1.2) and (1.3), Remark 2.1",
        Consequence.CONCLUSION,
        "The likelihood equations are said to have no explicit solution, which is the reason for "
        "modifying them. They have one, and so do the equations for Tiku's coefficients.",
    ),
    Finding(
        "exponential-blue",
        "Tables 2.1 to 2.4, variance of the BLUE",
        Consequence.NUMBERS,
        "The column gives the variance of the first observed value, not of the BLUE, and censors "
        "one value fewer on the left than the text defines.",
    ),
    Finding(
        "exponential-bias",
        "The expectation of the estimate of the location, after (2.5)",
        Consequence.FORMULA,
        "The formula makes the estimate too low on average. It is too high, so that it overstates "
        "a guaranteed life.",
    ),
    Finding(
        "exponential-slips",
        "The log-likelihood, equation (2.3)",
        Consequence.FORMULA,
        "A wrong sign in the log-likelihood, and a missing term in a modified likelihood "
        "equation. The estimators follow from the right forms.",
    ),
)


class Setting(NamedTuple):
    """A row of the tables. The fractions are exact, so that their integer parts are too."""

    n: int
    q1: Fraction
    q2: Fraction

    @classmethod
    def of(cls, row: str) -> Self:
        """Read a ledger row's name, such as ``n=10 q1=0.1 q2=0.2``."""
        n, q1, q2 = (part.split("=")[1] for part in row.split())
        return cls(int(n), Fraction(q1), Fraction(q2))

    def design(self, extra: int = 1) -> Design:
        """The text censors ``[nq] + 1`` values on each side. With ``extra=0`` it is ``[nq]``."""
        left, right = (int(self.n * q) + extra for q in (self.q1, self.q2))
        return Design(self.n, left=left, right=right)


def offset(n: int, r: int, q1: float) -> float:
    """The multiplier (n - ar) / br of (2.4), with the a and b of (2.1)."""
    b = (1 - q1) / q1**2
    a = 1 / q1 - math.log1p(-q1) * b
    return (n - a * r) / (b * r)


def bias_as_printed(design: Design, q1: float) -> float:
    """The bias of the location, by the expectation that follows (2.5)."""
    return offset(design.n, design.left, q1) / (design.n - design.left - design.right)


def location_errors(design: Design, q1: float) -> dict[str, float]:
    """The exact value for each column of the tables."""
    if design.left + design.right == design.n - 1:
        # (2.5) is zero, so both estimates are the one observed value, and nothing is unbiased.
        mean, variance = order_moments(design.n, design.left)
        error = variance + mean**2
        return {"mse_proposed": error, "mse_tiku": error, "var_blue": math.nan}
    return {
        "mse_proposed": accuracy(design, "modified", q1=q1).mse["location"],
        "mse_tiku": accuracy(design, "tiku").mse["location"],
        "var_blue": accuracy(design, "blue").mse["location"],
    }


def least_mse(setting: Setting) -> float:
    """The lowest error of any equivariant estimator, under either count of censored values."""
    designs = (setting.design(extra) for extra in (0, 1))
    return min(location_errors(design, float(setting.q1))["mse_tiku"] for design in designs)


def candidate_recipes(setting: Setting) -> Iterator[float]:
    """Ways in which a mean squared error might have been computed, always in the same order."""
    n, q1 = setting.n, float(setting.q1)
    for more_left, more_right in product((0, 1), repeat=2):
        r, s = setting.design(more_left).left, setting.design(more_right).right
        d, (mean, variance) = n - r - s, order_moments(n, r)
        for steps in (-offset(n, r, q1), -math.log1p(-q1), mean):
            exact_bias, printed_bias = mean - steps * (d - 1) / d, -steps / d
            for first, second, bias, divisor in product(
                (variance, q1 / (n * (1 - q1)), 1 / (n - r) ** 2, 0),
                (steps**2 * (d - 1) / d**2, steps**2 / d, 0),
                (exact_bias, printed_bias, 0),
                (1, n, d),
            ):
                yield (first + second + bias**2) / divisor


def results(printed: Mapping[Cell, str]) -> dict[Cell, Result]:
    found = {}
    for cell, text in printed.items():
        setting, column = Setting.of(cell[1]), cell[2]
        correct = location_errors(setting.design(), float(setting.q1))[column]
        # The tables give the values of formulas, so rounding is their only error.
        tolerance = half_unit(text)
        if column == "var_blue":
            replayed = order_moments(setting.n, setting.design(extra=0).left)[1]
            found[cell] = Result(correct, tolerance, "exponential-blue", replayed)
        else:
            impossible = float(text) + tolerance < least_mse(setting)
            found[cell] = Result(correct, tolerance, "exponential-mse", impossible=impossible)
    return found
