"""The ``censored-mle`` command."""

import argparse
import sys
from collections.abc import Sequence

from .._errors import InputError, NoEstimateError
from . import verify

UNUSABLE_INPUT, NO_ESTIMATE = 2, 3


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="censored-mle", description="Maximum likelihood from censored samples."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    verify.add_to(commands)
    options = parser.parse_args(argv)
    try:
        return options.run(options)
    except (InputError, NoEstimateError) as error:
        print(f"censored-mle: {error}", file=sys.stderr)
        return UNUSABLE_INPUT if isinstance(error, InputError) else NO_ESTIMATE
