"""The whole `check` command on a city, against abcvoting importing and reading the same file.

Exits 1 unless it takes under a fifth of the time, and under 500 MB.
"""

import os
import subprocess
import sys
import time

from benchmarks.measuring import CITY

READ = "import sys; from abcvoting import fileio; fileio.read_pabulib_file(sys.argv[1])"


def run(*arguments: str) -> tuple[float, float]:
    """Seconds on the clock, and peak memory in MB (as Linux counts it)."""
    start = time.perf_counter()
    quiet = subprocess.DEVNULL
    child = subprocess.Popen([sys.executable, *arguments], stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{arguments} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def main() -> int:
    ours, memory = min(run("-m", "fairseats", "check", str(CITY)) for _ in range(3))
    theirs, their_memory = min(run("-c", READ, str(CITY)) for _ in range(3))
    print(f"fairseats check: {ours:.2f} s, {memory:.0f} MB")
    print(f"abcvoting's import and read: {theirs:.2f} s, {their_memory:.0f} MB")
    print(f"ratio: {ours / theirs:.2f}")
    return int(ours > theirs / 5 or memory > 500)


if __name__ == "__main__":
    sys.exit(main())
