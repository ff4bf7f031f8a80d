"""The ledger's rows, its scoreboard and its CSV form."""

import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from .._data import Cell
from .._errors import InputError
from .._tables import Displayed, Table
from .findings import Finding
from .verdicts import VERDICTS, Result, verdict


class LedgerRow(NamedTuple):
    """One printed result. ``printed`` is text, so that it keeps its digits."""

    paper: str
    table: str
    row: str
    column: str
    printed: str
    correct: float | None
    replayed: float | None
    tolerance: float
    verdict: str
    finding: str


class Ledger(Displayed):
    """The rows that :func:`verify` returns. It prints as a scoreboard.

    Iterating gives named tuples with the fields ``paper``, ``table``, ``row``, ``column``,
    ``printed``, ``correct``, ``replayed``, ``tolerance``, ``verdict`` and ``finding``.
    """

    def __init__(self, rows: Iterable[LedgerRow]) -> None:
        self._rows = tuple(rows)

    def __iter__(self) -> Iterator[LedgerRow]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def where(self, **wanted: str) -> "Ledger":
        """The rows with these values, as in ``ledger.where(table="3", verdict="explained")``."""
        for name, value in wanted.items():
            if name not in LedgerRow._fields or not isinstance(value, str):
                fields = "paper, table, row, column, printed, verdict or finding"
                raise InputError(f"where() takes text for {fields}, not {name}={value!r}")
        return Ledger(
            row for row in self if all(getattr(row, name) == x for name, x in wanted.items())
        )

    def counts(self) -> dict[str, int]:
        """The number of rows with each verdict."""
        tally = Counter(row.verdict for row in self)
        return {name: tally[name] for name in VERDICTS}

    def to_csv(self) -> str:
        """Every row as CSV text. A value that is unknown or does not exist is left empty."""
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(LedgerRow._fields)
        for row in self:
            writer.writerow(
                ("" if x != x else f"{x:.10g}") if isinstance(x, float) else x for x in row
            )
        return text.getvalue()

    def _table(self) -> Table:
        papers = list(dict.fromkeys(row.paper for row in self))
        by = "table" if len(papers) == 1 else "paper"
        names = dict.fromkeys(getattr(row, by) for row in self)
        parts = [*((name, self.where(**{by: name})) for name in names), ("all", self)]
        return Table(
            f"Verdicts on the printed results of {papers[0] if by == 'table' else 'the papers'}",
            [by, "results", *VERDICTS],
            [[name, *map(str, [len(part), *part.counts().values()])] for name, part in parts],
        )


def ledger_rows(
    paper: str,
    printed: Mapping[Cell, str],
    results: Mapping[Cell, Result],
    findings: Iterable[Finding],
) -> Iterator[LedgerRow]:
    """Judge each printed result."""
    keys = {finding.key for finding in findings}
    for cell, text in printed.items():
        result = results[cell]
        judged = verdict(text, result)
        finding = "" if judged == "confirmed" else result.finding
        if judged != "confirmed" and finding not in keys:
            raise LookupError(f"{paper} {cell} is {judged}, but there is no finding {finding!r}")
        correct, replayed = (
            x if x is None else float(x) for x in (result.correct, result.replayed)
        )
        yield LedgerRow(
            paper, *cell, text, correct, replayed, float(result.tolerance), judged, finding
        )
