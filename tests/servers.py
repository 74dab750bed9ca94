"""Real servers on the loopback address, for the tests of hosting."""

import http.client
import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

DEPLOY = Path(__file__).parents[1] / "deploy"


def program(*names, advice):
    """The path of a program that some tests need. They are skipped without it, unless all tests are required."""
    found = next(
        filter(None, (shutil.which(name, path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin") for name in names)), None
    )
    if not found:
        (pytest.fail if os.environ.get("REQUIRE_ALL_TESTS") else pytest.skip)(advice)
    return found


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def fetch(port, path, body=None, headers=None):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        connection.request("GET" if body is None else "POST", path, body, headers or {})
        response = connection.getresponse()
        return response.status, response.headers, response.read().decode(errors="replace")
    finally:
        connection.close()


def site_command(server, port):
    if server == "waitress":
        return [sys.executable, "-m", "summary_anova", "serve", "--port", str(port)]
    options = ["--config", str(DEPLOY / "gunicorn.conf.py"), "--bind", f"127.0.0.1:{port}"]
    return [sys.executable, "-m", "gunicorn", *options, "summary_anova.web:create_app()"]


@contextmanager
def running(command, port, log, **environment):
    with log.open("w") as output:
        process = subprocess.Popen(command, stdout=output, stderr=output, env={**os.environ, **environment})
    try:
        for _ in range(300):
            try:
                fetch(port, "/healthz")
                break
            except OSError:
                assert process.poll() is None, log.read_text()
                time.sleep(0.1)
        yield process
    finally:
        process.terminate()
        process.wait(40)
