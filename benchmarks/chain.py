"""How the cost of a customer grows with the stores and the products of a synthetic chain."""

import math
import resource
import sys
from functools import partial

import numpy as np
from timing import report, seconds

import retailsim as rs


def chain(stores: int, products: int, arrivals: int, periods: int, *, priced: bool = True) -> dict:
    """Stores of one firm, each with customers of its own, who take a second choice.

    Utilities at the list prices are normal, with an sd of 1, and about 6 in 7 customers buy.
    """
    rng = np.random.default_rng(0)
    cost = rng.uniform(1, 5, products)
    worth = cost + 2 + rng.normal(-math.log(products / 4), 1, products)
    return {
        "kind": "market",
        "periods": periods,
        "products": [
            {"name": f"p{k}", "cost": cost[k], "mean_valuation": worth[k], "supplier": f"f{k % 5}"}
            | ({"price": cost[k] + 2} if priced else {})
            for k in range(products)
        ],
        "suppliers": [{"name": f"f{k}", "lead_time": 1} for k in range(5)],
        "sellers": [
            {"name": f"s{k}", "firm": "Chain", "holding_cost": 0.02} for k in range(stores)
        ],
        "segments": [
            {"name": f"c{k}", "arrivals": arrivals * size, "at_empty_shelf": "next-best"}
            for k, size in enumerate(np.linspace(0.8, 1.2, 2 * stores + 1)[1::2])
        ],
        "visits": [{"segment": f"c{k}", "seller": f"s{k}"} for k in range(stores)],
    }


def customer_costs() -> None:
    """Time whole calls of `simulate` on a given plan, with 10,000 customers a store and period."""
    shapes = {"1 store": (1, 20), "100 stores": (100, 20), "5 products": (1, 5)}
    shapes["1,000 products"] = 1, 1000
    calls = {}
    for name, (stores, products) in shapes.items():
        scenario = rs.load(chain(stores, products, 10_000, 4))
        plan, replications = rs.solve(scenario).plan, 1000 // stores
        calls[name] = partial(rs.simulate, scenario, plan, replications=replications, workers=1)
    rounds = [
        {name: seconds(call, 1, warm=not k) for name, call in calls.items()} for k in range(3)
    ]
    cost = {name: min(each[name] for each in rounds) / 4e7 * 1e9 for name in calls}
    pairs = [("100 stores", "1 store", 1.5), ("1,000 products", "5 products", 6)]
    report(
        "Nanoseconds a customer",
        ["among", "cost", "baseline", "its cost", "ratio", "target"],
        [(a, cost[a], b, cost[b], cost[a] / cost[b], most) for a, b, most in pairs],
    )


def whole_chain() -> None:
    """Plan and play a year of 200 stores of 1,000 products, on one core."""
    from retailsim.analysis.planning import make_plan
    from retailsim.sim.block import Block

    rs.solve(chain(2, 30, 100, 4, priced=False))
    listed, free = (rs.load(chain(200, 1000, 10_000, 52, priced=each)) for each in (True, False))
    once, jobs = partial(seconds, repeats=1, warm=False), []
    rows = [
        ("plan at list prices, in seconds", once(lambda: make_plan(listed)), ""),
        ("plan with prices", once(lambda: jobs.append(make_plan(free).job)), "about 60"),
        ("one replication", once(lambda: jobs[0].play(Block(1, range(1)))), "about 30"),
    ]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    rows.append(("peak memory, in MB", peak / (1e6 if sys.platform == "darwin" else 1e3), "2,000"))
    report("200 stores, 1,000 products, 104 million customers", ["work", "value", "target"], rows)


if __name__ == "__main__":
    customer_costs()
    whole_chain()
