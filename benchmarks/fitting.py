"""Reading tables and fitting them, beside the time that pandas takes only to parse the file.

Usage: python benchmarks/fitting.py [YOGURT.csv]

The optional file holds the `Yogurt` data of the R package Ecdat, with the columns occasion,
product, chosen, price and featured.
"""

import sys
import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from timing import report, seconds

import retailsim as rs

PUBLISHED = {"log-likelihood": -2656.8879, "price": -0.366584, "featured": 0.491434}
"""As the R package logitr reports them."""


def purchases(rows: int, products: int = 5) -> pd.DataFrame:
    """Synthetic purchases, with a price slope of -1."""
    rng, shape = np.random.default_rng(0), (rows // products, products)
    price, featured = rng.uniform(2, 4, shape).round(2), rng.random(shape) < 0.2
    utility = np.c_[2 - price + 0.5 * featured, np.zeros(shape[0])]
    best = (utility + rng.gumbel(size=utility.shape)).argmax(axis=1)
    occasion, product = np.indices(shape)
    columns = {
        "occasion": occasion,
        "product": np.char.add("Product ", product.astype(str)),
        "chosen": (best[:, None] == product).astype(int),
        "price": price,
        "featured": featured.astype(int),
    }
    return pd.DataFrame({name: column.ravel() for name, column in columns.items()})


def products(rows: int) -> pd.DataFrame:
    """A synthetic table of products."""
    cost = np.random.default_rng(0).uniform(1, 100, rows).round(2)
    return pd.DataFrame({"name": range(rows), "cost": cost, "mean_valuation": cost.round() + 2})


def load(file: Path) -> object:
    """Load a scenario whose products are in a file."""
    return rs.load({"kind": "product-line", "customers": {"arrivals": 1}, "products": file})


def peak_megabytes(work: Callable[[], object]) -> float:
    """The most memory that the work holds at once."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def measure(table: pd.DataFrame, read: Callable[[Path], object]) -> tuple[float, float, float]:
    """Seconds, their ratio to those of pandas, and megabytes, with the table in a CSV file."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "table.csv")
        table.to_csv(file, index=False)
        work = partial(read, file)
        memory, ours = peak_megabytes(work), seconds(work, repeats=1, warm=False)
        return ours, ours / seconds(partial(pd.read_csv, file)), memory


def main() -> None:
    """Print the figures."""
    rs.fit(purchases(1000)), rs.load("product-line")  # so that no row pays for the imports
    rows = [
        ("fit", "100,000", *measure(purchases(100_000), rs.fit), ""),
        ("fit", "1,000,000", *measure(purchases(1_000_000), rs.fit), "about 10 s"),
        ("load", "10,000", *measure(products(10_000), load), ""),
        ("load", "100,000", *measure(products(100_000), load), "ten times the row above"),
    ]
    report("Tables", ["verb", "rows", "seconds", "× pandas.read_csv", "peak MB", "target"], rows)
    for file in sys.argv[1:]:
        result = rs.fit(file)
        found = {name: each["value"] for name, each in result.coefficients.items()}
        found["log-likelihood"] = result.log_likelihood
        figures = [(name, f"{found[name]:.6f}", str(value)) for name, value in PUBLISHED.items()]
        timing = ("seconds", seconds(partial(rs.fit, file)), "target: about 1")
        report("Yogurt", ["figure", "fitted", "published"], [*figures, timing])


if __name__ == "__main__":
    main()
