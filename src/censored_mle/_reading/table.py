"""A table: the names of its columns, and its rows in blocks. Every row left out is counted."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from .._errors import InputError
from . import names
from .delimited import ALIGNED, SPACES, is_comment
from .header import find_header
from .numbers import MISSING, is_number, not_a_number, shape_of
from .rows import LineError, Row, Rows, listing, quote

Block = tuple[list[int], list[list[str]]]

_HEAD = 2000  # The rows in a block. The roles of the columns are guessed from the first.
_NOTHING = " \t\xa0\u200b\ufeff\x1a\n"
_RULE = re.compile(r"[-=_:+ ]*(---|===|___)[-=_:+ ]*")
# A unit, or the width and type of a column in a file from the USGS.
_UNIT = re.compile(r"|[(\[]\D*[)\]]|\d+[sdn]|[a-zµμ]+/[a-z]+|h|hrs?|hours|days|pp[bm]|[mg]pa", re.I)
_SUMMARY = re.compile(r"(grand )?totals?:?|sum:?|mean:?|average:?|median:?", re.I)


class Table:
    """The header and the data of a source. `head` holds the first cells of each column."""

    def __init__(self, source: Rows) -> None:
        self._source = source
        self._skipped: Counter[str] = Counter()
        self._skipped_at: dict[str, list[int]] = {}
        self._comment: Row = (0, [])
        filled = (row for row in source.rows if self._is_filled(*row))
        self._first = list(islice(filled, 1))
        comment = self._comment
        self._first += islice(filled, _HEAD)
        last = self._first[1:][-1:]
        self.names = source.names or (self._take_header(comment) if self._first else [])
        if not self._first:
            for line, row in last:
                for cell in filter(re.compile(r"^\W*\d").match, row):
                    raise LineError(line, f"{not_a_number(cell)}, and no row holds one")
            raise InputError("there are no rows of data")
        if not self.names:
            self._flatten_list()
            widths = [len(row) for _, row in self._first]
            self.names = [""] * (max(widths) if source.separator is None else widths[0])
        elif source.separator is None:
            self.names += [""] * (max(len(row) for _, row in self._first) - len(self.names))
        rows = [self._fitted(line, row, 0) for line, row in self._first]
        self.head = [[cell.strip() for cell in column] for column in zip(*rows, strict=True)]
        self.head_lines = [line for line, _ in self._first]

    def label(self, column: int) -> str:
        """A column's name, or failing that its position."""
        return quote(self.names[column]) if self.names[column] else f"column {column + 1}"

    def blocks(self, needed: int) -> Iterator[Block]:
        """The line numbers and the columns of each block. Rows must reach `needed` cells."""
        width, rows = len(self.names), chain(self._first, self._source.rows)
        for first in rows:
            # One flat list: thousands of live rows would keep the garbage collector busy.
            lines: list[int] = []
            cells: list[str] = []
            for line, row in chain([first], islice(rows, _HEAD - 1)):
                # Nearly every row has all its cells and starts with a digit.
                if len(row) != width or not row[0][:1].isdigit():
                    if not self._is_filled(line, row):
                        continue
                    row = self._fitted(line, row, needed)
                lines.append(line)
                cells += row
            if lines:
                yield lines, [cells[j::width] for j in range(width)]

    def filled_blocks(self, needed: int, columns: set[int]) -> Iterator[Block]:
        """The blocks as far as `columns` go, which may stop short of the columns beside them."""
        gap = 0
        for lines, cells in self.blocks(needed):
            end = len(lines)
            while end and not any(cells[j][end - 1].strip() for j in columns):
                end -= 1
            if gap and end:
                raise LineError(gap, "the value is missing; fill it in or remove the row")
            for line in lines[end:]:
                gap = gap or line
                self._skip("unfilled", line)
            if end:
                yield lines[:end], [column[:end] for column in cells]
            elif gap == self.head_lines[0]:
                raise LineError(gap, "the value is missing; fill it in or remove the row")

    def skipped(self) -> list[str]:
        """The rows that were not data, by kind."""
        return [
            f"{number} {kind} row{'s' * (number > 1)} (at {listing(self._skipped_at[kind])}"
            f"{', ...' * (number > len(self._skipped_at[kind]))})"
            for kind, number in self._skipped.items()
        ]

    def _skip(self, kind: str, line: int) -> None:
        self._skipped[kind] += 1
        if self._skipped[kind] <= 5:
            self._skipped_at.setdefault(kind, []).append(line)

    def _is_filled(self, line: int, row: list[str]) -> bool:
        text = "".join(row).strip(_NOTHING)
        if not text:
            self._skip("blank", line)
        elif text[0] == "#" and self._source.names is None and is_comment(",".join(row)):
            self._skip("comment", line)
            self._comment = (line, row)
        elif text[0] in "-=_:+" and len(text) > 4 and _RULE.fullmatch(text):
            self._skip("ruled", line)
        else:
            return True
        return False

    def _fitted(self, line: int, row: list[str], needed: int) -> list[str]:
        """Pad or trim a row, unless its cells may have slipped into the wrong columns."""
        width, separator = len(self.names), self._source.separator
        if len(row[0]) > 2 and _SUMMARY.fullmatch(row[0].strip()):
            raise LineError(line, f"{quote(row[0])} marks a summary, not data; remove the row")
        if len(row) == width:
            return row
        least = 0 if separator is None else width if separator in (SPACES, ALIGNED) else needed
        if len(row) < least or "".join(row[width:]).strip():
            hint = "; a number with a comma in it needs quotation marks" * (
                separator == "," and len(row) > width
            )
            if len(row) == 1 and not is_number(row[0]):
                hint = "; if it is a note, start it with #"
            raise LineError(
                line,
                f"expected {width} cells but found {len(row)}: "
                f"{quote((separator or ',').join(row))}{hint}",
            )
        return row[:width] + [""] * (width - len(row))

    def _take_header(self, comment: Row) -> list[str]:
        """Remove the title, the header and a row of units from the first rows."""
        place, start = find_header(self._first)
        for line, _ in self._first[: start if place is None else place]:
            self._skip("title", line)
        header = [] if place is None else self._first[place][1]
        del self._first[:start]
        if not self._first:
            return []
        if not header and (header := _commented_header(comment[1], self._first[0][1])):
            self._skipped -= Counter(comment=1)
            self._skipped_at["comment"] = [
                n for n in self._skipped_at["comment"] if n != comment[0]
            ]
        header = [cell.strip(_NOTHING + "\x1f") for cell in header]
        line, row = self._first[0]
        units = [cell.strip() for cell in row if cell.strip().casefold() not in MISSING]
        if header and units and all(map(_UNIT.fullmatch, units)):
            self._skip("unit", line)
            del self._first[0]
        return ["", *header] if header and self._has_row_names(len(header)) else header

    def _has_row_names(self, width: int) -> bool:
        """Whether the header leaves out a first column of row numbers, as R prints it."""
        rows = [row for _, row in self._first]
        if self._source.separator is None or any(len(row) != width + 1 for row in rows):
            return False
        numbered = all(row[0].strip() == str(i) for i, row in enumerate(rows, 1))
        return numbered and any(row[-1].strip() for row in rows)

    def _flatten_list(self) -> None:
        """Make one column of values that run along the lines, as in ``6 6+ 7 9+``."""
        cells = [(line, j, c) for line, row in self._first for j, c in enumerate(row) if c.strip()]
        if len(self._first) > _HEAD or not all(is_number(cell) for _, _, cell in cells):
            return
        marked = {j for _, j, cell in cells if (shape := shape_of(cell)) and shape.kind}
        if len(marked) > 2 or (len(self._first) == 1 and (marked or len(cells) > 3)):
            self._first = [(line, [cell]) for line, _, cell in cells]


def _commented_header(comment: list[str], data: list[str]) -> list[str]:
    """The names in ``# time,event``, as NumPy writes them, or in ``#,time,event``."""
    if not any(map(names.is_known, comment)):
        return []
    bare = [comment[0].lstrip("# "), *comment[1:]]
    return next((row for row in (bare, bare[1:]) if len(row) == len(data)), [])
