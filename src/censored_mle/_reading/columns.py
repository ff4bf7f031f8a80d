"""Giving each column its role, from the options, its name and its first cells."""

import re
from dataclasses import dataclass, field
from itertools import chain, pairwise, permutations

from .._errors import InputError
from . import names, status
from .codes import normal_code
from .numbers import MISSING, NO_NUMBER, is_number, not_a_number, shape_of
from .options import Column, Options
from .rows import LineError, listing
from .table import Table

_UNIT = re.compile(
    r"\w+/\w+|pp[bmt]|h|hrs?|hours?|min(ute)?s?|days?|weeks?|months?|years?|km|miles"
)


@dataclass
class Roles:
    """The columns in use, counted from 0. There is either a value, or a lower and an upper."""

    value: int | None = None
    lower: int | None = None
    upper: int | None = None
    status: int | None = None
    count: int | None = None
    by: int | None = None
    limits: list[int] = field(default_factory=list)  # Detection limits.
    uniform: list[int] = field(default_factory=list)  # Units and analytes: one to a sample.

    def used(self) -> set[int]:
        """The columns that make the sample."""
        single = (self.value, self.lower, self.upper, self.status, self.count, self.by)
        return {column for column in single if column is not None} | set(self.limits)


class _Column:
    """What the name and the first cells of a column suggest."""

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


def choose_roles(table: Table, options: Options) -> Roles:
    """The roles of the columns, or an error that names the option to settle a doubt."""
    return _Chooser(table, options).choose()


def _find(table: Table, option: str, wanted: Column) -> int | None:
    """The column that an option names; None for no option, or for the word none."""
    if wanted is None:
        return None
    text = str(wanted).strip()
    if isinstance(wanted, str):
        for key in (str, str.casefold, lambda name: names.parse(name).words or name):
            found = [i for i, name in enumerate(table.names) if key(name) == key(text)]
            if found[1:]:
                raise InputError(f"--{option} {text!r} names several columns; give its position")
            if found:
                return found[0]
    if text.isdecimal() and 1 <= int(text) <= len(table.names):
        return int(text) - 1
    if text.casefold() == "none" and option in ("status", "count", "upper"):
        return None
    labels = listing(map(table.label, range(len(table.names))), most=40)
    raise InputError(f"--{option} {wanted!r} is none of the columns: {labels}")


