"""Whatever a parser is given: a result or an input error. benchmarks/growth.py shows that its time follows the size."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from summary_anova.check import whole_table

from .parsers import PARSERS, parse

PIECES = [
    *'\t\n ,;|"()[]<>±*=%-.0919eE&\x00',
    "n = 5",
    "Mean",
    "SD",
    "<td rowspan=9>",
    "</tr>",
    "1e50",
    "\u202e",
    "٣",
    "²",
]
edits = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 30), st.sampled_from(PIECES) | st.text(max_size=4)), max_size=5
)


@pytest.mark.parametrize("name", PARSERS)
@given(data=st.data())
@settings(max_examples=50)
def test_damaged_input(name, data):
    text = data.draw(st.sampled_from(PARSERS[name][1]))
    for place, removed, piece in data.draw(edits):
        at = int(place * len(text))
        text = text[:at] + piece + text[at + removed :]
    assert parse(name, text) is None


@pytest.mark.parametrize("name", PARSERS)
def test_long_runs_of_one_piece_end(name):
    """A pattern that backtracks would never come to an end here."""
    seed = PARSERS[name][1][-1]
    for piece in ("*", "1", "1 ", "(", "1,", "± ", "<", "a "):
        assert parse(name, seed[: len(seed) // 2] + piece * 4_000 + seed[len(seed) // 2 :]) is None


def test_a_cell_merged_from_the_labels_into_the_column_of_p_is_no_p():
    head = "<tr><th>Variable</th><th>A (n = 9)</th><th>B (n = 9)</th><th>P value</th></tr>"
    rows = '<tr><td colspan="4">0.5</td></tr><tr><td>Age</td><td>5.1 ± 1.2</td><td>6.3 ± 1.1</td><td></td></tr>'
    answer = whole_table.answer({"table": f"<table>{head}{rows}</table>", "spread": "sd"})
    assert [it["printed_p"] for it in answer["outcomes"]] == [None]
