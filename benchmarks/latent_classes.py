"""Latent classes on the yogurt panel, against the best log-likelihoods of a separate search.

    python benchmarks/latent_classes.py [FOLDER]

FOLDER holds yogurt-households.csv, as docs/benchmarks.md describes. Without it nothing is run.
"""

import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
from timing import report

import retailsim as rs

REFERENCE = {2: -1915.863, 3: -1482.683, 4: -1389.351}
ORDERS = 5


def main(folder: str) -> None:
    """The starts follow the order of the households, so several orders are tried."""
    data, rows = pd.read_csv(Path(folder, "yogurt-households.csv")), []
    for classes, best in REFERENCE.items():
        heights, seconds = [], []
        for seed in range(ORDERS):
            table = data.sample(frac=1, random_state=seed) if seed else data
            start = time.process_time()
            heights.append(rs.fit(table, classes=classes).log_likelihood)
            seconds.append(time.process_time() - start)
        reached = f"{(np.array(heights) > best - 0.001).sum()} of {ORDERS}"
        rows.append((classes, f"{best:.3f}", f"{heights[0]:.3f}", reached, max(seconds)))
    columns = ["classes", "reference", "fitted", "orders that reach it", "most seconds"]
    report("Latent classes", columns, rows)


if __name__ == "__main__" and sys.argv[1:]:
    main(sys.argv[1])
