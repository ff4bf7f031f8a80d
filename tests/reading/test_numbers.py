import pytest


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        *[(cell, "12+") for cell in ("12+", "12 +", ">12", "> 12", ">=12", "≥12")],
        *[(cell, "<0.5") for cell in ("<0.5", "< .5", "≤0.5", "<0,5", "0.5 U", "0.5UJ", "<0.5 U")],
        *[(cell, "<0.5") for cell in ("ND<0.5", "ND (0.5)", "<5E-1")],
        *[(cell, "12") for cell in ("+12", "12.", "12 J", "\xa012\u200b", "'12", "1.2e+1")],
        *[(cell, "1234.5") for cell in ("1,234.5", "1.234,5", "1 234,5", "1'234.5")],
        ("1,234,567", "1234567"),
        ("−3.5", "-3.5"),
    ],
)
def test_ways_to_write_a_value(read, cell, expected):
    assert read(f"id\tvalue\nA\t{cell}\n") == expected


@pytest.mark.parametrize(
    "cell",
    ["3l", "1_000", "1.2.3", "12,34,5", "<5+", "5%", "12 h", "10²", "(5)", "5)", "1e999", "#N/A"],
)
def test_text_is_no_number(refusal, cell):
    assert f"line 3: {cell!r}" in refusal(f"time\tevent\n5\t1\n{cell}\t1\n7\t0\n")


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ('t,event\n"1,234",1\n7,1\n', "1234 7", "1.234 7"),
        ("t\tevent\n1,234\t1\n7\t1\n", "1234 7", "1.234 7"),
        ("t;event\n1.234;1\n7;1\n", "1.234 7", "1234 7"),
        ("t;event\n1,234;1\n950;1\n", "1234 950", "1.234 950"),
        ("t\n1.234\n950\n", "1.234 950", "1234 950"),
    ],
)
def test_three_digits_after_a_mark_may_be_thousands(read, refusal, text, point, comma):
    assert "line 2" in refusal(text)
    assert "--decimal" in refusal(text)
    assert (read(text, decimal="."), read(text, decimal=",")) == (point, comma)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("t\n1.901\n2.132\n", "1.901 2.132"),
        ("t;event\n1,901;1\n2,132;1\n", "1.901 2.132"),
        ('t,event\n"1,234",1\n7.5,1\n', "1234 7.5"),
        ("t\tevent\n1,234\t1\n0,125\t1\n", "1.234 0.125"),
        ("lower;upper\n1.234;2000,5\n", "1234..2000.5"),
    ],
)
def test_other_cells_settle_the_decimal_mark(read, text, expected):
    assert read(text) == expected


def test_one_file_has_one_decimal_mark(refusal):
    assert "line 3: '7,5' does not use '.'" in refusal("t;event\n5.5;1\n7,5;1\n")


def test_a_star_needs_a_side(read, refusal):
    assert "--side" in refusal("t\n5\n7*\n")
    assert read("t\n5\n7*\n", side="right") == "5 7+"
