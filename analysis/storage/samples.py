"""How many replications a results folder holds."""

import csv
import mmap
from pathlib import Path


def replications_in(path: Path) -> int:
    """How many the last case of a `replications.csv` has; 0 if it is missing or unreadable."""
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            columns = len(next(csv.reader(file), []))
            with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
                last_row = data[data.rfind(b"\n", 0, len(data) - 1) :]
        return int(last_row.split(b",")[1 - columns])  # from the end, as a case may hold commas
    except (OSError, IndexError, ValueError, csv.Error):
        return 0
