import pytest

pd = pytest.importorskip("pandas")


def test_every_digit_is_kept(reading):
    times = [0.1 + 0.2, 1.234, 950.0, 1e-300]
    sample = reading(pd.DataFrame({"T": times, "E": [True, True, False, True]})).groups[None]
    assert sample.lower.tolist() == times
    assert sample.kinds["right"] == 1


def test_missing_values_of_any_type_are_open_ends(read):
    frame = pd.DataFrame(
        {"lower": pd.array([None, 4, 5], "Int64"), "upper": [3, float("inf"), None]}
    )
    assert read(frame) == "<3 4+ 5+"


def test_a_series_and_unnamed_columns(read):
    assert read(pd.Series(["<0.5", 2], index=[7, 9])) == "<0.5 2"
    assert read(pd.DataFrame([[5, "F"], [7, "S"]])) == "5 7+"


def test_a_bad_cell_is_named_by_its_position(refusal):
    frame = pd.DataFrame({"time": [5, "3l", 7]}, index=[10, 20, 30])
    assert "the DataFrame, row 2: '3l'" in refusal(frame)


def test_durations_need_a_unit(refusal):
    assert "give durations" in refusal(pd.DataFrame({"time": pd.to_timedelta([5, 7], unit="D")}))


@pytest.mark.parametrize("index", ["time", "event", ["unit", "event"]])
def test_an_index_that_is_named_like_data_is_read(read, index):
    frame = pd.DataFrame({"unit": ["a", "b", "c"], "time": [5, 7, 9], "event": [1, 0, 1]})
    assert read(frame.set_index(index)) == "5 7+ 9"


def test_an_index_of_dates_is_left_out(read):
    dates = pd.date_range("2020-01-01", periods=2, name="time")
    assert read(pd.Series([4.5, 7], dates, name="flow")) == "4.5 7"
