"""The `market` example beside release 0.1.0: its simulation, and its compiling.

Give the Python of an environment that has that release. Both play its copy of the example.
"""

import os
import subprocess
import sys
import tempfile

from timing import report

COPY = "import sys, retailsim as rs; rs.new('market', sys.argv[1])"
SIMULATE = """
import sys, time, retailsim as rs
scenario = rs.load(sys.argv[1])
rs.simulate(scenario, replications=2, workers=1)
start = time.process_time()
rs.simulate(scenario, replications=200, workers=1)
print(time.process_time() - start)
"""
COMPILE = """
import gc, sys, retailsim as rs
from numba.core.event import install_timer
gc.disable()
with install_timer("numba:compile", print):
    rs.run(sys.argv[1], replications=2, workers=1)
"""


def run(python: str, program: str, folder: str, **environment: str) -> str:
    """What a program prints."""
    words, environment = [python, "-c", program, folder], os.environ | environment
    return subprocess.run(words, env=environment, check=True, capture_output=True, text=True).stdout


def main(release: str) -> None:
    """Print the ratios."""
    pythons = release, sys.executable
    with tempfile.TemporaryDirectory() as folder:
        run(release, COPY, folder)
        turns = [[float(run(each, SIMULATE, folder)) for each in pythons] for _ in range(2)]
        then, now = map(min, zip(*turns, strict=True))
        cold = [
            float(run(each, COMPILE, folder, NUMBA_CACHE_DIR=f"{folder}/cache{k}"))
            for k, each in enumerate(pythons)
        ]
    report(
        "Seconds for the market example, on one core",
        ["work", "release 0.1.0", "now", "times as fast", "target"],
        [
            ("200 replications", then, now, then / now, 2.5),
            ("compiling", *cold, cold[0] / cold[1], 2),
        ],
    )


if __name__ == "__main__":
    if len(sys.argv) > 1:
        main(sys.argv[1])
    else:
        print(__doc__)
