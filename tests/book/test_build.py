"""The book's Sphinx extensions, tried on small books."""

import base64
import json
import re

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from compendium.execution import NotebookError, execute


@pytest.fixture(scope="module")
def page(sample_book):
    html = (sample_book / "book/sample.html").read_text(encoding="utf-8")
    return BeautifulSoup(html, "html.parser")


@pytest.fixture(scope="module")
def download(sample_book, page):
    return sample_book / "book" / page.select_one(".btn-download-source-button")["href"]


def test_computed_number_reaches_prose_and_formula(page):
    assert r"The mean is −1.50, or \(\mu = −1.50\)" in page.text


def test_table_is_real_and_numbered(page):
    table = page.select_one("table#tab-halves")
    assert table.caption.text.startswith("Table 1.1 Halves.")
    assert table.select("td.text-right")[3].text == "1.500000"


def test_offered_file_is_written(sample_book, page):
    address = page.select_one("a.book-download")["href"]
    assert (sample_book / "book" / address).read_text() == "x,y\n3,9\n"


def test_live_figure_opens_on_the_frame_that_jupyter_shows(sample_book, page, download):
    frames = json.loads(page.select_one(".live-figure")["data-live"])["frames"]
    assert len(set(frames)) == 6
    assert page.select_one(".live-figure img")["src"] == frames[2]
    (still,) = nbformat.read(download, 4).cells[-2].outputs
    assert (sample_book / "book" / frames[2]).read_bytes() == base64.b64decode(
        still.data["image/png"]
    )


def test_download_reads_plainly(download):
    cells = nbformat.read(download, 4).cells
    text = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert r"The mean is −1.50, or $\mu = −1.50$, by Nakayasu et al. (1977)." in text
    assert "See (1.1), Table 1.1, Figure 1.1, Exercise 1.1 and A sample." in text
    assert "w \\tag{1.1}\n$$" in text
    assert "### Exercise 1.1. A check\n\nCheck it." in text
    assert text.endswith("**Solution.**\n**Figure 1.1.** A line.")


def test_download_runs(download):
    (figure,) = execute(download).cells[-2].outputs
    assert figure.data["text/plain"] == "Slope: 1; Level: 1"


def test_latex_has_parts_results_and_every_label(build, sample_cells):
    result, folder = build(sample_cells, "latex")
    assert result.returncode == 0, result.stderr
    tex = (folder / "censored-mle.tex").read_text(encoding="utf-8")
    assert re.findall(r"\\(?:chapter|part)\{(.*?)\}", tex) == [
        "Preface",
        "Part",
        "A sample",
        "Bibliography",
    ]
    assert "1.500000" in tex
    assert "pyplot" not in tex  # the table's folded code
    assert tex.count(r"\sphinxincludegraphics") == 1
    wanted = set(re.findall(r"\\hyperref\[\\detokenize\{(.*?)\}", tex))
    assert "book/sample:ex-check" in wanted
    assert wanted <= set(re.findall(r"\\label\{\\detokenize\{(.*?)\}", tex))


def test_mistakes_fail_the_build(build):
    result, _ = build(
        [
            new_markdown_cell("# Title\n\n{glue:text}`absent`"),
            new_code_cell("from censored_mle._book import quote\nquote(n=1)\nquote(n=2)"),
            new_code_cell("import matplotlib.pyplot as plt\nplt.plot([1])\nplt.show()"),
            new_code_cell("import warnings\nwarnings.warn('overflow')"),
        ]
    )
    assert result.returncode != 0
    for message in ("no cell quotes 'absent'", "quoted twice", "alternative text", "stderr"):
        assert message in result.stderr


def test_failing_cell_names_its_notebook(tmp_path):
    nbformat.write(new_notebook(cells=[new_code_cell("1 / 0")]), tmp_path / "broken.ipynb")
    with pytest.raises(NotebookError, match=r"(?s)broken\.ipynb.*ZeroDivisionError"):
        execute(tmp_path / "broken.ipynb")
