"""What the user may say about a file."""

from collections.abc import Sequence
from dataclasses import dataclass

from .._errors import InputError

Column = str | int | None
Code = str | float | bool


@dataclass(frozen=True)
class Options:
    """The arguments of ``read_sample``, and the column to group by."""

    value: Column = None
    status: Column = None
    lower: Column = None
    upper: Column = None
    count: Column = None
    by: Column = None
    observed: Code | Sequence[Code] | None = None
    side: str | None = None
    sheet: str | int | None = None
    decimal: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.side not in (None, "left", "right"):
            raise InputError(f"--side must be left or right, not {self.side!r}")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"--decimal must be '.' or ',', not {self.decimal!r}")
        if self.value is not None and self.lower is not None:
            raise InputError("give either --value, or --lower and --upper, but not both")
