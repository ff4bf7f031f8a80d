import pytest

from compendium.plain import References, plain_markdown

REFERENCES = References(
    roles={":ref:`start`": "Start"},
    numbers={"equation-eq-a": "2.3", "tab-a": "2.1"},
    titles={"start": "Start"},
)


@pytest.mark.parametrize(
    ("myst", "plain"),
    [
        ("(start)=\n# Start", "# Start"),
        ("{ref}`start`, [](#start), [here](../a.md#b)", "Start, Start, here"),
        ("$$x$$ (eq-a)", "$$x \\tag{2.3}\n$$"),
        ("```{math}\n:label: eq-a\nx\n```", "$$\nx \\tag{2.3}\n$$"),
        ("::::{note}\n:::{tip}\nInner\n:::\n::::", "**Note.**\n\n**Tip.**\n\nInner"),
        (":::{admonition} A `b`\n:class: tip\n\nText\n:::", "**A `b`**\n\nText"),
        (":::{table} Sizes\n:name: tab-a\n\n| a |\n:::", "**Table 2.1.** Sizes\n\n| a |"),
        ("```{code-block} python\nx = 1\n```", "```python\nx = 1\n```"),
    ],
)
def test_myst_becomes_markdown(myst, plain):
    assert plain_markdown(myst, REFERENCES) == plain


@pytest.mark.parametrize(
    "text",
    [
        "[SciPy](https://scipy.org)",
        "A\n\n```text\n{ref}`start`\n(start)=\n```\n\nB",
        "$[1 - F](x)$ and\n\n$$\n[a](b)\n$$",
        "`f[0](x)`",
    ],
)
def test_ordinary_markdown_is_untouched(text):
    assert plain_markdown(text, REFERENCES) == text
