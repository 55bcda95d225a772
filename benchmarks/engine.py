"""Customers a second in a logit market, beside a plain Mesa and SimPy model and a bare Numba loop.

The market has five products, and customers substitute at a stock-out. Our figure times the whole
`simulate` call, planning and statistics included.
"""

import math

import mesa
import numba
import numpy as np
import simpy
from timing import report, seconds

import retailsim as rs

PRODUCTS = 5
COST = [9.0 - k for k in range(PRODUCTS)]
VALUATION = [cost + 2 for cost in COST]
PRICE = [cost + 2.8 for cost in COST]


def scenario(arrivals: float) -> object:
    """The market, with the best stock for its prices."""
    products = [
        {"name": str(k), "cost": COST[k], "mean_valuation": VALUATION[k]} for k in range(PRODUCTS)
    ]
    return rs.load(
        {
            "kind": "product-line",
            "customers": {"arrivals": arrivals},
            "products": products,
            "world": {"substitution": True},
            "plan": {"price": {str(k): PRICE[k] for k in range(PRODUCTS)}},
        }
    )


class PlainCustomer(mesa.Agent):
    """A customer as a Mesa tutorial would write her."""

    def shop(self, clock: simpy.Environment):
        """Arrive, draw tastes, and take the best option in stock."""
        store = self.model
        yield clock.timeout(store.rng.random())
        noise = store.rng.gumbel(size=PRODUCTS + 1)
        utility = np.append(np.subtract(VALUATION, PRICE), 0.0) + noise
        for option in np.argsort(-utility):
            if option == PRODUCTS:
                break
            if store.stock[option] > 0:
                store.stock[option] -= 1
                store.revenue += PRICE[option]
                break


class PlainStore(mesa.Model):
    """One replication, with a Mesa agent and a SimPy process for each customer."""

    def __init__(self, arrivals: float, stock: list[int], seed: int) -> None:
        super().__init__(rng=seed)
        self.stock, self.revenue = list(stock), 0.0
        clock = simpy.Environment()
        for _ in range(self.rng.poisson(arrivals)):
            clock.process(PlainCustomer(self).shop(clock))
        clock.run()


@numba.njit
def bare_loop(customers: int, handicap: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Draw one ziggurat variate an option and choose: no stock, books or streams."""
    chosen = np.zeros(len(handicap))
    for _ in range(customers):
        fastest, choice = math.inf, 0
        for option in range(len(handicap)):
            time = rng.standard_exponential() * handicap[option]
            if time < fastest:
                fastest, choice = time, option
        chosen[choice] += 1
    return chosen


def rate(arrivals: int, customers: int, **options: object) -> float:
    """Our customers a second."""
    market, replications = scenario(arrivals), customers // arrivals
    return customers / seconds(
        lambda: rs.simulate(market, "given", replications=replications, **options)
    )


def plain_rate(arrivals: int, customers: int = 30_000) -> float:
    """The plain model's customers a second."""
    stock = list(rs.solve(scenario(arrivals), "given").plan["stock"].values())
    seeds = range(customers // arrivals)
    return customers / seconds(
        lambda: [PlainStore(arrivals, stock, seed).revenue for seed in seeds]
    )


def main() -> None:
    """Print the ratios."""
    handicap = np.exp(np.append(np.subtract(PRICE, VALUATION), 0.0))
    bare = 1e7 / seconds(lambda: bare_loop(10**7, handicap, np.random.default_rng(0)))
    large, small = rate(1000, 4 * 10**7, workers=1), rate(100, 10**7, workers=1)
    rows = [
        ("1,000 a replication", large, "plain model", plain_rate(1000), "500"),
        ("100 a replication", small, "plain model", plain_rate(100), "100"),
        ("1,000 a replication", large, "bare loop", bare, "0.7"),
        ("the same on two cores", rate(1000, 4 * 10**7, workers=2), "one core", large, "1.7"),
        ("agents engine", rate(1000, 30_000, engine="agents"), "plain model", plain_rate(1000), ""),
    ]
    report(
        "The logit market, in millions of customers a second",
        ["customers", "ours", "baseline", "its rate", "ratio", "target"],
        [
            (name, ours / 1e6, other, its / 1e6, ours / its, aim)
            for name, ours, other, its, aim in rows
        ],
    )


if __name__ == "__main__":
    main()
