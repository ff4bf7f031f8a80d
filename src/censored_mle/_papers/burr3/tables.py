"""Each printed number beside its recomputed value."""

from collections.abc import Mapping

import numpy as np

from ..._data import Cell, printed_results
from ..._ledger import Ledger, Result, half_unit, ledger_rows
from . import fibres
from .findings import FINDINGS
from .information import expected_information
from .study import Rerun, Setting, allowance, rerun

#: The parameter whose estimates each table of the simulation study describes.
STUDIED = {f"3.{i}": "alpha" if i <= 5 else "beta" for i in range(1, 11)}
COVARIANCE_TABLES = ("3.11", "3.12", "3.13", "3.14")
_ENTRIES = {"var_alpha": (0, 0), "cov": (0, 1), "var_beta": (1, 1)}
_FINDING_OF = {"mean": "burr3-bias", "mse": "burr3-mse", "coverage": "burr3-coverage"}
# The printed limits and widths, as multiples of the mean and of the root of the MSE.
_LIMITS = {"lcl": (1, -1.96), "ucl": (1, 1.96), "width": (0, 3.92)}


def results(printed: Mapping[Cell, str], study: Rerun | None = None) -> dict[Cell, Result]:
    study = rerun() if study is None else study
    # The paper says neither which estimates it tested nor which cells it used.
    tests = {
        cell: Result(None, half_unit(text), "burr3-goodness")
        for cell, text in printed.items()
        if cell[0] == "text"
    }
    return _simulated(printed, study) | _covariances(printed) | _fibres(printed) | tests


def ledger(study: Rerun) -> Ledger:
    """What ``verify("burr3")`` returns, from a study that has already been run."""
    printed = printed_results("burr3")
    return Ledger(ledger_rows("burr3", printed, results(printed, study), FINDINGS))


def printed_rows(*tables: str) -> dict[tuple[str, Setting], dict[str, float]]:
    """The printed numbers of some of Tables 3.1 to 3.14, by table and setting, then by column."""
    rows: dict[tuple[str, Setting], dict[str, float]] = {}
    for (table, row, column), text in printed_results("burr3").items():
        if table in tables:
            rows.setdefault((table, Setting.parse(row)), {})[column] = float(text)
    return rows


def limit_as_printed(column: str, mean: str, mse: str) -> tuple[float, float]:
    """A limit or width from its row's printed mean and MSE, and what their rounding can do."""
    means, roots = _LIMITS[column]
    root = np.sqrt(float(mse))
    slack = root - np.sqrt(float(mse) - half_unit(mse))
    return means * float(mean) + roots * root, means * half_unit(mean) + abs(roots) * slack


def _simulated(printed: Mapping[Cell, str], study: Rerun) -> dict[Cell, Result]:
    found = {}
    for (table, row, column), text in printed.items():
        if table not in STUDIED:
            continue
        values = study[STUDIED[table], Setting.parse(row)].column(column)
        tolerance, replayed = allowance(values, float(text)) + half_unit(text), None
        if column in _LIMITS:
            replayed, rounding = limit_as_printed(
                column, printed[table, row, "mean"], printed[table, row, "mse"]
            )
            tolerance += rounding
        found[table, row, column] = Result(
            values.mean(),
            tolerance,
            _FINDING_OF.get(column, "burr3-intervals"),
            replayed,
            noisy=True,
        )
    return found


def _covariances(printed: Mapping[Cell, str]) -> dict[Cell, Result]:
    def entry(at: Setting, column: str) -> float:
        information = expected_information(at.n, at.r, at.alpha, at.beta)
        return float(np.linalg.inv(information)[_ENTRIES[column]])

    # Many entries have two significant digits, so that some are one digit from the right value by
    # chance. In tables that are wrong throughout, that is no evidence of a misprint.
    return {
        (table, row, column): Result(
            entry(Setting.parse(row), column),
            half_unit(text),
            "burr3-covariance",
            noisy=True,
        )
        for (table, row, column), text in printed.items()
        if table in COVARIANCE_TABLES
    }


def _fibres(printed: Mapping[Cell, str]) -> dict[Cell, Result]:
    found, values = {}, fibres.strengths()
    for censored in (0.1, 0.2):
        correct = fibres.estimates_table(values, round(censored * values.size))
        # We take the paper's 64 fibres to be ours and one more. It does not say how it rounded r.
        doubt = np.abs(fibres.tables_with_one_more(censored) - correct).max(axis=0)
        for i, j in np.ndindex(correct.shape):
            row = f"censored={censored} parameter={('alpha', 'beta')[i]}"
            found["3.15", row, fibres.COLUMNS[j]] = Result(
                float(correct[i, j]), float(doubt[i, j]), "burr3-fibres", noisy=True
            )
    return found
