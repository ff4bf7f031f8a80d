"""What a design accepts, and the samples that it draws."""

import numpy as np
import pytest
from scipy import stats

import censored_mle as cm

STANDARD = {"mean": 0, "sd": 1}
WEIBULL = {"shape": 2, "scale": 1}


@pytest.mark.parametrize(
    ("n", "options", "complaint"),
    [
        (0, {}, "n must be a whole number, 1 or more"),
        (2.5, {}, "n must be a whole number"),
        ("ten", {}, "n must be a finite number"),
        (10, {"stages": [1, 2], "withdrawals": [1]}, "2 stages, but 1 withdrawals"),
        (10, {"stages": [2, 1], "withdrawals": [1, 1]}, "rising order"),
        (10, {"stages": [1, 1], "withdrawals": [1, 1]}, "rising order"),
        (10, {"stages": [2], "withdrawals": [1], "end": 2}, "rising order"),
        (10, {"stages": [np.nan], "withdrawals": [1]}, "a stage must be a finite number"),
        (10, {"stages": [[1, 2]], "withdrawals": [1, 1]}, "one-dimensional"),
        (10, {"stages": ["soon"], "withdrawals": [1]}, "stages must hold real numbers"),
        (10, {"stages": [1], "withdrawals": [-1]}, "a withdrawal must be a whole number"),
        (10, {"stages": [1], "withdrawals": [0.2]}, "a withdrawal must be a whole number"),
        (10, {"stages": [1, 2], "withdrawals": [6, 5]}, "cannot withdraw 11 units of 10"),
        (10, {"end": np.inf}, "end must be a finite number"),
        (10, {"left": -1}, "left must be a whole number"),
        (10, {"right": 0.3}, "right must be a whole number"),
        (10, {"left": 4, "right": 6}, "leaves none"),
        (10, {"end": 1, "right": 2}, "not both"),
    ],
)
def test_impossible_design_is_refused(n, options, complaint):
    with pytest.raises(cm.InputError, match=complaint):
        cm.Design(n, **options)


def test_design_is_a_value():
    stages = np.array([1.0, 2.0])
    design = cm.Design(np.int64(10), stages=stages, withdrawals=np.array([1.0, 2.0]))
    stages[0] = 5
    assert {design} == {cm.Design(10, stages=(1, 2), withdrawals=[1, 2])}
    assert cm.Design(10, stages=1, withdrawals=2) == cm.Design(10, stages=[1], withdrawals=[2])


@pytest.mark.parametrize(
    "use",
    [cm.Design.draw, cm.Design.information, lambda *given: cm.Design.quantile_se(*given, 0.5)],
    ids=["draw", "information", "quantile_se"],
)
@pytest.mark.parametrize(
    ("end", "family", "params", "complaint"),
    [
        (1, "cauchy", STANDARD, "there is no family"),
        (1, "weibull", STANDARD, "needs shape, scale"),
        (1, "weibull", (2, 1), "as a dict"),
        (1, "normal", {"mean": 0, "sd": 0}, "must be positive"),
        (1, "normal", {"mean": np.nan, "sd": 1}, "finite"),
        (0, "weibull", WEIBULL, "outside the support"),
    ],
)
def test_unusable_population_is_refused(use, end, family, params, complaint):
    with pytest.raises(cm.InputError, match=complaint):
        use(cm.Design(10, end=end), family, params)


def test_unusable_draws_are_refused():
    with pytest.raises(cm.InputError, match="samples must be"):
        cm.Design(5).draw_many("normal", STANDARD, 0)
    with pytest.raises(cm.InputError, match="seed must be"):
        cm.Design(5).draw("normal", STANDARD, seed=-1)
    with pytest.raises(cm.InputError, match="beyond floating point"):
        cm.Design(500).draw("lognormal", {"meanlog": 0, "sdlog": 900}, seed=1)


def test_every_family_is_tested(families_covered):
    assert families_covered == set(cm.FAMILIES)


def test_lives_follow_the_family(member):
    lower, upper = cm.Design(100).draw_many(member.family, member.params, 100, seed=1)
    assert lower.shape == (100, 100)
    assert np.array_equal(lower, upper)
    assert stats.kstest(member.call("cdf", lower.ravel()), "uniform").pvalue > 0.001


def test_seed_fixes_the_draw():
    first, again, other = (cm.Design(8).draw("normal", STANDARD, seed).lower for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.isin(first, other).any()


def test_one_draw_is_the_first_of_many_with_ties_counted():
    design = cm.Design(30, stages=[0.4], withdrawals=[7], end=1.0)
    sample = design.draw("weibull", WEIBULL, seed=3)
    lower, upper = design.draw_many("weibull", WEIBULL, 2, seed=3)
    counts = sample.count.astype(int)
    order = np.argsort(lower[0])
    assert np.array_equal(sample.lower.repeat(counts), lower[0, order])
    assert np.array_equal(sample.upper.repeat(counts), upper[0, order])
    assert sample.count[sample.lower == 0.4].tolist() == [7]


@pytest.mark.parametrize(("left", "right"), [(2, 0), (0, 3), (2, 3), (4, 5)])
def test_type2_hides_the_extremes_of_the_same_lives(left, right):
    lives = np.sort(cm.Design(10).draw_many("normal", STANDARD, 20, seed=4)[0], axis=1)
    lower, upper = cm.Design(10, left=left, right=right).draw_many("normal", STANDARD, 20, seed=4)
    seen = np.clip(lives, lives[:, [left]], lives[:, [9 - right]])
    rank = np.arange(10)
    assert np.array_equal(lower, np.where(rank < left, -np.inf, seen))
    assert np.array_equal(upper, np.where(rank > 9 - right, np.inf, seen))


def test_stages_withdraw_the_plan_or_all_survivors():
    design = cm.Design(12, stages=[-0.5, 0.5], withdrawals=[3, 4], end=1.0)
    lives = cm.Design(12).draw_many("normal", STANDARD, 500, seed=5)[0]
    lower, upper = design.draw_many("normal", STANDARD, 500, seed=5)
    failed = lower == upper
    assert np.array_equal(lower[failed], lives[failed])
    assert (lives[~failed] > lower[~failed]).all()
    assert np.isinf(upper[~failed]).all()
    assert lower.max() == 1.0
    for time, planned in zip(design.stages, design.withdrawals, strict=True):
        on_test = (lower >= time).sum(axis=1)
        assert np.array_equal((lower == time).sum(axis=1), np.minimum(on_test, planned))
    assert on_test.min() < planned < on_test.max()


def test_withdrawal_does_not_favour_strong_or_weak_units():
    lower, upper = cm.Design(20, stages=[-0.5], withdrawals=[8]).draw_many(
        "normal", STANDARD, 1000, seed=6
    )
    later = lower[(lower == upper) & (lower > -0.5)]
    assert stats.kstest(later, stats.truncnorm(-0.5, np.inf).cdf).pvalue > 0.001
