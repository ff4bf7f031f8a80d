import json
import subprocess
import sys
from typing import NamedTuple

import pytest

from censored_mle._cli import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        def refuse(constant):
            raise AssertionError(f"{constant} is not JSON")

        return json.loads(self.out, parse_constant=refuse)


@pytest.fixture
def command(capsys):
    """Run the command in this process."""

    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def fit(command, tmp_path):
    """Run ``censored-mle fit`` on a file with this text; the flags are split at spaces."""

    def run(text, flags="", *more):
        (path := tmp_path / "data.csv").write_text(text, encoding="utf-8")
        return command("fit", path, *flags.split(), *more)

    return run


@pytest.fixture
def life():
    """Five failures and five survivors, with 582.25 hours on test in all."""
    return "hours\n12.5\n31\n47.25\n58\n73.5\n40+\n40+\n80+\n80+\n120+\n"


@pytest.fixture
def process():
    """Start the command in a process of its own, running `afterwards` before it exits."""

    def start(*arguments, afterwards="", **settings):
        script = f"import sys\nfrom censored_mle._cli import main\nstatus = main()\n{afterwards}"
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        line = [sys.executable, "-c", f"{script}\nsys.exit(status)", *map(str, arguments)]
        return subprocess.Popen(line, **pipes | settings)

    return start