class _Chooser:
    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options = table, options
        self.columns = [_Column(table, place) for place in range(len(table.names))]
        roles = ("value", "lower", "upper", "status", "count", "by")
        told = {role: _find(table, role, getattr(options, role)) for role in roles}
        places = [place for place in told.values() if place is not None]
        if len(set(places)) < len(places) and told["lower"] is None:
            raise InputError("two options name the same column")
        self.roles = Roles()
        vars(self.roles).update(told)

    def free(self) -> list[_Column]:
        used = self.roles.used()
        return [column for column in self.columns if column.place not in used]

    def choose(self) -> Roles:
        roles, options = self.roles, self.options
        if roles.value is None:
            self._bounds()
        if roles.lower is None and roles.upper is not None:
            roles.limits, roles.upper = [roles.upper], None
        elif roles.lower is None and options.upper is None:
            limits = [c for c in self.free() if c.name.has(names.LIMIT) and c.numeric]
            if roles.value is not None or len(limits) < sum(c.numeric for c in self.free()):
                roles.limits = [column.place for column in limits]
        if options.status is None:
            self._status()
        if options.count is None:
            self._count()
        if roles.lower is None and roles.value is None:
            self._value()
        self._check_rest()
        return roles

    def _bounds(self) -> None:
        roles = self.roles
        able = [column for column in self.free() if column.numeric or column.empty]
        if roles.lower is not None:
            if roles.upper is None:
                raise InputError("--lower needs --upper as well")
            return
        if roles.upper is not None:
            return
        if any(self.table.names):
            named = permutations([c for c in self.free() if c.name.has(names.BOUND)][:100], 2)
            pairs = [(a, b) for a, b in named if _are_bounds(a.name, b.name)]
            pairs = [(a, b) for a, b in pairs if a.numeric or b.numeric]
        else:
            pairs = [(a, b) for a, b in pairwise(able) if _look_like_bounds(a, b)][:1]
        if not pairs:
            return
        rivals = [c for c in able if c not in pairs[0] and c.numeric and c.name.has(names.VALUE)]
        if pairs[1:] or rivals:
            labels = listing(dict.fromkeys(c.label for c in chain(rivals, *pairs)))
            raise InputError(
                f"the data could be in any of {labels}; choose with --lower and --upper, or --value"
            )
        roles.lower, roles.upper = (column.place for column in pairs[0])

    def _status(self) -> None:
        free = self.free()
        named = [column for column in free if _named_as_status(column)]
        likely = [column for column in named if status.any_known(column.codes)]
        worded = [column for column in free if status.are_words(column.codes)]
        if self.roles.lower is not None:  # Bounds say it all, so only a named status is checked.
            found = likely
        else:
            settled = [column for column in likely if column.name.among(names.SETTLED)]
            flags = [column for column in free if _may_be_status(column)]
            told = flags if self.options.observed is not None else []
            remarks = [column for column in named if names.is_qualifier(column.name)]
            found = settled or likely or worded or remarks or named or told
        if found[1:]:
            labels = listing(column.label for column in found)
            raise InputError(f"the status could be in any of {labels}; choose one with --status")
        if found:
            self.roles.status = found[0].place

    def _count(self) -> None:
        free = self.free()
        found = [column for column in free if column.name.among(names.COUNT)]
        found = found or list(filter(_counts_rather_than_numbers, free))
        if self.roles.lower is None and self.roles.value is None:
            if not any(column.numeric and column not in found for column in free):
                return  # The only numbers are the values, whatever their name.
        elif not any(self.table.names) and self.roles.upper is not None:
            after = [column for column in free if column.place == self.roles.upper + 1]
            found = [column for column in after if column.whole and not _may_be_status(column)]
        if found[1:]:
            labels = listing(column.label for column in found)
            raise InputError(f"the count could be in any of {labels}; choose one with --count")
        if found:
            self.roles.count = found[0].place

    def _value(self) -> None:
        free, place = self.free(), self.roles.status
        title = names.parse("" if place is None else self.table.names[place])
        numeric = [column for column in free if column.numeric]
        able = [c for c in numeric if not c.id and (not c.index or c.name.has(names.VALUE))]
        if len(free) == 1 and not free[0].name.has(frozenset({"id", "date"})):
            able = free
        unflagged = [column for column in able if not _may_be_status(column)] or able
        # Without a status, "time" may only say when something else was measured.
        laboratory = names.is_qualifier(title) or title.among(names.DETECT | names.NONDETECT)
        words = names.MEASUREMENT if self.roles.status is None or laboratory else names.VALUE
        named = [column for column in able if column.name.has(words)]
        stem = [c for c in able if c.name.words and c.name.words == title.words[:-1]]
        marked = [column for column in able if column.marked]
        found = marked or stem or named or unflagged
        # A column that is named like the values but unreadable must not yield to a lesser one.
        broken = [c for c in free if not c.numeric and c.name.has(names.VALUE) and not c.id]
        broken = [c for c in broken if c.empty or any(map(str.isdigit, "".join(c.cells)))]
        if not found or (broken and not marked and not found[0].name.has(names.VALUE)):
            raise self._no_values(broken or free)
        if found[1:]:
            labels = listing(column.label for column in found)
            raise InputError(
                f"the values could be in any of {labels}; choose one with --value (and name "
                "others with --status or --count), or give --lower and --upper"
                + "; give --decimal , if the commas are decimal marks"
                * (not any(self.table.names))
            )
        self.roles.value = found[0].place

    def _no_values(self, suspects: list[_Column]) -> InputError:
        advice = "if the values are in another column, name it with --value"
        for column in sorted(suspects, key=lambda column: column.id):
            for line, cell in zip(self.table.head_lines, column.cells, strict=True):
                if re.search(r"\d", cell) and not is_number(cell):
                    return LineError(line, f"{not_a_number(cell)}; {advice}")
        labels = listing(column.label for column in self.columns)
        return InputError(f"found no column of values among {labels}; name one with --value")

    def _check_rest(self) -> None:
        """Refuse to ignore a column that would change the answer if it is what it seems."""
        roles, options = self.roles, self.options
        open_status = roles.status is None and options.status is None and roles.value is not None
        open_status = open_status and not self.columns[roles.value or 0].marked
        for column in self.free():
            name, hint = column.name, f"{column.place + 1}"
            if open_status and _may_be_status(column):
                raise InputError(
                    f"{column.label} may say which values are censored; give --status {hint} with "
                    "the code of the observed values in --observed, or --status none to ignore it"
                )
            if roles.count is None and options.count is None and _may_be_count(column, self.table):
                raise InputError(
                    f"{column.label} may count the units in each row; give --count {hint} if it "
                    "does, or --count none to ignore it"
                )
            late = column.numeric and name.has(names.ENTRY) and column.codes != {"0"}
            if late and options.value is None and options.lower is None:
                raise InputError(
                    f"{column.label} may hold times of entry, and truncated samples cannot be "
                    "fitted; name the values with --value to ignore it"
                )
            units = name.has(names.UNITS) and any(map(_UNIT.fullmatch, column.codes))
            if units or (name.among(names.ANALYTE) and not column.empty):
                roles.uniform.append(column.place)
        if options.observed is not None and roles.status is None:
            raise InputError("--observed needs a status column; name one with --status")


def _named_as_status(column: _Column) -> bool:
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


def _may_be_status(column: _Column) -> bool:
    if column.id or column.index or column.name.has(names.COVARIATE | names.VALUE):
        return not column.numeric and status.may_be_flags(column.codes) and not column.id
    return status.may_be_flags(column.codes)


def _counts_rather_than_numbers(column: _Column) -> bool:
    """Whether "n" or "number" counts the units of a row. Serial numbers never repeat."""
    if not column.name.among(names.COUNT_OR_ID) or not column.numeric or column.index:
        return False
    return column.name.words == ("n",) or len(column.codes) < len(column.cells)


def _may_be_count(column: _Column, table: Table) -> bool:
    if not column.whole or column.codes == {"1"}:
        return False
    if column.index:  # Counts of 1, 2, 3 are likely enough; a longer run is not.
        return column.name.among(names.COUNT_OR_ID) and len(column.cells) < 5
    if not any(table.names):
        return True
    return column.name.has(names.MAYBE_COUNT) and (not column.id or "units" in column.name.words)


def _are_bounds(low: names.Name, high: names.Name) -> bool:
    if low.among(names.SURV_LOWER):
        return high.among(names.SURV_UPPER)
    if low.among(names.LAST_INSPECTED):
        return high.has(names.TIME | names.UPPER)
    plain = names.LOWER | names.UPPER | {"bound", "limit", "time"}
    same = set(low.words) - plain == set(high.words) - plain
    other = low.has(names.COVARIATE | names.CENSOR | {"date"})
    return low.has(names.LOWER) and high.has(names.UPPER) and same and not other


def _look_like_bounds(low: _Column, high: _Column) -> bool:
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
