"""The one rule that turns numbers into a verdict."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

VERDICTS = ("confirmed", "explained", "contradicted", "undecidable")


class Result(NamedTuple):
    """What recomputing one printed number gave."""

    #: The quantity that the paper says it reports. None if it needs what the paper does not
    #: give; NaN if no such quantity exists.
    correct: float | None
    tolerance: float
    #: The finding that explains the row, should it not be confirmed.
    finding: str = ""
    #: What the authors' actual recipe gives, where that differs and is known.
    replayed: float | None = None
    #: Whether a bound proves the printed value wrong.
    impossible: bool = False
    #: Whether the printed digits are Monte Carlo noise, so that no single one can be blamed.
    noisy: bool = False


def half_unit(printed: str) -> float:
    """Half a unit in the last printed place: the most that rounding can do."""
    return 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)


def verdict(printed: str, result: Result) -> str:
    def near(text: str, value: float | None) -> bool:
        return value is not None and abs(float(text) - value) <= result.tolerance

    if near(printed, result.correct):
        return "confirmed"
    if result.impossible:
        return "contradicted"
    if result.correct is None:
        return "undecidable"
    slips = [] if result.noisy else _one_digit_away(printed, result.tolerance)
    if near(printed, result.replayed) or any(
        near(text, result.correct) or near(text, result.replayed) for text in slips
    ):
        return "explained"
    return "contradicted"


def _one_digit_away(printed: str, tolerance: float) -> Iterator[str]:
    """The numbers that one changed or dropped digit would turn into the printed one.

    Almost any near miss can be mended in its last places, so a digit counts only if its place is
    worth ten tolerances or more. Then the digits after it must agree, and they are the evidence.
    """
    point = printed.index(".") if "." in printed else len(printed)
    for i, character in enumerate(printed):
        place = 10.0 ** (point - i - (i < point))
        if character.isdigit() and place >= 10 * tolerance:
            for digit in "0123456789":
                yield printed[:i] + digit + printed[i + 1 :]
                yield printed[:i] + digit + printed[i:]
