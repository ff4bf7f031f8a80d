"""The public names are those that the book documents, and the README's example runs."""

import re
import subprocess
import sys
from pathlib import Path

import censored_mle as cm

ROOT = Path(__file__).parents[1]


def test_api_page_lists_exactly_the_public_names():
    page = (ROOT / "book/reference/api.md").read_text(encoding="utf-8")
    directive = r"^\.\. (?:data|auto\w+):: (?:censored_mle\.)?(\w+)"
    assert set(re.findall(directive, page, re.MULTILINE)) == {*cm.__all__, "plots"}


def test_no_other_name_looks_public():
    modules = {path.stem for path in Path(cm.__file__).parent.iterdir() if path.suffix != ".typed"}
    visible = {name for name in {*dir(cm), *modules} if not name.startswith("_")}
    assert visible == {*cm.__all__, "plots"}


def test_plots_load_on_first_use():
    script = "import sys, censored_mle as cm; print('matplotlib' in sys.modules, cm.plots.__name__)"
    shown = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert shown.split() == ["False", "censored_mle.plots"]


def test_readme_example_prints_what_it_shows(capsys):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    code, shown = re.search(r"```python\n(.*?)```\s*```text\n(.*?)```", readme, re.DOTALL).groups()
    exec(code, {})
    assert capsys.readouterr().out == shown
