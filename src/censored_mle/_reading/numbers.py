"""Cells that hold numbers: censoring marks, missing values and the decimal mark.

A block of cells is read by *shape*, the text with every digit made 9. A million cells have a
few dozen shapes, so only these meet a regular expression.
"""

import re
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Floats
from .rows import STORED, LineError, quote

Kinds = NDArray[np.int8]


class Kind(IntEnum):
    """What a mark or a status code says about a value."""

    PLAIN = 0  # Nothing: it is exact unless something else says otherwise.
    EXACT = 1
    RIGHT = 2
    LEFT = 3
    CENSORED = 4  # On a side that is not given.
    INTERVAL = 5


class Shape(NamedTuple):
    """Where a cell's number is, how it is marked, and which decimal marks it could be using."""

    digits: slice
    kind: Kind = Kind.PLAIN
    marks: str = ""
    unit: str = ""


MISSING = {"", "*", ".", "-", "--", "–", "—", "•", "na", "n/a", "nan", "<na>", "null", "none"}
NO_NUMBER = Shape(slice(0))
UNIT = (
    r"[mµμunp]?g/(?:[mdk]?[lg])|pp[bmt]|h|hrs?|hours?|min(?:ute)?s?|days?|weeks?|months?|years?|"
    r"km|miles|cycles|[mg]pa"
)
_INFINITE = re.compile(r"[-+−]?(inf|infinity|∞)")
_NONDETECT = re.compile(
    r"n\.?d\.?|u|b[dqr]l|blo?[dq]|no[nt][- ]?detect(ed)?|(<|below)\s*[a-z][a-z ]*|<", re.I
)
_PADDING = r"[\s\u200b\ufeff]*"
_CELL = re.compile(
    rf"""{_PADDING}'?(?:(?P<left>(?:nd\s*)?(?:<=?|≤)|nd\s*\(<?)|(?P<right>>=?|≥)|=)?\s*
    (?P<digits>[-+−]?(?P<body>9(?:[9.,'’\ \xa0\u202f]*[9.])?|[.,]9+)(?:e[-+−]?9+)?)\)?
    (?:\s*(?P<unit>{UNIT}))?\s*(?:(?P<plus>\+)|(?P<star>\*)|(?P<below>uj?|nd)|j)?{_PADDING}""",
    re.I | re.X,
)
_BODIES = {  # By decimal mark. Thousands must come in threes.
    ".": re.compile(r"(9*|9{1,3}([,'’ \xa0\u202f]999)+)(\.9*)?"),
    ",": re.compile(r"(9*|9{1,3}([.'’ \xa0\u202f]999)+)(,9+)?"),
}
_NINES = str.maketrans("012345678＜＞＋", "999999999<>+")  # With the marks of East Asian keyboards.
_AS_PYTHON = {
    ".": str.maketrans("−", "-", ",'’ \xa0\u202f"),
    ",": str.maketrans("−,", "-.", ".'’ \xa0\u202f"),
}
_OTHER_UNIT = "differs in its unit from the numbers above; give all the same unit, or none"
_OTHER_MARK = re.compile(r"[\d.,]+\s*[-fsc]|[(\[][\d.,]+[)\]]|[lg]t\s*[\d.,]+", re.I)
_DATE = re.compile(r"\d+[-/.]\w+[-/.]\d+|\d+:\d\d|\d+ days")


@lru_cache(maxsize=4096)
def _parse(shape: str) -> Shape | None:
    word = shape.strip().casefold()
    if word in MISSING or _INFINITE.fullmatch(word):
        return NO_NUMBER
    if _NONDETECT.fullmatch(word):
        return Shape(slice(0), Kind.LEFT)
    match = _CELL.fullmatch(shape) if len(shape) < 400 else None
    if not match or shape.count("(") != shape.count(")"):
        return None
    marks = "".join(mark for mark, body in _BODIES.items() if body.fullmatch(match["body"]))
    found = {
        Kind.LEFT: match["left"] or match["below"],
        Kind.RIGHT: match["right"] or match["plus"],
        Kind.CENSORED: match["star"],
    }
    kinds = [kind for kind, text in found.items() if text]
    if not marks or kinds[1:]:
        return None
    if STORED in shape or not {".", ","} & set(shape):
        marks = ""
    unit = (match["unit"] or "").casefold().replace("μ", "u").removesuffix("s")
    return Shape(slice(*match.span("digits")), kinds[0] if kinds else Kind.PLAIN, marks, unit)


def shape_of(cell: str) -> Shape | None:
    """The shape of a number, a nondetect or a missing value; None for any other text."""
    return _parse(cell.translate(_NINES))


