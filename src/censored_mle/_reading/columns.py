"""Giving each column its role, from the options or from the clues that it gives."""

import re
from dataclasses import dataclass, field
from itertools import chain, pairwise, permutations

from .._errors import InputError
from . import clues, names, status
from .clues import Candidate
from .numbers import is_number, not_a_number
from .options import Column, Options
from .rows import LineError, listing
from .table import Table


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
        self.columns = [Candidate(table, place) for place in range(len(table.names))]
        roles = ("value", "lower", "upper", "status", "count", "by")
        told = {role: _find(table, role, getattr(options, role)) for role in roles}
        places = [place for place in told.values() if place is not None]
        if len(set(places)) < len(places) and told["lower"] is None:
            raise InputError("two options name the same column")
        self.roles = Roles()
        vars(self.roles).update(told)

    def free(self) -> list[Candidate]:
        used = self.roles.used()
        return [column for column in self.columns if column.place not in used]

    def choose(self) -> Roles:
        roles, options = self.roles, self.options
        if not roles.used() - {roles.by} and (apart := clues.split_by_outcome(self.free())):
            raise InputError(
                f"{apart[0].label} and {apart[1].label} seem to hold failures and survivors apart; "
                "give each a row of its own, with columns for the time, the status and any count"
            )
        if roles.value is None:
            self._bounds()
        if roles.lower is None and roles.upper is not None:
            roles.limits, roles.upper = [roles.upper], None
        elif roles.lower is None and options.upper is None:
            limits = [c for c in self.free() if c.name.has(names.LIMIT) and c.numeric]
            limits = [c for c in limits if c.codes != {"0", "1"}]  # "Below limit" is a flag.
            if roles.value is not None or len(limits) < sum(c.numeric for c in self.free()):
                roles.limits = [column.place for column in limits]
        if options.status is None:
            self._status()
            if roles.lower is None:
                clues.refuse_life_table(self.columns, self.free(), roles.status)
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
            pairs = [(a, b) for a, b in named if clues.are_bounds(a.name, b.name)]
            pairs = [(a, b) for a, b in pairs if a.numeric or b.numeric]
        else:
            pairs = [(a, b) for a, b in pairwise(able) if clues.look_like_bounds(a, b)][:1]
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
        named = [column for column in free if clues.named_as_status(column)]
        likely = [column for column in named if status.any_known(column.codes)]
        worded = [column for column in free if status.are_words(column.codes)]
        if self.roles.lower is not None:  # Bounds say it all, so only a named status is checked.
            found = likely
        else:
            settled = [column for column in likely if column.name.among(names.SETTLED)]
            flags = [column for column in free if clues.may_be_status(column)]
            told = flags if self.options.observed is not None else []
            remarks = [column for column in named if names.is_qualifier(column.name)]
            found = self._own_status(likely) or settled or likely or worded or remarks
            found = found or named or told
        if found[1:]:
            labels = listing(column.label for column in found)
            raise InputError(f"the status could be in any of {labels}; choose one with --status")
        if found:
            self.roles.status = found[0].place

    def _own_status(self, likely: list[Candidate]) -> list[Candidate]:
        """The status that is named after the values, where several samples stand side by side."""
        place, free = self.roles.value, self.free()
        values = free if place is None else [self.columns[place]]
        detects = [c for c in free if c.name.words[:1] == ("d",) and c.codes - {""} <= {"0", "1"}]
        found = [c for c in detects if any(clues.flags_detects_of(c.name, v.name) for v in values)]
        if found or place is None:
            return found
        sharing = [c for c in likely if c.name.has(frozenset(values[0].name.words))]
        rivals = [c for c in likely if c not in sharing and c.name.among(names.SETTLED)]
        return [] if rivals else sharing

    def _count(self) -> None:
        free = self.free()
        found = [column for column in free if column.name.among(names.COUNT)]
        found = found or list(filter(clues.counts_rather_than_numbers, free))
        if self.roles.lower is None and self.roles.value is None:
            if not any(column.numeric and column not in found for column in free):
                return  # The only numbers are the values, whatever their name.
        elif not any(self.table.names) and self.roles.upper is not None:
            after = [column for column in free if column.place == self.roles.upper + 1]
            found = [column for column in after if column.whole and not clues.may_be_status(column)]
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
        unflagged = [column for column in able if not clues.may_be_status(column)] or able
        # Without a status, "time" may only say when something else was measured.
        laboratory = names.is_qualifier(title) or title.among(names.DETECT | names.NONDETECT)
        words = names.MEASUREMENT if self.roles.status is None or laboratory else names.VALUE
        named = [column for column in able if column.name.has(words)]
        stem = [c for c in able if c.name.words and c.name.words == title.words[:-1]]
        stem += [column for column in able if clues.flags_detects_of(title, column.name)]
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

    def _no_values(self, suspects: list[Candidate]) -> InputError:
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
            if open_status and clues.may_be_status(column):
                raise InputError(
                    f"{column.label} may say which values are censored; give --status {hint} with "
                    "the code of the observed values in --observed, or --status none to ignore it"
                )
            uncounted = roles.count is None and options.count is None
            if uncounted and clues.may_be_count(column, self.table):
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
            if clues.must_be_uniform(column):
                roles.uniform.append(column.place)
        if options.observed is not None and roles.status is None:
            raise InputError("--observed needs a status column; name one with --status")
