"""A table that is already in memory: a mapping of columns, or a data frame."""

from types import SimpleNamespace

import pytest

from shark_demog.errors import InputError
from shark_demog.formats.tables import frames


class Frame:
    def __init__(self, data, *index):
        self.data, self.index = data, SimpleNamespace(names=index)
        self.columns = [name for name in data if name not in index]

    def __getitem__(self, name):
        return self.data[name]

    def reset_index(self):
        return Frame(self.data)


@pytest.mark.parametrize("index", [(), (None,), ("name",)])
def test_a_frame_has_the_cells_of_its_columns_and_of_a_named_index(index):
    data = {"name": ["A", None, "C"], "tmax": [20, float("nan"), None]}
    expected = ["name", "tmax"], [(1, ["A", "20"]), (3, ["C", ""])]
    assert frames.cells(Frame(data, *index)) == frames.cells(data) == expected


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([[1, 2]], "is not a path, a mapping of columns or a data frame."),
        ({"k": [1], "tmax": [1], "tmax ": [2]}, "has two columns named 'tmax'."),
        ({"name": ["A", "B"], "tmax": [20]}, "has 2 values in 'name' and 1 in 'tmax'."),
        ({"name": "A"}, "has one value in 'name'."),
    ],
)
def test_data_that_make_no_table(data, message):
    with pytest.raises(InputError) as error:
        frames.cells(data)
    assert str(error.value).startswith(f"data: {message}")
