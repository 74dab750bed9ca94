"""Whole PDFs through a running server, beside pdftotext. Usage: article.py URL FILE.pdf ..."""

import statistics
import subprocess
import sys
import urllib.request
from functools import partial
from pathlib import Path

from timing import best_of

address, *files = sys.argv[1:]
opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def ours(content):
    request = urllib.request.Request(f"{address}/api/v1/article", content, {"Content-Type": "application/pdf"})
    opener.open(request).read()


def peer(file):
    subprocess.run(["pdftotext", file, "-"], capture_output=True, check=True)


times = [(best_of(2, partial(ours, Path(it).read_bytes())), best_of(2, partial(peer, it))) for it in files]
ratios = sorted(own / other for own, other in times)
print(f"{len(files)} PDFs, median {statistics.median(it for it, _ in times):.2f} s")
print(
    f"Times pdftotext: median {statistics.median(ratios):.1f}, at most {ratios[-1]:.1f}; "
    f"{sum(it > 10 for it in ratios)} over 10"
)
