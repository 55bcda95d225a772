"""Run every benchmark, or those that are named, each in a process of its own."""

import subprocess
import sys
from pathlib import Path


def main() -> int:
    """Return 1 if any of them failed."""
    files = sorted(Path(__file__).parent.glob("*.py"))
    known = {file.stem: file for file in files if file.stem not in ("all", "timing")}
    names = sys.argv[1:] or list(known)
    if unknown := [name for name in names if name not in known]:
        sys.exit(f"There is no benchmark {unknown[0]!r}. Use any of: {', '.join(known)}")
    statuses = [subprocess.call([sys.executable, known[name]]) for name in names]
    return int(any(statuses))


if __name__ == "__main__":
    sys.exit(main())
