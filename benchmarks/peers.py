"""Finds the peers that are installed, and names those that are not."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from importlib import import_module, metadata
from typing import Any

import censored_mle

from . import calls, r_session
from .contender import OURS, Contender

#: A distribution's name, the module to import, and what makes its calls from that module.
Peers = Mapping[str, tuple[str, Callable[[Any], list[Contender]]]]

PYTHON_PEERS: Peers = {
    "scipy": ("scipy.stats", calls.scipy),
    "lifelines": ("lifelines", calls.lifelines),
    "reliability": ("reliability.Fitters", calls.reliability),
    "surpyval": ("surpyval", calls.surpyval),
}


@dataclass
class Field:
    """The calls that can be made, their packages' versions, and why any peer was skipped."""

    contenders: list[Contender]
    versions: dict[str, str]
    skipped: dict[str, str] = field(default_factory=dict)


@contextmanager
def assemble(peers: Peers = PYTHON_PEERS, rscript: str = "Rscript") -> Iterator[Field]:
    found = Field(calls.censored_mle(censored_mle), {OURS: metadata.version(OURS)})
    for package, (module, make_calls) in peers.items():
        try:
            imported = import_module(module)
        except Exception as error:  # A broken installation can raise anything.
            absent = isinstance(error, ImportError) and error.name == module.partition(".")[0]
            broken = f"its import raises {type(error).__name__}"
            found.skipped[package] = "not installed" if absent else broken
        else:
            found.contenders += make_calls(imported)
            found.versions[package] = metadata.version(package)
    with ExitStack() as stack:
        try:
            versions, contenders = stack.enter_context(r_session.survival(rscript))
        except OSError:
            found.skipped["survival"] = "not installed; on Debian it is r-cran-survival"
        else:
            found.contenders += contenders
            found.versions |= versions
        yield found
