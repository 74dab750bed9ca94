"""The server's memory over many PNG and PDF downloads from several clients, beside that after the first."""

from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode

from server import serving


def address(run, names):
    rows = {
        f"{key}{row}": value
        for row in range(1, 11)
        for key, value in (("name", f"{names} {row}"), ("n", 9), ("mean", run + row), ("sd", 2))
    }
    return f"/files/one-way/{'differences' if run % 2 else 'means'}.{'png' if run % 5 else 'pdf'}?{urlencode(rows)}"


for names in ("Group", "对照组"):
    with serving() as server, ThreadPoolExecutor(8) as clients:
        server.fetch(address(1, names))
        first = server.megabytes()
        answers = list(clients.map(server.fetch, [address(run, names) for run in range(120)]))
        assert {status for status, _ in answers} == {200}
        peak = server.megabytes("VmHWM")
        print(f"{names}: {first:.0f} MB after one; over 120 more, {peak:.0f} MB at most, {peak / first:.2f} times that")
