import warnings

import pytest

import censored_mle as cm
from benchmarks import calls, hard
from benchmarks.contender import OURS, Contender, one_by_one

CASES = hard.cases()
ORDINARY, NO_MAXIMUM = CASES[0], CASES[-1]


def refuse(*_):
    raise ValueError("no")


def warn(*_):
    warnings.warn("unsure", RuntimeWarning, stacklevel=1)
    return 1, 1


def print_a_warning(*_):
    print("WARNING: unsure")
    return 1, 1


@pytest.mark.parametrize(
    ("case", "fit", "outcome"),
    [
        (ORDINARY, lambda *_: ORDINARY.right, "right"),
        (ORDINARY, lambda *_: ORDINARY.right * 1.01, "silently wrong"),
        (ORDINARY, lambda *_: (float("nan"), 1), "refusal"),
        (ORDINARY, warn, "warning"),
        (ORDINARY, print_a_warning, "warning"),
        (NO_MAXIMUM, refuse, "refusal"),
        (NO_MAXIMUM, lambda *_: (1e9, 120), "silently wrong"),
    ],
)
def test_outcome(case, fit, outcome):
    assert hard.classify(case, one_by_one(fit)(case.sample, 0)) == outcome


def test_package_answers_every_case_and_a_wrong_one_would_fail():
    assert hard.measure(calls.censored_mle(cm))["failures"] == []
    wrong = Contender("fit", OURS, ("normal", "weibull"), one_by_one(lambda *_: (1, 1)))
    assert len(hard.measure([wrong])["failures"]) == len(CASES)
