"""What nbval does not check in the stored chapters, and their downloads."""

import re
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from sphinx_external_toc.parsing import parse_toc_yaml

ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted(path.relative_to(ROOT) for path in ROOT.glob("book/**/*.ipynb"))
CHAPTERS = [path for path in NOTEBOOKS if not any(part.startswith(".") for part in path.parts)]

each_chapter = pytest.mark.parametrize("chapter", CHAPTERS, ids=str)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source.strip()]


def ran_once_in_order(notebook):
    counts = [cell.execution_count for cell in code_cells(notebook)]
    return counts == list(range(1, len(counts) + 1))


@each_chapter
def test_chapter_was_executed(chapter):
    # nbval passes a cell that never ran, having nothing to compare.
    assert ran_once_in_order(nbformat.read(ROOT / chapter, 4)), "run `make notebooks`"


def test_unexecuted_notebook_is_caught():
    assert not ran_once_in_order(new_notebook(cells=[new_code_cell("1 + 1")]))


def test_every_chapter_is_in_the_contents():
    listed = set(parse_toc_yaml(ROOT / "_toc.yml"))
    assert {chapter.with_suffix("").as_posix() for chapter in CHAPTERS} <= listed


@each_chapter
def test_download_has_the_same_code_and_no_myst(built_book, chapter):
    stored = nbformat.read(ROOT / chapter, 4)
    download = nbformat.read(built_book / "_sources" / chapter, 4)
    assert [c.source for c in code_cells(download)] == [c.source for c in code_cells(stored)]
    text = "\n".join(cell.source for cell in download.cells if cell.cell_type == "markdown")
    myst = r"\{[a-z:]+\}`|^(?:```+|:::+)\{.*|^\(\S+\)=$|\$\$ \(\S+\)$|^:(?:class|name|label):"
    assert re.findall(myst, text, re.MULTILINE) == []
