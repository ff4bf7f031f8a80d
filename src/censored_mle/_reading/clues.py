"""What the name and the first cells of a column suggest that it holds."""

import re
from itertools import pairwise

from .._errors import InputError
from . import names, status
from .codes import normal_code
from .numbers import MISSING, NO_NUMBER, UNIT, is_number, shape_of
from .table import Table

_ANY_UNIT = re.compile(rf"\w+/\w+|{UNIT}")


class Candidate:
    """A column that is yet to be given a role."""

    def __init__(self, table: Table, place: int) -> None:
        self.place, self.label = place, table.label(place)
        self.name, self.cells = names.parse(table.names[place]), table.head[place]
        self.codes = {normal_code(cell) for cell in set(self.cells)}
        filled = [shape for shape in map(shape_of, self.cells) if shape != NO_NUMBER]
        self.empty = not filled
        self.numeric = any(map(is_number, self.cells)) and 2 * filled.count(None) <= len(filled)
        self.marked = self.numeric and any(shape and shape.kind for shape in filled)
        self.whole = self.numeric and all(code.isdigit() for code in self.codes - MISSING)
        self.index = len(self.cells) > 2 and any(
            self.cells == list(map(str, range(first, first + len(self.cells)))) for first in (0, 1)
        )
        # R and pandas leave their row names unnamed, and keep them when rows are filtered.
        unnamed = place == 0 and not self.name.words and any(table.names)
        self.id = unnamed or (self.name.has(names.ID) and not self.name.has(names.VALUE))
        self.id |= self.name.has(frozenset({"id", "date"}))


def named_as_status(column: Candidate) -> bool:
    name = column.name
    if name.among(names.COUNT):
        return False
    if column.numeric and (not column.whole or len(column.codes) > 4) and "-1" not in column.codes:
        # Measurements, as in "State End Time", unless most cells are flags and one is mistyped.
        flags = sum(normal_code(cell) in ("0", "1") for cell in column.cells)
        if 2 * flags <= len(column.cells):
            return False
    if column.numeric and name.has(names.TIME) and not status.may_be_flags(column.codes):
        return False
    return name.among(names.SETTLED) or name.has(names.STATUS) or names.is_qualifier(name)


def may_be_status(column: Candidate) -> bool:
    if not (column.numeric or column.id) and status.hint_at_censoring(column.codes):
        return True
    if column.name.has(names.FAILURES | {"cause"}) and _partly_filled(column):
        return True  # A survivor has no mode, cause or date of failure.
    if column.name.words == ("peak", "cd"):  # The USGS writes 4 for "less than", 8 for "more".
        return any(re.search("[48]", code) for code in column.codes)
    if column.id or column.index or column.name.has(names.COVARIATE | names.VALUE):
        return not column.numeric and status.may_be_flags(column.codes) and not column.id
    return status.may_be_flags(column.codes)


def _partly_filled(column: Candidate) -> bool:
    return bool(column.codes & MISSING and column.codes - MISSING)


def sorts_rows(column: Candidate) -> bool:
    """Whether a column sets some rows apart, by words or remarks that mean nothing to us."""
    if column.numeric or column.name.has(names.COVARIATE):
        return False
    repeats = 1 < len(column.codes) < len(column.cells)
    return _partly_filled(column) or (repeats and not column.id)


def _counts_other_units(column: Candidate) -> bool:
    """Whether a column counts the units withdrawn, or at risk, beside the failures of a row."""
    if not column.whole or status.may_be_flags(column.codes) or column.codes == {"0"}:
        return False
    scheme = column.name.words == ("r",) and "0" in column.codes  # Progressive censoring.
    return scheme or column.name.has(names.SURVIVORS) or column.name.among(names.AT_RISK)


def refuse_life_table(columns: list[Candidate], free: list[Candidate], place: int | None) -> None:
    """Stop at counts of survivors, unless marks or the status at `place` show them already."""
    if any(column.marked for column in columns) or sum(column.numeric for column in columns) < 2:
        return
    if place is not None and (not columns[place].whole or columns[place].codes <= {"0", "1", "2"}):
        return
    for column in filter(_counts_other_units, free):
        raise InputError(
            f"{column.label} seems to count survivors or units at risk; give them rows of "
            "their own, with a status and a count, or give --status none to ignore it"
        )


