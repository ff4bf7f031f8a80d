"""``censored-mle verify``: recompute the ledger."""

import argparse
from typing import Any

from .._papers import PAPERS, verify
from . import terminal


def add_to(commands: Any) -> None:
    summary = "recompute the papers' printed results and give each a verdict"
    parser = commands.add_parser("verify", help=summary, description=summary.capitalize() + ".")
    parser.add_argument(
        "paper", nargs="?", metavar="PAPER", help=f"{', '.join(PAPERS)} (default: all five)"
    )
    parser.add_argument("--csv", action="store_true", help="print every row, not the scoreboard")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    if options.paper in (None, "burr3"):
        terminal.say("Repeating the Burr III simulation study, which may take a minute.")
    ledger = verify(options.paper)
    terminal.write(ledger.to_csv() if options.csv else f"{ledger}\n")
