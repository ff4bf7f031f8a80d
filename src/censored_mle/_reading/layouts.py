"""Making the bounds of each row from its numbers, its marks and its status."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .._arrays import Flags, Floats
from .._errors import InputError
from . import names
from .numbers import Kind, Kinds
from .rows import LineError, quote

Lines = NDArray[np.int32]


def refuse(bad: Flags, lines: Lines, message: Callable[[int], str]) -> None:
    """Stop at the first bad row."""
    if bad.any():
        row = int(np.argmax(bad))
        raise LineError(lines[row], message(row))


def merged_kinds(values: Floats, marks: Kinds, status: Kinds, lines: Lines) -> Kinds:
    """What the marks in the values and the status column say together."""
    marked = marks != Kind.PLAIN
    agree = (status == marks) | (status == Kind.PLAIN) | (status == Kind.CENSORED)
    agree |= (marks == Kind.CENSORED) & (status != Kind.EXACT)
    refuse(
        marked & ~agree,
        lines,
        lambda i: f"the mark on {values[i]:.15g} and the status of the row contradict each other",
    )
    return np.where(marked & ((marks != Kind.CENSORED) | (status == Kind.PLAIN)), marks, status)


def guess_side(values: Floats, kinds: Kinds, value_name: str, status_name: str) -> Kind:
    """The side of values that are only called censored, where names and data agree on one."""
    name, flag = names.parse(value_name), names.parse(status_name)
    marked_left = (kinds == Kind.LEFT).any() and not (kinds == Kind.RIGHT).any()
    # The R package NADA names its nondetect flags like "ZincCen".
    laboratory = name.all_words & names.CONCENTRATION or flag.words[1:][-1:] == ("cen",)
    if name.has(names.TIME) or (flag.among(names.EVENT) and not laboratory and not marked_left):
        return Kind.RIGHT
    censored, exact = values[kinds == Kind.CENSORED], values[kinds <= Kind.EXACT]
    low = high = False
    if exact.size:
        low = censored.min() <= exact.min() and np.median(censored) < np.median(exact)
        high = censored.max() >= exact.max() and np.median(censored) > np.median(exact)
    if ((marked_left or laboratory) and not high) or (name.has(names.RESULT) and low):
        return Kind.LEFT
    if not (marked_left or laboratory or low or (name.has(names.RESULT) and not high)):
        return Kind.RIGHT
    raise InputError(
        f"cannot tell on which side {quote(value_name) if value_name else 'the sample'} is "
        "censored; give --side left for values below a limit, or --side right for survivors"
    )


def with_limits(
    values: Floats, kinds: Kinds, marks: Kinds, limits: list[Floats], told: bool, lines: Lines
) -> Floats:
    """Put detection limits in the place of nondetects. `told` says the user chose the column."""
    below = kinds == Kind.LEFT
    if told:
        return np.where(below & ~np.isnan(limits[0]), limits[0], values)
    advice = "name the column of limits with --upper, or give --upper none to use no such column"
    if (kinds == Kind.PLAIN).all():
        refuse(
            np.any([values <= limit for limit in limits], axis=0),
            lines,
            lambda i: (
                f"{values[i]:.15g} is not above its detection limit, yet nothing is marked as a "
                "nondetect; write nondetects like <0.5, or give --upper none to read all as exact"
            ),
        )
    # A nondetect's number may be a stand-in for its limit, such as zero or half of it.
    unlike = np.all([values != limit for limit in limits], axis=0) & ~np.isnan(limits).all(axis=0)
    refuse(
        below & unlike & ~np.isnan(values) & (marks != Kind.LEFT),
        lines,
        lambda i: f"the nondetect {values[i]:.15g} differs from its detection limit; {advice}",
    )
    bare = below & np.isnan(values)
    refuse(
        bare & np.any([limit != limits[0] for limit in limits], axis=0) & (len(limits) > 1),
        lines,
        lambda _: f"a nondetect has several limits; {advice}",
    )
    return np.where(bare, limits[0], values)


def value_bounds(values: Floats, kinds: Kinds, lines: Lines) -> tuple[Floats, Floats]:
    """Bounds from one value to a row."""
    refuse(
        np.isnan(values),
        lines,
        lambda i: (
            "a nondetect needs its detection limit; write it like <0.5, or name a column of "
            "limits with --upper"
            if kinds[i] == Kind.LEFT
            else "the value is missing; fill it in or remove the row"
        ),
    )
    refuse(
        kinds == Kind.INTERVAL,
        lines,
        lambda _: "an interval needs two ends; name their columns with --lower and --upper",
    )
    return (
        np.where(kinds == Kind.LEFT, -np.inf, values),
        np.where(kinds == Kind.RIGHT, np.inf, values),
    )


def bounds_with_status(
    lower: Floats, upper: Floats, kinds: Kinds, lower_name: str, lines: Lines
) -> tuple[Floats, Floats]:
    """Bounds from two ends and a status, which may open an end but not overrule one."""
    name = names.parse(lower_name)
    right, left, exact = kinds == Kind.RIGHT, kinds == Kind.LEFT, kinds == Kind.EXACT
    if name.among(names.LAST_INSPECTED):  # Weibull++ suspends a unit at its end time.
        lower = np.where(right | np.isnan(lower), np.fmax(lower, upper), lower)
    elif name.among(names.SURV_LOWER):  # R's Surv uses time2 for intervals only.
        upper = np.where(exact & np.isnan(upper), lower, upper)
    wide = lower < upper
    # In lifelines only exact values are events. Elsewhere such rows are an entry and an exit.
    entered = (kinds == Kind.CENSORED) & ((wide & exact).any() or not exact.any())
    entered |= exact & name.among(names.SURV_LOWER)
    refuse(
        (wide & (right | entered | (left & (lower != 0))))
        | (right & np.isnan(lower))
        | (exact & np.isnan(upper)),
        lines,
        lambda i: (
            f"the status does not fit the ends {lower[i]:.15g} and {upper[i]:.15g}. Times of entry "
            "and exit (truncation) cannot be fitted. Give --status none to read the ends as "
            "bounds, or name a column of durations with --value"
        ),
    )
    return (
        np.where(left, np.nan, lower),
        np.where(right, np.nan, np.where(left, np.fmax(lower, upper), upper)),
    )
