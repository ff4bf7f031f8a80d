"""The rows of one sheet of an xlsx workbook."""

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import cache
from itertools import islice
from typing import IO, Any

from .._errors import InputError
from .numbers import is_number
from .rows import LineError, Row, Rows, as_text, listing, quote

MAX_UNPACKED = 500_000_000
_MAX_ROWS = 1_048_576  # Excel's own limit.


def workbook_rows(file: IO[bytes], wanted: str | int | None, stack: ExitStack) -> Rows:
    """The rows of the sheet `wanted`, or of the only sheet that holds numbers."""
    from zipfile import ZipFile

    from openpyxl import load_workbook

    def load(values: bool) -> Any:
        book = load_workbook(file, read_only=True, data_only=values, keep_links=False)
        return stack.enter_context(closing(book))

    stack.enter_context(warnings.catch_warnings())
    warnings.filterwarnings("ignore", module="openpyxl")  # They concern styles, not values.
    with _damage_reported():
        if sum(part.file_size for part in ZipFile(file).infolist()) > MAX_UNPACKED:
            raise InputError(
                f"the workbook unpacks to over the limit of {MAX_UNPACKED / 1e6:g} MB; "
                "save the sheet as CSV"
            )
        sheets = load(values=True).worksheets
        sheet = _choose(sheets, wanted)
    formulas = cache(lambda: enumerate(_cells(load(values=False)[sheet.title]), 1))
    form = f"sheet {quote(sheet.title)}" + (f" (one of {len(sheets)})" if sheets[1:] else "")
    return Rows(_rows(sheet, formulas), form)


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # A damaged workbook makes openpyxl raise errors of any type.
        raise InputError(
            f"the file is not a readable xlsx workbook ({error}); save it as xlsx or CSV"
        ) from None


def _choose(sheets: list[Any], wanted: str | int | None) -> Any:
    if wanted is None:
        visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
        filled = list(filter(_holds_numbers, visible)) if visible[1:] else visible
        if len(filled) <= 1:
            return (filled or sheets)[0]
        titles = listing(quote(sheet.title) for sheet in filled)
        raise InputError(f"several sheets hold numbers ({titles}); choose one with --sheet")
    known: dict[str | int, Any] = dict(enumerate(sheets, 1))
    known |= {str(place): sheet for place, sheet in known.items()}
    known |= {sheet.title.strip().casefold(): sheet for sheet in sheets}
    key = wanted.strip().casefold() if isinstance(wanted, str) else wanted
    if key not in known:
        titles = listing(quote(sheet.title) for sheet in sheets)
        raise InputError(f"--sheet {wanted!r} is none of the sheets: {titles}")
    return known[key]


def _holds_numbers(sheet: Any) -> bool:
    return any(is_number(_text(cell)) for row in islice(_cells(sheet), 200) for cell in row)


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # Some programs declare too few rows, which would hide the rest.
    return sheet.iter_rows()


def _rows(sheet: Any, formulas: Callable[[], Iterator[tuple[int, Any]]]) -> Iterator[Row]:
    from openpyxl.cell.read_only import EMPTY_CELL

    with _damage_reported():
        for line, row in enumerate(_cells(sheet), 1):
            if line > _MAX_ROWS:
                raise InputError(f"the sheet has more than the {_MAX_ROWS:,} rows of Excel's limit")
            # A formula that was never calculated looks like an empty cell, and so an open end.
            if any(c.value is None and c is not EMPTY_CELL and c.data_type == "n" for c in row):
                _check_calculated(line, row, next(r for at, r in formulas() if at == line))
            cells = list(map(_text, row))
            while cells and not cells[-1]:
                cells.pop()
            yield line, cells


def _check_calculated(line: int, values: Any, formulas: Any) -> None:
    for cell, formula in zip(values, formulas, strict=True):
        if cell.value is None and cell.data_type == "n" and formula.data_type == "f":
            raise LineError(
                line,
                f"the formula {quote(str(formula.value))} in {formula.coordinate} has no saved "
                "value; open the workbook in a spreadsheet program and save it again",
            )


def _text(cell: Any) -> str:
    text = as_text(cell.value)
    if text and cell.data_type == "n":
        return _shown_as(cell.number_format).format(text)
    return text


@cache
def _shown_as(number_format: str) -> str:
    """Keep a censoring mark that is only in the cell's format, as in ``"<"0.00``."""
    plain = re.sub(r'\[.*?\]|["\\ ]', "", number_format)
    if ";" in plain:
        return "{}"
    if plain.startswith(("<", ">", "≤", "≥")):
        return plain[0] + "{}"
    return "{}" + plain[-1] if plain.endswith(("+", "U")) else "{}"
