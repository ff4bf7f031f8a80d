"""The ledger: every printed result, its right value, and a verdict."""

from .findings import Consequence, Finding
from .ledger import Ledger, LedgerRow, ledger_rows
from .verdicts import VERDICTS, Result, half_unit

__all__ = [
    "VERDICTS",
    "Consequence",
    "Finding",
    "Ledger",
    "LedgerRow",
    "Result",
    "half_unit",
    "ledger_rows",
]
