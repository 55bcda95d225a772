"""`read_sales` on synthetic weekly sales, beside the time that pandas takes only to parse them.

Usage: python benchmarks/reading_sales.py [--quick]
"""

import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from pyarrow import Table, csv
from timing import report

import retailsim as rs

WEEKS, PRODUCTS = 157, 500


def tables(series: int) -> dict[str, pd.DataFrame]:
    """The same sales with a column for each week, and with a row and a price for each."""
    rng, each = np.random.default_rng(0), np.arange(series)
    weeks = pd.date_range("2021-04-12", periods=WEEKS, freq="7D").astype(str)
    names = {"Store": each // PRODUCTS, "SKU": [f"SKU-{k % PRODUCTS}" for k in each]}
    units = pd.DataFrame(rng.poisson(3, (series, WEEKS)), columns=weeks)
    wide = pd.concat([pd.DataFrame(names), units], axis=1)
    long = wide.melt(list(names), var_name="Date", value_name="Qty")
    return {"wide": wide, "long": long.assign(Price=rng.uniform(1, 9, len(long)).round(2))}


def cpu_seconds(work: Callable[[], object]) -> float:
    """The processor time of one run, on all threads."""
    start = time.process_time()
    work()
    return time.process_time() - start


def main() -> None:
    """Time each layout as a frame and as a file, at two sizes."""
    rows = []
    rs.read_sales(tables(10)["long"])
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "sales.csv")
        for series in (500, 5_000) if "--quick" in sys.argv else (5_000, 50_000):
            for layout, frame in tables(series).items():
                csv.write_csv(Table.from_pandas(frame), file)
                as_frame, as_file = (cpu_seconds(partial(rs.read_sales, x)) for x in (frame, file))
                ratio = as_file / cpu_seconds(partial(pd.read_csv, file))
                rows.append((f"{series * WEEKS:,}", layout, as_frame, as_file, ratio))
    columns = ["rows", "layout", "frame (CPU s)", "file (CPU s)", "file, over pandas"]
    report("Reading sales", columns, rows)


if __name__ == "__main__":
    main()
