"""A server of the site on the loopback address, and what the benchmarks need to drive and watch it. Linux only."""

import http.client
import os
import resource
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

CONFIG = Path(__file__).parents[1] / "deploy" / "gunicorn.conf.py"


class Server:
    def __init__(self, process, port):
        self.process, self.port = process, port

    def fetch(self, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=180)
        try:
            connection.request("GET" if body is None else "POST", path, body, headers or {})
            response = connection.getresponse()
            return response.status, response.read().decode(errors="replace")
        finally:
            connection.close()

    def upload(self, path, content):
        head = b'--edge\r\nContent-Disposition: form-data; name="file"; filename="data"\r\n\r\n'
        return self.fetch(
            path, head + content + b"\r\n--edge--\r\n", {"Content-Type": "multipart/form-data; boundary=edge"}
        )

    def megabytes(self, kind="VmRSS"):
        """Resident memory, or with VmHWM its peak, of the server and its workers."""
        pid = self.process.pid
        pids = [pid, *Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]
        lines = (line for it in pids for line in Path(f"/proc/{it}/status").read_text().splitlines())
        return sum(int(line.split()[1]) for line in lines if line.startswith(kind)) / 1024


@contextmanager
def serving(workers=None, memory_cap=None):
    """waitress, or gunicorn with this many workers. The cap, in bytes, is on the memory that the process can write."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = ["summary_anova", "serve", "--port", port]
    if workers:
        command = ["gunicorn", "-c", CONFIG, "-b", f"127.0.0.1:{port}", "-w", workers, "summary_anova.web:create_app()"]
    process = subprocess.Popen(
        [sys.executable, "-m", *map(str, command)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=memory_cap and (lambda: resource.setrlimit(resource.RLIMIT_DATA, (memory_cap, memory_cap))),
    )
    server = Server(process, port)
    try:
        for _ in range(100):
            try:
                server.fetch("/healthz")
                break
            except OSError:
                time.sleep(0.2)
        yield server
    finally:
        process.terminate()
        process.wait(40)
