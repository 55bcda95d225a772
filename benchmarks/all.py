"""Run every benchmark, or those that are named, each in a process of its own."""

import argparse
import subprocess
import sys
from pathlib import Path

PUBLIC_DATA = {
    "assortment": "assortment",
    "backtest": "vn2",
    "juice": "juice",
    "latent_classes": "purchases",
    "ordering": "inventory",
}
"""The subfolder of `--data` that each of these takes. docs/benchmarks.md says where it is from."""


def main() -> int:
    """Return 1 if any of them failed."""
    files = sorted(Path(__file__).parent.glob("*.py"))
    known = {file.stem: file for file in files if file.stem not in ("all", "timing")}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of: {', '.join(known)}")
    parser.add_argument("--data", type=Path, help="a folder with a subfolder for each data set")
    parser.add_argument("--release", help="the Python of an environment with release 0.1.0")
    options = parser.parse_args()
    if unknown := [name for name in options.names if name not in known]:
        parser.error(f"There is no benchmark {unknown[0]!r}. Use any of: {', '.join(known)}")
    inputs = {name: options.data / each for name, each in PUBLIC_DATA.items() if options.data}
    inputs["against_release"] = options.release
    statuses = [
        subprocess.call([sys.executable, known[name], *filter(None, [inputs.get(name)])])
        for name in options.names or known
    ]
    return int(any(statuses))


if __name__ == "__main__":
    sys.exit(main())
