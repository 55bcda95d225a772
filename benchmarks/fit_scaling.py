"""How the CPU time and the memory of a fit grow with products, stores and periods."""

import time
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from timing import report

import retailsim as rs

SIZES = ((1, 300, 52), (1, 3000, 52), (10, 300, 52), (1, 300, 520), (100, 100, 104))


def sales(stores: int, products: int, weeks: int) -> pd.DataFrame:
    """Synthetic sales, with an elasticity of -2.5."""
    rng, shape = np.random.default_rng(0), (stores, products, weeks)
    price = 2 * rng.choice([1, 1, 0.9, 0.7], shape[1:]) * np.ones(shape)
    rate = 50 * rng.lognormal(0, 0.7, (stores, products, 1)) * price**-2.5
    columns = dict(zip(("store", "product", "week"), np.indices(shape), strict=True))
    columns |= {"price": price, "units": rng.poisson(rate * rng.lognormal(0, 0.2, shape))}
    return pd.DataFrame({name: each.ravel() for name, each in columns.items()}).assign(cost=1.0)


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    """What the work returns, and its CPU seconds."""
    start = time.process_time()
    return work(), time.process_time() - start


def measure(data: pd.DataFrame, **options: Any) -> tuple[float, ...]:
    """The seconds to fit, to make the scenario and to apply a world, and the fit's peak MB."""
    fitted, fitting = timed(lambda: rs.fit(data, **options))
    (scenario, making), world = timed(fitted.to_scenario), fitted.worlds(1)[0]
    tracemalloc.start()
    rs.fit(data, **options)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return fitting, making, timed(lambda: rs.load(scenario, world))[1], peak / 1e6


def main() -> None:
    """Print the figures."""
    kinds = {"market": ({}, SIZES), "product-line": ({"market_share": 0.2}, SIZES[:2])}
    rows = []
    for kind, (options, sizes) in kinds.items():
        measure(sales(1, 5, 20), kind=kind, **options)  # so that no row pays for the imports
        rows += [
            (kind, " × ".join(map(str, size)), *measure(sales(*size), kind=kind, **options))
            for size in sizes
        ]
    columns = ["kind", "stores × products × weeks", "fit", "to_scenario", "a world", "peak MB"]
    report("Fitting, in seconds", columns, rows)


if __name__ == "__main__":
    main()
