"""Ranges for mixed logit customers: published hard instances, and general ones with a shelf.

    python benchmarks/assortment.py [FOLDER] [--every N]

FOLDER holds mmnl.json, as docs/benchmarks.md describes. Without it only the general instances run.
The plain MILP is tried on every Nth published instance.
"""

import argparse
import json
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyomo.environ as pyo
from timing import report

import retailsim as rs
from retailsim.models.mip import Deadline, Solver

MILP_SECONDS = 2
GENERAL_SECONDS = 10


class Instance(NamedTuple):
    """A range earns Σ arrivals × Σ margin × weight / (1 + Σ weight). Weights are by segment."""

    margin: np.ndarray
    weight: np.ndarray
    arrivals: np.ndarray
    space: np.ndarray
    shelf_space: float

    def profit(self, listed: np.ndarray) -> float:
        """That of a range."""
        weight = self.weight[:, listed]
        return float(self.arrivals @ (weight @ self.margin[listed] / (1 + weight.sum(axis=1))))


def planned(instance: Instance, **planning: float) -> tuple[float, float, float]:
    """The profit and the gap of `solve`, and its CPU seconds, loading included."""
    margin, weight, arrivals, space, shelf_space = instance
    is_limited = shelf_space < space.sum()
    keys = {
        "kind": "market",
        "products": [
            {"name": j, "cost": 0, "price": m, "space": space[j]} for j, m in enumerate(margin)
        ],
        "sellers": [
            {
                "name": "shop",
                "ordering": "on-demand",
                "shelf_space": shelf_space if is_limited else None,
            }
        ],
        "segments": [{"name": k, "arrivals": each} for k, each in enumerate(arrivals)],
        "values": [
            {"segment": k, "product": j, "value": value}
            for (k, j), value in np.ndenumerate(margin + np.log(weight))
        ],
        "planning": planning,
    }
    start = time.process_time()
    result = rs.solve(keys).to_dict()
    listed = np.array([int(name) for name in result["plan"]["price"]["shop"]])
    return instance.profit(listed), result["gap"], time.process_time() - start


def dearest(instance: Instance) -> float:
    """The best of the ranges that have the products of highest margin."""
    order = np.argsort(-instance.margin, kind="stable")
    fitting = int((np.cumsum(instance.space[order]) <= instance.shelf_space).sum())
    return max(instance.profit(order[:size]) for size in range(1, fitting + 1))


def plain_milp(instance: Instance, seconds: float) -> tuple[float, float]:
    """The profit and the bound of the usual linearization: y = 1 / (1 + Σ weight x), z = x y."""
    margin, weight, arrivals, space, shelf_space = instance
    segments, products = map(range, weight.shape)
    model = pyo.ConcreteModel()
    model.x = x = pyo.Var(products, domain=pyo.Binary)
    model.y = y = pyo.Var(segments, bounds=(0, 1))
    model.z = z = pyo.Var(segments, products, bounds=(0, 1))
    model.rows = rows = pyo.ConstraintList()
    rows.add(sum(space[j] * x[j] for j in products) <= shelf_space)
    for k in segments:
        rows.add(y[k] + sum(weight[k, j] * z[k, j] for j in products) == 1)
        for j in products:
            rows.add(z[k, j] <= y[k])
            rows.add(z[k, j] <= x[j])
            rows.add(z[k, j] >= y[k] + x[j] - 1)
    gain = arrivals[:, None] * weight * margin
    model.profit = pyo.Objective(expr=sum(gain[key] * z[key] for key in z), sense=pyo.maximize)
    outcome = Solver(model).solve(Deadline(seconds), gap=1e-6)
    listed = np.array([j for j in products if (x[j].value or 0) > 0.5], dtype=int)
    return instance.profit(listed), outcome.bound


def published(folder: Path, every: int) -> None:
    """Each instance without a limit, and those that come with a limit on the count."""
    data, rows = json.loads((folder / "mmnl.json").read_text(encoding="utf-8")), []
    for label, cases in ("no limit", data["unconstrained"]), ("at most 5", data["cardinality"]):
        instances = []
        for case in cases:
            margin, outside = np.array(data["prices"][case["prices"]]), np.array(case["v0"])
            weight = np.repeat(case["weights"], len(margin) // 2, axis=1) / outside[:, None]
            limit = case.get("limit", len(margin))
            instances.append(
                Instance(margin, weight, np.array(case["omega"]), 1 + 0 * margin, limit)
            )
        best = np.array([case["optimum"] for case in cases])
        profit, gap, seconds = np.array([planned(each) for each in instances]).T
        milp, bound = np.array([plain_milp(each, MILP_SECONDS) for each in instances[::every]]).T
        rows += [
            (label, "solve", *_scores(profit, best), int((gap <= 2e-6).sum()), seconds.max()),
            (
                label,
                "dearest products",
                *_scores(np.array(list(map(dearest, instances))), best),
                0,
                "",
            ),
            (
                label,
                "plain MILP",
                *_scores(milp, best[::every]),
                int((bound <= milp * (1 + 2e-6)).sum()),
                MILP_SECONDS,
            ),
        ]
    columns = ["range", "method", "instances", "optima", "mean loss, %", "proved", "most seconds"]
    report("Published instances", columns, rows)


def _scores(profit: np.ndarray, best: np.ndarray) -> tuple[int, int, float]:
    loss = np.maximum(1 - profit / best, 0).round(9)
    return len(loss), int((loss < 1e-6).sum()), float(100 * loss.mean())


def general() -> None:
    """Synthetic: 200 products and 10 segments, whose tastes differ little or much."""
    rows = []
    for mean, sd, share in (
        (0, 2.5, 0.04),
        (0, 2.5, 0.15),
        (-3, 1, 0.15),
        (-3, 2, 0.04),
        (-5, 3, 0.15),
    ):
        instances = []
        for rng in map(np.random.default_rng, range(3)):
            space = rng.integers(1, 6, 200)
            weight = np.exp(rng.normal(mean, sd, (10, 200)) / rng.uniform(0.6, 1.5, (10, 1)))
            terms = rng.uniform(0.5, 6, 200), weight, rng.uniform(50, 350, 10)
            instances.append(Instance(*terms, space, share * space.sum()))
        profit, gap, seconds = np.array([planned(each) for each in instances]).T
        rule = 1 - np.array(list(map(dearest, instances))) / profit
        milp, bound = plain_milp(instances[0], GENERAL_SECONDS)
        ours = 100 * gap.max(), seconds.max(), 100 * rule.mean()
        rows.append(
            (
                f"{mean} ± {sd}",
                100 * share,
                *ours,
                100 * (1 - milp / profit[0]),
                100 * (bound / max(milp, 1e-9) - 1),
            )
        )
    columns = ["utility", "shelf, %", "most gap, %", "most seconds", "dearest loses, %"]
    report("General instances", [*columns, "MILP loses, %", "MILP gap, %"], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--every", type=int, default=8)
    arguments = parser.parse_args()
    rs.solve("household-shelf")  # so that compiling is not timed
    if arguments.folder:
        published(arguments.folder, arguments.every)
    general()
