"""Columns of few distinct texts, such as a status or a group, kept as small integers."""

import re
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray


def normal_code(cell: str) -> str:
    """A status code without its case and padding; 1.0 is the same code as 1."""
    text = " ".join(cell.casefold().replace("_", " ").split())
    if re.fullmatch(r"-?\d[.,]0*(e\+0+)?", text):
        return re.split("[.,]", text)[0]
    return text


class Codes:
    """Numbers the distinct texts of a column in the order in which they appear."""

    def __init__(self, normal: Callable[[str], str] = normal_code) -> None:
        self._normal = normal
        self.numbers: dict[str, int] = {}
        self.first: dict[str, tuple[int, str]] = {}  # The line and the spelling of each.

    def read(self, cells: Sequence[str], lines: list[int]) -> NDArray[np.int32]:
        """The number of each cell's code."""
        numbers, at = {}, 0
        for cell in dict.fromkeys(cells):
            code, at = self._normal(cell), cells.index(cell, at)
            numbers[cell] = self.numbers.setdefault(code, len(self.numbers))
            self.first.setdefault(code, (lines[at], cell.strip()))
        return np.fromiter(map(numbers.__getitem__, cells), np.int32, len(cells))
