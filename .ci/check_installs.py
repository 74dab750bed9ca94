"""Installs the committed project outside the checkout, in each way the README names, and fetches its pages."""

import json
import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def fetch(port, path):
    with OPENER.open(f"http://127.0.0.1:{port}{path}", timeout=30) as response:
        return response.read().decode()


def wait_for(port):
    for _ in range(200):
        try:
            return fetch(port, "/healthz")
        except OSError:
            time.sleep(0.2)
    raise SystemExit(f"nothing answers on port {port}")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(command, port, **options):
    server = subprocess.Popen(command, **options)
    try:
        wait_for(port)
        page = fetch(port, "/?v=1&n1=63&mean1=55.1&sd1=10.93&n2=17&mean2=47.59&sd2=7.08&n3=15&mean3=49.4&sd3=10.2")
        assert "F(2, 92) = 4.61" in page
        assert "ANOVA à un facteur" in fetch(port, "/?lang=fr")
        parts = re.findall(r'(?:stylesheet" href|src)="(/[^"]+)"', page)
        assert any(".css" in part for part in parts)
        assert all(fetch(port, part.replace("&amp;", "&")) for part in parts)
        yield
    finally:
        server.terminate()
        server.wait(30)


def new_environment(folder):
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    return {**os.environ, "PATH": f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"}


def check_pip(scratch, source):
    options = {"env": new_environment(scratch / "pip"), "cwd": scratch}
    subprocess.run(["pip", "wheel", "--quiet", "--no-deps", source], check=True, **options)
    for requirement in (next(scratch.glob("*.whl")), f"git+{source.as_uri()}"):
        subprocess.run(["pip", "install", "--quiet", requirement], check=True, **options)
        assert not list(scratch.glob("pip/lib/*/site-packages/app"))
        port = free_port()
        with serving(["summary-anova", "serve", "--port", str(port)], port, **options):
            print(f"serves when installed from {Path(requirement).suffix or 'a git URL'}")
        subprocess.run(["pip", "uninstall", "--quiet", "--yes", "summary-anova"], check=True, **options)


def check_dockerfile(scratch, source):
    """Replays the Dockerfile's steps in a virtual environment. It builds no image."""
    image, port = scratch / "image", free_port()
    image.mkdir()
    options = {"env": new_environment(scratch / "image-python"), "cwd": image}
    steps = {}
    for line in (source / "Dockerfile").read_text().replace("\\\n", " ").splitlines():
        step, _, rest = line.partition(" ")
        steps[step] = rest
        if step == "ENV":
            options["env"].update(pair.split("=") for pair in rest.split())
        elif step == "RUN":
            subprocess.run([*shlex.split(rest), "--quiet"], check=True, **options)
        elif step == "COPY":
            *names, target = rest.split()
            (image / target).mkdir(exist_ok=True)
            for name in names:
                if (source / name).is_dir():
                    shutil.copytree(source / name, image / target, dirs_exist_ok=True)
                else:
                    shutil.copy(source / name, image / target)
    subprocess.run(["pip", "check"], check=True, **options)
    with serving([*json.loads(steps["CMD"]), "--bind", f"127.0.0.1:{port}"], port, **options):
        health = steps["HEALTHCHECK"].partition("CMD")[2].replace("8000", str(port))
        subprocess.run(json.loads(health), check=True, **options)
        print("the Dockerfile's install, start and health commands work")


if sys.argv[1:2] == ["--wait-for"]:
    wait_for(sys.argv[2])
else:
    with tempfile.TemporaryDirectory() as name:
        clone = Path(name, "source")
        subprocess.run(["git", "clone", "--quiet", CHECKOUT, clone], check=True)
        check_dockerfile(Path(name), clone)
        check_pip(Path(name), clone)
