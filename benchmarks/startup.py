"""How long commands take from the shell, beside starting Python and importing NumPy."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import report, seconds


def command(*arguments: str, repeats: int = 5, cache: Path | None = None) -> float:
    """The seconds that Python takes with these arguments, in an empty folder."""
    environment = os.environ | ({"NUMBA_CACHE_DIR": str(cache)} if cache else {})

    def run() -> None:
        with tempfile.TemporaryDirectory() as folder:
            words = [sys.executable, *arguments]
            subprocess.run(words, cwd=folder, env=environment, check=True, capture_output=True)

    return seconds(run, repeats, warm=cache is None)


def first_run(example: str) -> float:
    """The seconds of `run` when nothing has been compiled."""
    with tempfile.TemporaryDirectory() as cache:
        return command("-m", "retailsim", "run", example, repeats=1, cache=Path(cache))


def main() -> None:
    """Print the table."""
    baseline = command("-c", "import numpy")
    rows = [
        ("--help", command("-m", "retailsim", "--help"), 0.3),
        ("solve product-line", command("-m", "retailsim", "solve", "product-line"), 1.5),
        ("run product-line", command("-m", "retailsim", "run", "product-line", repeats=2), 5),
        ("the same, the first time", first_run("product-line"), 30),
        ("run market", command("-m", "retailsim", "run", "market", repeats=1), ""),
        ("the same, the first time", first_run("market"), 60),
    ]
    report(
        f"Start-up, where importing NumPy takes {baseline:.2f} s",
        ["retailsim ...", "seconds", "target", "times the import"],
        [(name, took, target, took / baseline) for name, took, target in rows],
    )


if __name__ == "__main__":
    main()
