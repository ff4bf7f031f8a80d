"""Reading the chosen columns of a table, block by block, into bounds and counts."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Floats
from . import clues, layouts, names, status
from .codes import Codes
from .columns import Roles
from .layouts import Lines, refuse
from .numbers import MISSING, Kind, Kinds, Numbers
from .options import Options
from .rows import LineError, listing, quote
from .table import Table

_MOST_CODES = 200


class Observations:
    """Every row's `lower`, `upper`, `count`, `group` and line, with `notes` on the reading."""

    def __init__(self, table: Table, roles: Roles, options: Options, separator: str | None) -> None:
        self._table, self._roles, self._options = table, roles, options
        self._numbers = Numbers(options.decimal, separator)
        self._status, self.groups = Codes(), Codes(str.strip)
        self._uniform: dict[tuple[int, str], str] = {}
        self.notes: list[str] = []
        arrays = self._read()
        self.lines: Lines = arrays["lines"]
        self.count: Floats | None = arrays.get("count")
        self.group: NDArray[np.int32] | None = arrays.get("group")
        kinds = self._kinds(arrays.pop("status", None))
        bounds = self._from_ends if roles.value is None else self._from_values
        self.lower, self.upper = bounds(arrays, kinds)
        if self._numbers.decimal == ",":
            self.notes.append("decimal mark: comma")

    def _name(self, column: int | None) -> str:
        return "" if column is None else self._table.names[column]

    def _read(self) -> dict[str, Any]:
        roles = self._roles
        given = {role: getattr(roles, role) for role in ("value", "lower", "upper", "count")}
        numeric = {role: column for role, column in given.items() if column is not None}
        # A row may stop short of a remark or a limit, but a lost bound would pass for an open end.
        needed = max(numeric.values()) + 1
        numeric |= {f"limit {column}": column for column in roles.limits}
        parts = defaultdict(list)
        blocks = self._table.blocks(needed)
        if self._options.value is not None:  # It may be the shorter of samples set side by side.
            blocks = self._table.filled_blocks(needed, roles.used())
        for lines, cells in blocks:
            parts["lines"].append(np.array(lines, dtype=np.int32))
            values, marks = self._numbers.read([cells[j] for j in numeric.values()], lines)
            for i, (role, column) in enumerate(numeric.items()):
                self._check(role, values[i], marks[i], cells[column], parts["lines"][-1])
                parts[role].append(values[i].copy())  # A view would keep the whole block alive.
            parts["marks"].append(marks[0].copy())
            if roles.status is not None:
                parts["status"].append(self._status.read(cells[roles.status], lines))
                if len(self._status.numbers) > _MOST_CODES:
                    raise LineError(
                        lines[-1],
                        f"{self._table.label(roles.status)} has too many codes to be a status; "
                        "name the right column with --status, or give --status none",
                    )
            if roles.by is not None:
                parts["group"].append(self.groups.read(cells[roles.by], lines))
            self._check_uniform(cells, lines)
        return {role: np.concatenate(parts.pop(role)) for role in list(parts)}

    def _check(
        self, role: str, values: Floats, marks: Kinds, cells: Sequence[str], lines: Lines
    ) -> None:
        """Refuse what is wrong with a cell by itself, while its text is at hand."""
        roles, marked = self._roles, marks != Kind.PLAIN

        def check(bad: Any, fault: str) -> None:
            refuse(bad, lines, lambda i: f"{quote(cells[i])} {fault}")

        if role == "count":
            whole = (values >= 0) & (values == np.floor(values))
            check(marked | ~whole, "is not a count: a whole number, zero or more (see --count)")
        elif role in ("lower", "upper"):
            check(marked, "has a censoring mark, which a bound cannot; leave an open end empty")
        elif role == "value":
            if not roles.limits:
                check(
                    np.isnan(values) & marked,
                    "is a nondetect without its detection limit; write it like <0.5, or name a "
                    "column of limits with --upper",
                )
            absent = np.isnan(values) & ~marked
            if roles.status is not None and absent.any():  # The status may explain an empty cell.
                absent &= [not roles.limits and bool(cell.strip()) for cell in cells]
            check(absent, "is no value; fill it in or remove the row")
            if roles.status is None:
                check(
                    (marks == Kind.CENSORED) & (self._options.side is None),
                    "has a star; if stars mark censored values, give --side right or --side left",
                )

    def _check_uniform(self, cells: list[list[str]], lines: list[int]) -> None:
        by = self._roles.by
        for column in self._roles.uniform:
            groups = [""] * len(lines) if by is None else cells[by]
            pairs = list(zip(groups, cells[column], strict=True))
            for group, cell in dict.fromkeys(pairs):
                text = cell.strip().casefold().replace("μ", "u")
                if text not in MISSING:
                    first = self._uniform.setdefault((column, group.strip()), text)
                    if text != first:
                        raise LineError(
                            lines[pairs.index((group, cell))],
                            f"{self._table.label(column)} changes from {quote(first)} to "
                            f"{quote(cell)}; keep one of them, or fit each with --by {column + 1}",
                        )

    def _kinds(self, codes: NDArray[np.int32] | None) -> Kinds:
        """What the status column says of each row."""
        if codes is None:
            return np.zeros(self.lines.size, np.int8)
        surv = names.parse(self._name(self._roles.lower)).among(names.SURV_LOWER)
        title = self._name(self._roles.status)
        detects = clues.flags_detects_of(*map(names.parse, (title, self._name(self._roles.value))))
        meanings = status.meanings(
            self._status, "detect" if detects else title, self._options, surv
        )
        spelled = defaultdict(list)
        for code, kind in meanings.items():
            spelled[_wording(kind)].append(quote(self._status.first[code][1]))
        codes_read = "; ".join(f"{listing(texts)} = {kind}" for kind, texts in spelled.items())
        self.notes.append(f"status codes: {codes_read}")
        return np.array(list(meanings.values()), np.int8)[codes]

    def _give_side(self, values: Floats, kinds: Kinds, sideless: Any, column: int | None) -> None:
        if not sideless.any():
            return
        if side := self._options.side:
            kinds[sideless] = Kind[side.upper()]
            return
        titles = self._name(column), self._name(self._roles.status)
        life_test = status.is_life_test(self._status.numbers)
        kind = Kind.RIGHT if life_test else layouts.guess_side(values, kinds, *titles)
        kinds[sideless] = kind
        self.notes.append(f"censored was taken to mean {_wording(kind)}; --side changes this")

    def _from_values(self, arrays: dict[str, Any], kinds: Kinds) -> tuple[Floats, Floats]:
        values, marks, roles = arrays["value"], arrays["marks"], self._roles
        kinds = layouts.merged_kinds(values, marks, kinds, self.lines)
        if side := self._options.side:
            other = Kind.LEFT if side == "right" else Kind.RIGHT
            if not ((kinds == Kind.CENSORED) | (kinds == Kind[side.upper()])).any():
                message = f"the row is {_wording(other)}, which contradicts --side {side}"
                refuse(kinds == other, self.lines, lambda _: message)
        self._give_side(values, kinds, kinds == Kind.CENSORED, roles.value)
        if roles.limits:
            limits = [arrays[f"limit {column}"] for column in roles.limits]
            told = self._options.upper is not None
            values = layouts.with_limits(values, kinds, marks, limits, told, self.lines)
        return layouts.value_bounds(values, kinds, self.lines)

    def _from_ends(self, arrays: dict[str, Any], kinds: Kinds) -> tuple[Floats, Floats]:
        lower, upper, column = arrays["lower"], arrays["upper"], self._roles.lower
        refuse(np.isnan(lower) & np.isnan(upper), self.lines, lambda _: "both ends are open")
        refuse(
            lower > upper,
            self.lines,
            lambda i: f"the lower end {lower[i]:.15g} is above the upper end {upper[i]:.15g}",
        )
        if self._roles.status is None:
            return lower, upper
        inspected = names.parse(self._name(column)).among(names.LAST_INSPECTED)
        sideless = (kinds == Kind.CENSORED) & ((lower == upper) | inspected)
        self._give_side(upper, kinds, sideless, self._roles.upper)
        return layouts.bounds_with_status(lower, upper, kinds, self._name(column), self.lines)


def _wording(kind: Kind) -> str:
    if kind <= Kind.EXACT:
        return "observed"
    return "censored" if kind == Kind.CENSORED else f"{kind.name.lower()}-censored"
