"""What a command of the program costs. The program is the script's first argument."""

import subprocess
import sys
import time
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    peak_bytes: float
    log: str


def measure(arguments: str) -> Cost:
    # A child starts with its parent's peak, so a small process stands between.
    wrapper = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    began = time.perf_counter()
    ran = subprocess.run(
        [sys.executable, "-Sc", wrapper, sys.argv[1], *arguments.split(), "--overwrite"],
        capture_output=True,
        text=True,
    )
    if ran.returncode != 0:
        sys.exit(ran.stderr)
    return Cost(time.perf_counter() - began, 1024.0 * int(ran.stdout.split()[-1]), ran.stderr)


def show(what: str, ratio: float) -> None:
    print(f"{what:<64}{ratio:8.2f}", flush=True)
