"""Time and peak memory of the whole command on up to 1,000,000 observations, beside pandas with SciPy's tests."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from datasets import observations_csv

PEER = """
import sys, pandas
from scipy import stats
groups = [it.to_numpy() for _, it in pandas.read_csv(sys.argv[1]).groupby("group").value]
for test in (stats.f_oneway, stats.bartlett, stats.levene, stats.fligner, stats.kruskal):
    test(*groups)
for at, first in enumerate(groups):
    for second in groups[:at]:
        stats.mannwhitneyu(first, second)
"""


def cost(*arguments):
    start = time.perf_counter()
    child = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    assert status == 0
    return time.perf_counter() - start, usage.ru_maxrss / 1024


with tempfile.TemporaryDirectory() as folder:
    file, start_up = Path(folder, "data.csv"), None
    for count in (6_000, 100_000, 300_000, 1_000_000):
        with file.open("w") as output:
            output.writelines(observations_csv(count))
        seconds, megabytes = min(cost("-m", "summary_anova", "one-way", file) for _ in range(3))
        peer_seconds, peer_megabytes = min(cost("-c", PEER, file) for _ in range(3))
        start_up = start_up or (seconds, megabytes, count)
        line = f"{count:>9,}: {seconds:4.1f} s, {megabytes:3.0f} MB"
        line += f" ({seconds / peer_seconds:.2f} and {megabytes / peer_megabytes:.2f} times the peer's)"
        if added := (count - start_up[2]) / 100_000:
            line += f"; per 100,000 more: {(seconds - start_up[0]) / added:.2f} s"
            line += f", {(megabytes - start_up[1]) / added:.0f} MB"
        print(line)
