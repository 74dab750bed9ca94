"""Reading and checking a paper's table of 50 outcomes, beside the empty form, inside one process."""

import statistics
from functools import partial

from datasets import paper_table
from timing import seconds

from summary_anova.readers.questions import Answers
from summary_anova.readers.tables import TableReader
from summary_anova.web import create_app

client = create_app().test_client()


def read(table):
    assert len(TableReader(Answers()).survey(table).outcomes) == 50


def check(table):
    assert "Of 50 outcomes" in client.post("/check", data={"table": table}).text


# Each turn has new numbers, and the cases take turns, so that a busy moment of the machine hits all alike.
cases = {
    "empty form": lambda turn: partial(client.get, "/"),
    "reading 50 by 6, HTML": lambda turn: partial(read, paper_table(turn, 6, html=True)),
    "reading 50 by 6, plain text": lambda turn: partial(read, paper_table(turn, 6, html=False)),
    "the page that checks 50 by 4": lambda turn: partial(check, paper_table(turn, 4, html=True)),
}
times = {name: [] for name in cases}
for turn in range(60):
    for name, prepare in cases.items():
        times[name].append(seconds(prepare(turn)))
form = statistics.median(times["empty form"])
for name, taken in times.items():
    print(f"{name}: {statistics.median(taken) * 1e3:.1f} ms, {statistics.median(taken) / form:.1f} times the form")
