"""The rows of a pandas DataFrame or Series, without importing pandas."""

from collections.abc import Iterator
from typing import Any

from .names import is_known
from .rows import Row, Rows, as_text

_STEP = 10_000


def frame_rows(frame: Any) -> Rows:
    """Rows counted from 1. The index is left out, unless it is named like data."""
    if frame.ndim == 1:
        frame = frame.to_frame()
    for level, name in enumerate(frame.index.names):
        if isinstance(name, str) and is_known(name) and name not in frame.columns:
            cells = frame.index.get_level_values(level)
            if cells.dtype.kind != "M":  # Dates only say when a value was measured.
                frame = frame.assign(**{name: cells})
    names = [name if isinstance(name, str) else _joined(name) for name in frame.columns]
    return Rows(_rows(frame), "a table", names=names)


def _joined(name: Any) -> str:
    """The levels of a column's name. The numbers that pandas gives by default are no names."""
    return " ".join(map(str, name)) if isinstance(name, tuple) else ""


def _rows(frame: Any) -> Iterator[Row]:
    for start in range(0, len(frame), _STEP):
        part = frame.iloc[start : start + _STEP]
        cells = part.astype(object).where(part.notna(), None).to_numpy().tolist()
        for line, row in enumerate(cells, start + 1):
            yield line, list(map(as_text, row))
