"""Invented samples that trouble fitting programs, and one sample in many files' clothing.

The log-likelihoods and medians come from a tight search over the densities of scipy.stats.
"""

from pathlib import Path

import pytest

FORMS = Path(__file__).parents[1] / "reading" / "forms"
LIFE = ("weibull", -27.5256828, 69.470987)
LABORATORY = ("lognormal", -13.8752987, 0.62325078)


def bounds(rows):
    """A file from rows that are an exact value, ``lower,upper`` or ``lower,upper,count``."""
    filled = [[f"{row},{row},1", f"{row},1", row][row.count(",")] for row in rows.split()]
    return "\n".join(["lower,upper,count", *filled])


def assert_fit(outcome, loglik, median):
    assert outcome.status == 0
    (found,) = outcome.json["fits"]
    assert found["loglik"] == pytest.approx(loglik, abs=1e-6)
    assert found["quantiles"][0]["estimate"] == pytest.approx(median, rel=1e-6, abs=0)


HARD = {
    "decades": ("2,20,3 20,200,4 200,2000,3 2000,20000,2", "weibull", -18.102932, 194.4479),
    "three failures in 503": ("12 31 47 50,,500", "weibull", -29.8597807, 1123.1233),
    "an interval from zero": ("0,3,2 3,6,5 6,9,4 9,,2", "lognormal", -17.1282983, 5.4007121),
    "tied failures": ("50,50,5 80,,15", "weibull", -31.8274399, 113.9999),
    "nothing censored": ("1.4 2.2 3.9 5.1 8.6", "lognormal", -11.0918015, 3.5021665),
    "tiny units": (
        "6.2e-9 9.8e-9 1.31e-8 1.75e-8 2.4e-8 2.5e-8,,3",
        *("weibull", 82.7301978, 2.0511723e-08),
    ),
    "huge units": (
        "6.2e10 9.8e10 1.31e11 1.75e11 2.4e11 2.5e11,,3",
        *("normal", -136.5571062, 2.085842e11),
    ),
    "far from the origin": (
        "1000000.62 1000000.98 1000001.31 1000001.75 1000002.4 1000002.5,,3",
        *("normal", -9.9149261, 1000002.1),
    ),
    "three parameters in tiny units": (
        "2.1e-7 3.4e-7 3.9e-7 4.6e-7 5.2e-7 5.9e-7 6.8e-7 8.1e-7 9.9e-7 1.3e-6 ,2e-7",
        *("pearson3", 133.7998086, 5.2855904e-07),
    ),
}


@pytest.mark.parametrize(("rows", "family", "loglik", "median"), HARD.values(), ids=HARD)
def test_hard_samples(fit, rows, family, loglik, median):
    assert_fit(fit(bounds(rows), f"--family {family} --json"), loglik, median)


@pytest.mark.parametrize(
    ("rows", "family", "status", "said"),
    [
        ("410, 520, 655, 700", "weibull", 3, "no spread"),
        ("100,,4 250,,6", "weibull", 3, "every observation is right-censored"),
        ("7,7,9", "normal", 3, "no spread"),
        ("100.2 100.9 103 111 140 260 300,,2", "weibull3", 3, "threshold"),
        ("0,,2 0 4 7 11", "weibull", 2, "line 3 is outside the support: 0 is not positive"),
        ("1 2 4 9,5", "normal", 2, "line 5: the lower end 9 is above the upper end 5"),
    ],
)
def test_hard_samples_without_an_answer(fit, rows, family, status, said):
    outcome = fit(bounds(rows), f"--family {family}")
    assert (outcome.status, outcome.out) == (status, "")
    assert said in outcome.err


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("letters.csv", LIFE),
        ("words.csv", LIFE),
        ("status01.csv", LIFE),
        ("plus.txt", LIFE),
        ("quantity.csv", LIFE),
        ("semicolons.csv", LIFE),
        ("unicode_text.txt", LIFE),
        ("censor01.csv --observed 0", LIFE),
        ("start_end.csv", ("weibull", -32.9659604, 19.180321)),
        ("less_than.csv", LABORATORY),
        ("remark.csv", LABORATORY),
        ("censored_left.csv --side left", LABORATORY),
    ],
)
def test_forms(command, line, expected):
    (name, *flags), (family, *answer) = line.split(), expected
    assert_fit(command("fit", FORMS / name, "--family", family, "--json", *flags), *answer)


@pytest.mark.parametrize(
    ("name", "said"), [("censor01.csv", "--observed"), ("bare_nd.csv", "limit"), ("typo.csv", "3l")]
)
def test_forms_that_are_refused(command, name, said):
    outcome = command("fit", FORMS / name, "--json")
    assert (outcome.status, outcome.out) == (2, "")
    assert said in outcome.err
