"""When, on what and with which versions the measurements were made."""

import datetime
import os
import platform
import re
from importlib import metadata
from pathlib import Path
from typing import Any

from .peers import Field


def describe(field: Field) -> dict[str, Any]:
    basis = {"Python": platform.python_version(), "numpy": metadata.version("numpy")}
    return {
        "date": datetime.date.today().isoformat(),
        "machine": {
            "processor": _processor(),
            "cores": os.cpu_count(),
            "system": f"{platform.system()} {platform.machine()}",
        },
        "versions": basis | field.versions,
        "skipped": field.skipped,
    }


def _processor() -> str:
    listing = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", listing.read_text() if listing.exists() else "")
    return model[1] if model else platform.processor() or platform.machine()
