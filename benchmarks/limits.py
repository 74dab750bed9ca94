"""The heaviest input of each kind, each on a fresh server capped at 1.5 GB, while a student keeps asking for a page.

Give words from the names of cases to run only those.
"""

import io
import json
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from time import perf_counter, sleep

import xlsxwriter
from datasets import observations_csv, result_link
from server import serving
from timing import seconds

rng = random.Random(1)
NEARLY_20_MB = 20_900_000


def text(lines):
    return "".join(lines).encode()


def workbook(count):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, list("ABCDE"))
        for row in range(count // 5):
            sheet.write_row(row + 1, 0, [round(rng.gauss(50, 5), 3) for _ in range(5)])
    return file.getvalue()


def summaries(count):
    return text(
        [
            "group,n,mean,sd\n",
            *(f"G{at},{at + 2},{rng.gauss(9, 1):.1f},{rng.uniform(1, 3):.2f}\n" for at in range(count)),
        ]
    )


def two_way(count, a, b):
    return text(["a,b,value\n", *(f"a{at % a},b{at // a % b},{rng.gauss(9, 1):.4f}\n" for at in range(count))])


def as_json(count):
    return json.dumps(
        {"groups": [{"values": [round(rng.gauss(9, 1), 6) for _ in range(count // 5)]} for _ in range(5)]}
    )


API = "/api/v1/one-way"
CASES = {
    "1,000,000 observations, CSV": ("/", lambda: text(observations_csv(10**6))),
    "1,000,000 observations, XLSX": ("/", lambda: workbook(10**6)),
    "1,000,000 observations, JSON": (API, lambda: as_json(10**6)),
    "1,000,000 observations, spaces": (
        "/",
        lambda: text(observations_csv(10**6)).replace(b" ", b"").replace(b",", b" "),
    ),
    "1,000,000 observations in 100 groups": ("/", lambda: text(observations_csv(10**6, 100))),
    "1,000,000 observations in 1,000 cells": ("/two-way", lambda: two_way(10**6, 25, 40)),
    "4,900 observations in 100 groups": ("/", lambda: text(observations_csv(4900, 100))),
    "100 summaries with all pairs": ("/", lambda: summaries(100)),
    "1,000 summaries": ("/", lambda: summaries(1000)),
    "refused: 1,000,001 observations": ("/", lambda: text(observations_csv(10**6 + 1))),
    "refused: 20 MB of tiny cells": ("/", lambda: b"1,2,3,4,5\n" * (NEARLY_20_MB // 10)),
    "refused: 20 MB of prose": ("/", lambda: b"There are 2 words or 3 in a line.\n" * (NEARLY_20_MB // 34)),
    "refused: 20 MB of JSON lists": (API, lambda: b"[" + b"[]," * (NEARLY_20_MB // 3) + b"1]"),
    "refused: 21 MB": ("/", lambda: bytes(21 << 20)),
}

for name, (path, make) in CASES.items():
    if not all(word in name for word in sys.argv[1:]):
        continue
    content = make()
    with serving(memory_cap=1500 << 20) as server, ThreadPoolExecutor(1) as pool:
        student = partial(server.fetch, result_link())
        alone, waits, start = min(seconds(student) for _ in range(5)), [], perf_counter()
        work = pool.submit(server.fetch if path == API else server.upload, path, content)
        while not work.done():
            waits.append(seconds(student))
            sleep(0.1)
        status, page = work.result()
        answered = 'class="verdict"' in page or '"anova"' in page
        assert status < 500, status
        assert answered != name.startswith("refused"), page[:3000]
        print(
            f"{name}: {perf_counter() - start:.1f} s, peak {server.megabytes('VmHWM'):.0f} MB; "
            f"the student waited at most {max(waits, default=alone):.2f} s ({alone:.3f} s alone)",
            flush=True,
        )
