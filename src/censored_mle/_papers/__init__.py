"""The five papers' recipes as printed, slips included. Nothing else imports a printed formula.

Each paper's module has ``FINDINGS``, and ``results(printed)``, which recomputes every cell.
"""

from importlib import import_module
from types import ModuleType

from .._data import printed_results
from .._errors import InputError
from .._ledger import Ledger, LedgerRow, ledger_rows

PAPERS = ("location-scale", "normal", "pearson3", "burr3", "exponential")


def module_of(paper: str) -> ModuleType:
    if paper not in PAPERS:
        raise InputError(f"there is no paper {paper!r}; choose from {', '.join(PAPERS)}")
    return import_module(f".{paper.replace('-', '_')}", __name__)


def verify(paper: str | None = None) -> Ledger:
    """Recompute the printed results of one paper, or of all five, and give each a verdict.

    The papers are ``"location-scale"``, ``"normal"``, ``"pearson3"``, ``"burr3"`` and
    ``"exponential"``. Nothing is cached.
    """
    rows: list[LedgerRow] = []
    for name in PAPERS if paper is None else [paper]:
        module, printed = module_of(name), printed_results(name)
        rows += ledger_rows(name, printed, module.results(printed), module.FINDINGS)
    return Ledger(rows)