def is_number(cell: str) -> bool:
    """Whether a cell holds a number, with or without a censoring mark."""
    shape = shape_of(cell)
    return shape is not None and shape.digits.stop > 0


def not_a_number(cell: str) -> str:
    """Why a cell cannot be read."""
    if _DATE.search(cell):
        return f"{quote(cell)} is a date or a time, not a number; give durations in one unit"
    if _OTHER_MARK.fullmatch(cell.strip()):
        return f"{quote(cell)} is not a number; write censored values like 40+ or <0.5"
    if len(cell.split()) > 3:
        return f"{quote(cell)} is not a number; if it is a note, start it with #"
    return f"{quote(cell)} is not a number"


class Numbers:
    """Reads the numbers of one file, holding them to one decimal mark, and a column to one unit."""

    def __init__(self, decimal: str | None, separator: str | None) -> None:
        self.decimal = decimal
        self._separator = separator
        self._units: dict[int, str] = {}

    def read(self, columns: Sequence[Sequence[str]], lines: list[int]) -> tuple[Floats, Kinds]:
        """The values (NaN where there is none) and the marks of a block, one row per column."""
        cells = list(chain.from_iterable(columns))
        where = lines * len(columns)
        texts = "\0".join(cells).translate(_NINES).split("\0")
        places = {text: place for place, text in enumerate(dict.fromkeys(texts))}
        shapes = {text: shape for text in places if (shape := _parse(text))}
        if len(shapes) < len(places):
            bad = min((i for i, t in enumerate(texts) if t not in shapes), key=where.__getitem__)
            raise LineError(where[bad], not_a_number(cells[bad]))
        for column, start in enumerate(range(0, len(cells), len(lines))):
            own = texts[start : start + len(lines)]
            for text in (text for text in dict.fromkeys(own) if shapes[text].digits.stop):
                if shapes[text].unit != self._units.setdefault(column, shapes[text].unit):
                    at = start + own.index(text)
                    raise LineError(where[at], f"{quote(cells[at])} {_OTHER_UNIT}")
        digits, slices = cells, {text: shape.digits for text, shape in shapes.items()}
        if not all(text and text[part] == text for text, part in slices.items()):
            digits = [cell[slices[text]] or "nan" for cell, text in zip(cells, texts, strict=True)]
        self._settle_decimal(shapes, texts, digits, where)
        table = _AS_PYTHON[self.decimal or "."]
        plain = digits
        if any(text.translate(table) != text for text in shapes):
            plain = "\0".join(digits).translate(table).split("\0")
        if self.decimal == "," and any(STORED in text for text in shapes):
            plain = [d if STORED in t else p for d, t, p in zip(digits, texts, plain, strict=True)]
        values = np.array(plain, dtype=float)
        if np.isinf(values).any():
            bad = int(np.argmax(np.isinf(values)))
            raise LineError(where[bad], f"{quote(cells[bad])} is too large a number")
        kinds = np.array([shape.kind for shape in shapes.values()], dtype=np.int8)
        marks = (
            kinds[list(map(places.__getitem__, texts))]
            if kinds.any()
            else np.zeros(len(cells), "i1")
        )
        return values.reshape(len(columns), -1), marks.reshape(len(columns), -1)

    def _settle_decimal(
        self, shapes: dict[str, Shape], texts: list[str], digits: list[str], where: list[int]
    ) -> None:
        for text, shape in shapes.items():
            if len(shape.marks) == 1 and shape.marks != self.decimal:
                at = texts.index(text)
                if self.decimal:
                    raise LineError(
                        where[at],
                        f"{quote(digits[at])} does not use {self.decimal!r} as its decimal mark; "
                        "use one mark throughout, and check --decimal if you gave it",
                    )
                self.decimal = shape.marks
        if self.decimal or not any(shape.marks for shape in shapes.values()):
            return
        # Every point or comma so far has three digits after it, as in 1,234.
        doubtful = [i for i, text in enumerate(texts) if shapes[text].marks]
        for at in doubtful:
            if match := re.match(r"[-+−]?0([.,])", digits[at]):
                self.decimal = match[1]
                return
        usual, other = ",." if self._separator == ";" else ".,"
        unusual = [i for i in doubtful if other in digits[i]]
        # Beside 950, 1.234 may well be over a thousand, unless commas separate the cells.
        hundreds = any(text[shape.digits] == "999" for text, shape in shapes.items())
        if unusual or (hundreds and self._separator != ","):
            at = (unusual or doubtful)[0]
            raise LineError(
                where[at],
                f"{quote(digits[at])} could have decimals or thousands; "
                "name the decimal mark with --decimal . or --decimal ,",
            )
        self.decimal = usual
