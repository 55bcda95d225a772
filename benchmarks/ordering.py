"""The default ordering of `market` against known optima, and the time that planning takes.

Usage: python ordering.py [FOLDER] [--quick]

FOLDER holds `lost_sales.csv` and `perishable_dcl.csv`, whose columns docs/ordering.md describes.
Without it, only the timings are run. `--quick` takes every fourth case, and no chain.
"""

import csv
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from timing import report

import retailsim as rs

PERIODS = 2_000
REPLICATIONS = 200, 2_000  # the second, where costs come from rare events
Keys = dict[str, Any]


def shelf(lead_time: str, holding_cost: float, segments: list[Keys], **product: float) -> Keys:
    """One product that is sold at cost, so that the loss is the testbed's cost."""
    at_cost = {"cost": 1, "price": 1, "salvage": 1, "mean_valuation": 1000, "supplier": "V"}
    return {
        "kind": "market",
        "periods": PERIODS,
        "products": [{"name": "A", **at_cost, **product}],
        "sellers": [{"name": "Shop", "pricing": "fixed", "holding_cost": holding_cost}],
        "segments": [{"choice": "reservation", **each} for each in segments if each["arrivals"]],
        "suppliers": [{"name": "V", "lead_time": int(lead_time)}],
    }


def lost_sales(folder: Path) -> Iterator[tuple[str, Keys, float, float]]:
    """Zipkin's solved cases: a label, the market, and the optimal and best base-stock costs."""
    for row in _rows(folder / "lost_sales.csv"):
        if row["optimal"]:
            segment = {"name": "all", "arrivals": 5, "arrivals_cv": int(row["demand"] != "poisson")}
            market = shelf(row["lead_time"], 1, [segment], shortage_cost=float(row["penalty"]))
            label = f"{row['demand']}, penalty {row['penalty']}, lead time {row['lead_time']}"
            yield label, market, float(row["optimal"]), float(row["base_cost"])


def shelf_life(folder: Path) -> Iterator[tuple[str, Keys, float, float]]:
    """The same for Poisson perishables. Without an optimum, the best published cost stands in."""
    for row in _rows(folder / "perishable_dcl.csv"):
        if float(row["sd_over_sqrt_mean"]) == 1:
            shares = {"oldest": float(row["fifo_share"]), "freshest": 1 - float(row["fifo_share"])}
            segments = [{"name": k, "takes": k, "arrivals": 4 * v} for k, v in shares.items()]
            life, lead_time = int(row["shelf_life"]), row["lead_time"]
            market = shelf(
                lead_time, 0, segments, shortage_cost=100, waste_cost=99, shelf_life=life
            )
            label = f"life {life}, lead time {lead_time}, oldest first {shares['oldest']:.0%}"
            best = float(row["implied_optimum"] or row["published_dcl_cost"])
            yield label, market, best, float(row["published_base_cost"])


def gaps(title: str, cases: list[tuple[str, Keys, float, float]]) -> None:
    """Simulate each case under `optimal`, and report how far it is above the optimum."""
    rows = []
    for label, market, best, base_stock in cases:
        for replications in REPLICATIONS:
            run = rs.simulate(market, replications=replications, seed=1, workers=1)
            cost, se = (abs(run.metrics["profit"][each]) / PERIODS for each in ("mean", "se"))
            if se < 0.007 * best:
                break
        rows.append(
            (label, 100 * (cost / best - 1), 100 * se / best, 100 * (base_stock / best - 1))
        )
    table = np.array([row[1:] for row in rows])
    rows += [("mean", *table.mean(axis=0).tolist()), ("worst", *table.max(axis=0).tolist())]
    report(title, ["case", "optimal, % above", "its se", "best base stock, % above"], rows)


def chain(stores: int, products: int) -> Keys:
    """Synthetic stores at list prices, each with its own 10,000 customers a week for a year."""
    rng, names = np.random.default_rng(0), [f"store {k}" for k in range(stores)]
    return {
        "kind": "market",
        "periods": 52,
        "products": [
            {
                "name": f"product {k}",
                "cost": (cost := rng.uniform(1, 10)),
                "price": (price := cost * rng.uniform(1.2, 1.8)),
                "mean_valuation": price + rng.normal(-6, 1),
                "supplier": f"supplier {k % 10}",
                "case_size": (1, 6, 12)[k % 3],
                "shelf_life": 3 if k % 10 == 0 else None,
            }
            for k in range(products)
        ],
        "sellers": [{"name": name, "pricing": "fixed", "holding_cost": 0.03} for name in names],
        "segments": [{"name": name, "arrivals": rng.uniform(8e3, 12e3)} for name in names],
        "visits": [{"segment": name, "seller": name} for name in names],
        "suppliers": [
            {"name": f"supplier {k}", "lead_time": 1 + k % 3, "fixed_cost": 40 * (k % 2)}
            for k in range(10)
        ],
    }


def timings(sizes: list[tuple[int, int]]) -> None:
    """CPU seconds to plan, and what the rules add to a simulated year beside plain levels."""
    rs.simulate(chain(1, 20), replications=2)
    rows = [(f"plan {s} × {p:,}", _seconds(rs.solve, rs.load(chain(s, p)))) for s, p in sizes]
    store = rs.load(chain(1, 1_000))
    plan = rs.solve(store).plan
    runs = [
        _seconds(rs.simulate, store, each, replications=20, workers=1)
        for each in (plan, {"stock": plan["stock"]})
    ]
    rows.append(("simulate 1 × 1,000, as a multiple of base stock", runs[0] / runs[1]))
    report("Planning orders: stores × products", ["measure", "CPU seconds"], rows)


def _seconds(verb: Any, *arguments: Any, **options: Any) -> float:
    start = time.process_time()
    verb(*arguments, **options)
    return time.process_time() - start


def _rows(file: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(file.read_text(encoding="utf-8").splitlines()))


def main(*arguments: str) -> None:
    """Run the testbeds in a folder, if one is named, and the timings."""
    every = 4 if "--quick" in arguments else 1
    for folder in (Path(each) for each in arguments if each != "--quick"):
        gaps("Lost sales", list(lost_sales(folder))[::every])
        gaps("Shelf life", list(shelf_life(folder))[::every])
    timings([(1, 1_000)] + [(200, 1_000)] * (every == 1))


if __name__ == "__main__":
    main(*sys.argv[1:])
