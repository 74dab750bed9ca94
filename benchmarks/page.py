"""The cost and weight of the Rosner result page, beside the form alone, inside one process."""

import re
import statistics
from functools import partial

from datasets import result_link
from timing import seconds

from summary_anova.web import create_app

client = create_app().test_client()
pages = {
    "form alone": lambda turn: "/",
    "Rosner result": lambda turn: result_link(),
    "result with another N each time": lambda turn: result_link(n=63 + turn),
}
# The pages take turns, so that a busy moment of the machine hits all alike.
times = {name: [] for name in pages}
for turn in range(400):
    for name, address in pages.items():
        times[name].append(seconds(partial(client.get, address(turn))))
form = statistics.median(times["form alone"])
for name, taken in times.items():
    print(f"{name}: {statistics.median(taken) * 1e3:.1f} ms, {statistics.median(taken) / form:.1f} times the form")

page = client.get(result_link())
parts = re.findall(r'(?:href|src)="(/static/[^"]+)"', page.text)
weight = len(page.data) + sum(len(client.get(part).data) for part in parts)
print(f"weight without figures: {weight / 1000:.0f} kB, of which {len(page.data) / 1000:.0f} kB is the page itself")
