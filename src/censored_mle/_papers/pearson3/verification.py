"""Every printed result, recomputed as far as the paper allows."""

from collections.abc import Iterator, Mapping

import numpy as np

from ..._arrays import Floats
from ..._data import Cell
from ..._ledger import Result, half_unit
from .example import DESIGN, QUANTILES, SUMMARY, first_step_limits, least_sd_at_any_skew
from .recipe import ratio, residual, skew_from_ratio, step
from .standard import TABLE_STEP, Point, appendix_as_printed, appendix_exact, survival

Printed = Mapping[Cell, str]
Results = Iterator[tuple[Cell, Result]]

# Table I was worked from tables entered with two decimals, so only two can be trusted.
TABLE_I_TOLERANCE = 0.005
# The appendix differences two areas of six decimals, each off by up to half a unit.
_AREA_ERROR = 1e-6
_QUANTILE_ROUNDING = 5e-5
_ROWS = 4
_ENTRIES = {
    "var_m": (0, 0),
    "var_sigma": (1, 1),
    "var_alpha3": (2, 2),
    "cov_m_sigma": (0, 1),
    "cov_m_alpha3": (0, 2),
    "cov_sigma_alpha3": (1, 2),
}


def table_i(printed: Printed) -> list[Point]:
    return [
        Point(*(_in_table_i(printed, row, column) for column in ("m", "sigma", "alpha3")))
        for row in range(1, _ROWS + 1)
    ]


def printed_covariance(printed: Printed) -> Floats:
    matrix = np.empty((3, 3))
    for name, (i, j) in _ENTRIES.items():
        matrix[i, j] = matrix[j, i] = float(printed["example", "covariance", name])
    return matrix


def results(printed: Printed) -> dict[Cell, Result]:
    parts = _start, _iteration, _covariance, _appendix
    return {cell: result for part in parts for cell, result in part(printed)}


def _in_table_i(printed: Printed, row: int, column: str) -> float:
    return float(printed["I", f"iteration={row}", column])


def _start(printed: Printed) -> Results:
    value, cell = float(ratio(*QUANTILES)), ("example", "start", "lambda")
    error = half_unit(printed[cell]) + 2 * _QUANTILE_ROUNDING / np.ptp(QUANTILES)
    yield cell, Result(value, error, "pearson3-start")

    skew = skew_from_ratio(value)
    tolerance = TABLE_I_TOLERANCE + skew_from_ratio(value - error) - skew
    for cell in ("example", "start", "alpha3"), ("I", "iteration=1", "alpha3"):
        yield cell, Result(skew, tolerance, "pearson3-start")

    first, last = (_corrected_skew(printed, row) for row in (1, _ROWS))
    corrected = Result(first, TABLE_I_TOLERANCE, "pearson3-digits", last)
    yield ("example", "start", "corrected_alpha3"), corrected


def _corrected_skew(printed: Printed, row: int) -> float:
    """Table I measures every correction from the first skew."""
    return _in_table_i(printed, 1, "alpha3") + _in_table_i(printed, row, "delta")


def _iteration(printed: Printed) -> Results:
    points, tolerance = table_i(printed), TABLE_I_TOLERANCE
    unknown = Result(None, tolerance, "pearson3-sample")
    for row, point in enumerate(points, start=1):
        found = {"delta": unknown, "eq_2b8": unknown}
        if row == 1:
            found |= _first_row(point)
        else:
            stages = points[row - 2].standardise(SUMMARY.times)
            mean, sd, _ = step(SUMMARY, stages, point.skew)
            replayed = {"m": mean, "sigma": sd, "alpha3": _corrected_skew(printed, row - 1)}
            for column, value in replayed.items():
                # The last row is offered as the maximum, which only the sample could give.
                found[column] = (
                    unknown._replace(replayed=value)
                    if row == _ROWS
                    else Result(value, tolerance, "pearson3-iteration")
                )
        if row == _ROWS and point.sd < least_sd_at_any_skew() - tolerance:
            found["sigma"] = found["sigma"]._replace(finding="pearson3-iteration", impossible=True)

        # The residuals have no signs, and that of (2.b.5) is in units of the sd.
        miss = abs(residual(SUMMARY, point))
        for column, unit in ("eq_2b7", 1.0), ("eq_2b5", point.sd):
            found[column] = Result(miss / unit, tolerance / unit, "pearson3-iteration")
        yield from ((("I", f"iteration={row}", name), result) for name, result in found.items())


def _first_row(point: Point) -> dict[str, Result]:
    limits, found = np.sort(first_step_limits(point.skew), axis=0), {}
    for i, column in enumerate(("m", "sigma")):
        low, high = limits[:, i]
        outside = not low - TABLE_I_TOLERANCE <= point[i] <= high + TABLE_I_TOLERANCE
        finding = "pearson3-first-row" if outside else "pearson3-sample"
        found[column] = Result(None, TABLE_I_TOLERANCE, finding, impossible=outside)
    return found


def _covariance(printed: Printed) -> Results:
    """Grouping can only lose information, so the excess over the ungrouped covariance matrix
    must itself be a covariance matrix."""
    information = DESIGN.information("pearson3", table_i(printed)[-1]._asdict())
    excess = printed_covariance(printed) - np.linalg.inv(information)
    for name, (i, j) in _ENTRIES.items():
        cell = "example", "covariance", name
        impossible = bool(excess[i, i] < 0 or excess[i, j] ** 2 > excess[i, i] * excess[j, j])
        finding = "pearson3-covariance" if impossible else "pearson3-sample"
        yield cell, Result(None, half_unit(printed[cell]), finding, impossible=impossible)


def _appendix(printed: Printed) -> Results:
    for cell, text in printed.items():
        if cell[0] == "appendix":
            z, skew = (float(label.partition("=")[2]) for label in cell[1:])
            tolerance = half_unit(text) + skew * _AREA_ERROR / (TABLE_STEP * survival(z, skew))
            replayed = float(appendix_as_printed(z, skew))
            replays = abs(float(text) - replayed) <= tolerance
            finding = "pearson3-appendix" if replays else "pearson3-digits"
            yield cell, Result(float(appendix_exact(z, skew)), tolerance, finding, replayed)