def counts_rather_than_numbers(column: Candidate) -> bool:
    """Whether "n" or "number" counts the units of a row. Serial numbers never repeat."""
    if not column.name.among(names.COUNT_OR_ID) or not column.numeric or column.index:
        return False
    return column.name.words == ("n",) or len(column.codes) < len(column.cells)


def may_be_count(column: Candidate, table: Table) -> bool:
    if not column.whole or column.codes == {"1"}:
        return False
    if column.name.words[:2] in (("no", "of"), ("number", "of")):
        return True
    if column.index:  # Counts of 1, 2, 3 are likely enough; a longer run is not.
        return column.name.among(names.COUNT_OR_ID) and len(column.cells) < 5
    if not any(table.names):
        return True
    if column.name.among(names.WEIGHT):
        return True
    # Under any name: mostly single units, and a few batches.
    batches = "0" not in column.codes and not column.codes - MISSING <= {"1", "2", "3"}
    singles = 2 * [normal_code(cell) for cell in column.cells].count("1") > len(column.cells)
    if batches and singles and not (column.id or column.name.has(names.COVARIATE)):
        return True
    return column.name.has(names.MAYBE_COUNT) and (not column.id or "units" in column.name.words)


def must_be_uniform(column: Candidate) -> bool:
    """Whether a column names the unit or the thing measured, of which a sample has only one."""
    if column.name.has(names.UNITS) or not column.name.words:
        return any(map(_ANY_UNIT.fullmatch, column.codes - MISSING))
    return column.name.among(names.ANALYTE) and not column.empty


def flags_detects_of(flag: names.Name, value: names.Name) -> bool:
    """Whether the names are like ProUCL's ``D_Lead`` and ``Lead``. Beside a time, d is a death."""
    return bool(value.words) and flag.words == ("d", *value.words) and not value.has(names.TIME)


def split_by_outcome(columns: list[Candidate]) -> list[Candidate]:
    """A column of numbers for the failures and another for the survivors, if there are such."""
    numbers = [c for c in columns if c.numeric and not c.codes - MISSING <= {"0", "1"}]
    survivors = [c for c in numbers if c.name.has(names.SURVIVORS) and not c.name.has(names.ID)]
    failures = [c for c in columns if c.numeric and c.name.has(names.FAILURES)]
    failures = [c for c in failures if c not in survivors]
    if not (failures and survivors) or status.may_be_flags(survivors[0].codes):
        return []
    return [] if survivors[0].codes <= {"0", "1", "2", "3", "-1"} else [failures[0], survivors[0]]


def are_bounds(low: names.Name, high: names.Name) -> bool:
    if low.among(names.SURV_LOWER):
        return high.among(names.SURV_UPPER)
    if low.among(names.LAST_INSPECTED):
        return high.has(names.TIME | names.UPPER)
    plain = names.LOWER | names.UPPER | {"bound", "limit", "time"}
    same = set(low.words) - plain == set(high.words) - plain
    other = low.has(names.COVARIATE | names.CENSOR | {"date"})
    return low.has(names.LOWER) and high.has(names.UPPER) and same and not other


def look_like_bounds(low: Candidate, high: Candidate) -> bool:
    """Without names: ordered ends, some of them equal, open, or shared with the next row."""
    if low.index or low.marked or high.marked or low.empty or high.empty:
        return False
    if status.may_be_flags(low.codes) or status.may_be_flags(high.codes):
        return False
    ends = list(zip(low.cells, high.cells, strict=True))
    try:
        closed = [
            (float(a.replace(",", ".")), float(b.replace(",", ".")))
            for a, b in ends
            if is_number(a) and is_number(b)
        ]
    except ValueError:
        return False
    chained = len(closed) > 2 and all(a[1] == b[0] for a, b in pairwise(closed))
    telling = len(closed) < len(ends) or chained or any(a == b for a, b in closed)
    return telling and all(a <= b for a, b in closed)
