"""Warnings about a reading that is possible as it stands, but may not be what was meant."""

from collections.abc import Iterator

import numpy as np

from .._arrays import Floats
from . import clues, names
from .columns import Roles
from .observations import Observations
from .options import Options
from .rows import listing
from .table import Table

_MISSING_CODES = (-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -99999, -999999)


def doubts(
    table: Table, roles: Roles, found: Observations, options: Options, place: str
) -> Iterator[str]:
    """Each doubt as a sentence. `place` is the word for a line of the source."""
    if roles.value is None:
        return
    values = np.where(np.isfinite(found.lower), found.lower, found.upper)
    # With "--status none" the user has said that nothing is censored.
    unmarked = options.status is None and roles.status is None
    unmarked = unmarked and np.array_equal(found.lower, found.upper)

    negative = values < 0
    if negative.any() and not negative.all():
        first = int(np.argmax(negative))
        where = f"{values[first]:.15g} at {place} {found.lines[first]}"
        if values[first] in _MISSING_CODES and (values[negative] == values[first]).all():
            yield f"{where} was read as a value. If it stands for a missing one, remove the row."
        elif unmarked and _signs_may_be_marks(values, names.parse(table.names[roles.value])):
            yield (
                f"{where} was read as a negative value. If a minus sign marks censoring, write "
                "a survivor like 40+ and a nondetect like <0.5."
            )
    if values.size > 4 and values.min() >= 0 and _ends_in_total(values):
        yield (
            f"{values[-1]:.15g} at {place} {found.lines[-1]} is the sum of the values above it. "
            "If it is a total, remove the row."
        )
    if unmarked:
        rest = set(range(len(table.names))) - roles.used() - set(roles.uniform)
        columns = (clues.Candidate(table, column) for column in sorted(rest))
        if suspects := [column.label for column in columns if clues.sorts_rows(column)]:
            yield (
                "No value was read as censored. If some are, name the column that says so "
                f"({listing(suspects)}?) with --status."
            )


def _signs_may_be_marks(values: Floats, name: names.Name) -> bool:
    if name.all_words & names.SIGNED:
        return False
    if name.has(names.TIME - {"t"}) or name.all_words & names.CONCENTRATION:
        return True
    # Values that really straddle zero come close to it; marked ones leave their widest gap there.
    ordered = np.sort(values) / 2  # Halves, whose differences cannot overflow.
    widest = int(np.argmax(np.diff(ordered)))
    return values.size > 5 and bool(ordered[widest] < 0 < ordered[widest + 1])


def _ends_in_total(values: Floats) -> bool:
    if not values[-1] > values[:-1].max():
        return False
    return bool(abs((values[:-1] / values[-1]).sum() - 1) < 1e-9)
