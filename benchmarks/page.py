"""What a student waits for: the Rosner result with its two figures, on new numbers each time, beside the form alone."""

import html
import re
import statistics
from functools import partial

from datasets import result_link
from timing import seconds

from summary_anova.web import create_app

client = create_app().test_client()


def result(turn, *, figures):
    page = client.get(result_link(n=63 + turn, mean=round(55 + turn / 100, 2)))
    sources = re.findall(r'<img src="([^"]+)"', page.text)
    assert len(sources) == 2
    return [page, *(client.get(html.unescape(it)) for it in sources if figures)]


waits = {
    "form alone": lambda turn: client.get("/"),
    "result without figures": lambda turn: result(2 * turn, figures=False),
    "result with both figures": lambda turn: result(2 * turn + 1, figures=True),
}
# They take turns, so that a busy moment of the machine hits all alike.
times = {name: [] for name in waits}
for turn in range(400):
    for name, work in waits.items():
        times[name].append(seconds(partial(work, turn)))
form = statistics.median(times["form alone"])
for name, taken in times.items():
    print(f"{name}: {statistics.median(taken) * 1e3:.1f} ms, {statistics.median(taken) / form:.1f} times the form")

answers = result(0, figures=True)
answers += [client.get(it) for it in re.findall(r'(?:href|src)="(/static/[^"]+)"', answers[0].text)]
assert all(it.status_code == 200 for it in answers)
print(f"weight with figures, styles and scripts: {sum(len(it.data) for it in answers) / 1000:.0f} kB")
