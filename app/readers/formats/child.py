"""Libraries in C abort the whole process on some files, so they run in a child, under a cap on time and memory."""

import os
import sys

from ...language import spoken


def run_child(module: str, arguments: list[str], data: bytes, seconds: float) -> bytes | None:
    """What the child wrote, or None if it failed. Its last argument is the language. Raises `TimeoutError`."""
    # The child imports this module too, and starts faster without it.
    import subprocess

    command = [sys.executable, "-P", "-m", module, *arguments, spoken()]
    # Each thread of NumPy's would reserve memory that counts against the child's cap.
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    try:
        child = subprocess.run(command, input=data, capture_output=True, timeout=seconds, check=False, env=environment)
    except subprocess.TimeoutExpired:
        raise TimeoutError from None
    return None if child.returncode else child.stdout


def cap_memory(most: int) -> None:
    if sys.platform == "linux":
        import resource

        caps = [it for it in resource.getrlimit(resource.RLIMIT_AS) if it != resource.RLIM_INFINITY]
        cap = min([most, *caps])
        resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
        # A core dump would hold the user's data.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
