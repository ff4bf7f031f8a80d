"""From a source to samples, with an account of how it was read."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._errors import InputError
from .._sample import Sample, describe
from .columns import Roles, choose_roles
from .doubts import doubts
from .layouts import Lines
from .observations import Observations
from .options import Code, Column, Options
from .rows import LineError, listing, quote
from .source import open_rows, source_name
from .table import Table


@dataclass(frozen=True)
class Reading:
    """The samples of a file by group, in order of appearance; ungrouped, the one key is None.

    ``lines[group][i]`` is the line of the file that gave row ``i`` of ``groups[group]``.
    ``label`` is the name of the column of values, if there is one.
    """

    groups: dict[str | None, Sample]
    lines: dict[str | None, Lines]
    description: str
    label: str
    line_word: str

    def place(self, group: str | None, row: int) -> str:
        """Where a row of a sample stands in the source, such as ``line 7``."""
        return f"{self.line_word} {self.lines[group][row]}"


def read_sample(
    source: Any,
    *,
    value: Column = None,
    status: Column = None,
    lower: Column = None,
    upper: Column = None,
    count: Column = None,
    observed: Code | Sequence[Code] | None = None,
    side: str | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    quiet: bool = False,
) -> Sample:
    """Read a censored sample from CSV, TSV, plain text, xlsx or a pandas DataFrame.

    ``source`` is a path, ``"-"`` for standard input, an open file or a DataFrame. A note on
    standard error says how it was read, unless ``quiet`` is true. Where a guess would be unsafe,
    ``InputError`` names the option that settles it: ``--side left`` there is ``side="left"`` here.

    ``value``, ``status``, ``lower``, ``upper`` and ``count`` name columns, by header or by position
    from 1; ``"none"`` says that there is no status or count. Beside a column of values, ``upper``
    names the detection limits. ``observed`` is the status code, or a list of the codes, of the
    values that were seen exactly. ``side`` is ``"left"`` or ``"right"``, for rows that are only
    called censored. ``sheet`` is a name or a position, ``decimal`` is ``"."`` or ``","``, and
    ``encoding`` is any that Python knows.
    """
    reading = read_groups(
        source,
        value=value,
        status=status,
        lower=lower,
        upper=upper,
        count=count,
        observed=observed,
        side=side,
        sheet=sheet,
        decimal=decimal,
        encoding=encoding,
    )
    if not quiet:
        print(reading.description, file=sys.stderr)
    return reading.groups[None]


def read_groups(source: Any, **arguments: Any) -> Reading:
    """Read one sample for each text in the column ``by``; other options as in `read_sample`."""
    options, name = Options(**arguments), source_name(source)
    place = "line"
    try:
        with ExitStack() as stack:
            rows = open_rows(source, options, stack)
            place = "row" if rows.separator is None else "line"
            table = Table(rows)
            roles = choose_roles(table, options)
            found = Observations(table, roles, options, rows.separator)
        groups, lines = _split(found)
    except LineError as error:
        raise InputError(f"{name}, {place} {error.line}: {error}") from None
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except (OSError, ValueError) as error:  # A missing, closed or undecodable file.
        raise InputError(f"cannot read {name}: {getattr(error, 'strerror', 0) or error}") from None
    notes = [f"Read {name} as {rows.form}", *_account(table, roles, found, groups)]
    notes += [f"Warning: {doubt}" for doubt in doubts(table, roles, found, options, place)]
    label = "" if roles.value is None else table.names[roles.value]
    return Reading(groups, lines, "\n  ".join(notes), label, place)


def _split(found: Observations) -> tuple[dict[str | None, Sample], dict[str | None, Lines]]:
    if found.group is None:
        return {None: Sample(found.lower, found.upper, found.count)}, {None: found.lines}
    if "" in found.groups.first:
        raise LineError(found.groups.first[""][0], "the group named by --by is missing")
    order = np.argsort(found.group, kind="stable")
    members = np.split(order, np.cumsum(np.bincount(found.group))[:-1])
    groups: dict[str | None, Sample] = {}
    lines: dict[str | None, Lines] = {}
    for group, rows in zip(found.groups.numbers, members, strict=True):
        count = None if found.count is None else found.count[rows]
        if count is not None and not count.any():
            found.notes.append(f"left out: group {quote(group)}, whose counts are all zero")
            continue
        groups[group] = Sample(found.lower[rows], found.upper[rows], count)
        lines[group] = found.lines[rows]
    if not groups:
        raise InputError("the sample is empty: every count is zero")
    return groups, lines


def _account(
    table: Table, roles: Roles, found: Observations, groups: dict[str | None, Sample]
) -> Iterator[str]:
    parts = ("value", "lower", "upper", "status", "count", "by")
    used = [(role, getattr(roles, role)) for role in parts if getattr(roles, role) is not None]
    used += [("detection limit", column) for column in roles.limits]
    yield "columns: " + ", ".join(f"{role} = {table.label(column)}" for role, column in used)
    yield from found.notes
    rest = sorted(set(range(len(table.names))) - roles.used())
    if ignored := [table.label(j) for j in rest if table.names[j] or any(table.head[j])]:
        yield f"ignored: {listing(ignored, most=30)}"
    if skipped := table.skipped():
        yield f"skipped: {', '.join(skipped)}"
    for group, sample in groups.items():
        yield f"{'sample' if group is None else f'group {quote(group)}'} of {describe(sample)}"
