"""The race, run on calls whose times are given rather than measured."""

from dataclasses import replace

import numpy as np
import pytest

import censored_mle as cm
from benchmarks import calls, report, speed, targets
from benchmarks.contender import OURS, Contender, Turn
from benchmarks.samples import TRUTH, Samples, draw, loglik

FIT, FIT_MANY = calls.censored_mle(cm)
WORK = speed.Work("single", "weibull", "fit", 30, 2, 3, {speed.PYTHON: 30, "survreg": 1.5})


def entrant(name, seconds, factor=1.0, package=None):
    """A call that claims this time, and gives the right estimates times a factor."""

    def run(samples, least):
        return Turn(seconds, FIT.run(samples, 0).estimates * factor)

    return Contender(name, package or name, ("weibull",), run)


def ours(factor=1.0):
    return entrant("fit", 1.0, factor, OURS)


def test_missed_ratio_is_reported_as_missed():
    survreg = entrant("survreg", 2.0, package="survival")
    found = speed.race(WORK, [ours(), entrant("slow", 90.0), entrant("quick", 29.0), survreg])
    verdicts = [(r["rival"], r["ratio"], r["verdict"]) for r in found["ratios"]]
    assert verdicts == [("quick", 29, "missed"), ("survreg", 2, "met")]
    assert "29.00 times as fast, target 30: missed" in "\n".join(report.speed(found))
    assert speed.failures(found) == []


@pytest.mark.parametrize("factor", [1.001, np.nan, -1])
def test_our_missing_the_maximum_is_a_failure(factor):
    found = speed.race(WORK, [ours(factor), entrant("peer", 50.0)])
    (failure,) = speed.failures(found)
    assert "6 of 6 weibull samples" in failure


def test_peer_below_the_maximum_is_reported():
    found = speed.race(WORK, [ours(), entrant("loose", 50.0, 1.05), entrant("close", 50.0, 1.0001)])
    assert [call["short"] for call in found["calls"].values()] == [0, 6, 0]
    assert "below the maximum in 6 of 6" in "\n".join(report.speed(found))
    assert speed.failures(found) == []


def test_absent_or_useless_rival_gives_no_ratio():
    found = speed.race(WORK, [ours(), entrant("broken", 0.01, np.nan)])
    assert [ratio["verdict"] for ratio in found["ratios"]] == ["not measured"] * 2
    assert "no answer in 6 of 6" in "\n".join(report.speed(found))


def test_rival_may_fit_only_the_first_samples():
    work = replace(WORK, name="batch", targets={"peer": 8}, rival_samples=1)
    field = [ours(), entrant("peer", 9.0), entrant("peer, tuned", 7.0), entrant("other", 1.0)]
    found = speed.race(work, field)
    fits = {name: (call["fits"], call["short"]) for name, call in found["calls"].items()}
    assert fits == {"fit": (6, 0), "peer": (3, 0), "peer, tuned": (3, 0)}
    assert found["ratios"][0]["verdict"] == "missed"


def test_ratio_pairs_the_rounds_and_resists_an_outlier():
    found = targets.faster([1, 2, 1, 2, 50], {"peer": [10, 20, 10, 20, 10]}, 10)
    assert (found["ratio"], found["lowest"], found["verdict"]) == (10, 0.2, "met")


def test_limit_is_missed_only_above_it():
    verdicts = [targets.at_most("time", value, 12, "s")["verdict"] for value in (12, 12.01)]
    assert verdicts == ["met", "missed"]


def test_judging_likelihood_against_closed_forms():
    values, censored = np.array([[1.0, 2.0]]), np.array([[False, True]])
    weibull = loglik(Samples("weibull", values, censored), np.array([[2.0, 1.0]]))
    assert weibull == pytest.approx([np.log(2) - 1 - 4])
    # F = x / (1 + x), so f(1) = 1/4 and F(2) = 2/3.
    burr = loglik(Samples("burr3", values, censored, left=True), np.array([[1.0, 1.0]]))
    assert burr == pytest.approx([np.log(1 / 6)])


@pytest.mark.parametrize("family", TRUTH)
def test_samples_are_censored_as_stated_and_fit_near_the_truth(family):
    samples = draw(family, 5000, 1, seed=1)
    distinct = family in ("normal", "weibull")
    assert samples.censored.mean() == pytest.approx(0.3 if distinct else 0.2, abs=0.02)
    times = np.unique(samples.values[samples.censored]).size
    assert times == (samples.censored.sum() if distinct else 1)
    estimates = FIT_MANY.run(samples, 0).estimates[0]
    assert estimates == pytest.approx(list(TRUTH[family].values()), rel=0.1)
