"""Customers a second in a logit market, beside a plain Mesa and SimPy model and a bare Numba loop.

The market has five products, and customers substitute at a stock-out. Our figure times the whole
`simulate` call, planning and statistics included.
"""

import math
from collections.abc import Callable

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


def ours(arrivals: int, customers: int, **options: object) -> tuple[int, Callable[[], object]]:
    """A number of customers, and the call that serves them."""
    market, replications = scenario(arrivals), customers // arrivals
    return customers, lambda: rs.simulate(market, "given", replications=replications, **options)


def plain(arrivals: int, customers: int = 20_000) -> tuple[int, Callable[[], object]]:
    """The same for the plain model."""
    stock = list(rs.solve(scenario(arrivals), "given").plan["stock"].values())
    seeds = range(customers // arrivals)
    return customers, lambda: [PlainStore(arrivals, stock, seed).revenue for seed in seeds]


def main() -> None:
    """Print the ratios."""
    handicap, rng = np.exp(np.append(np.subtract(PRICE, VALUATION), 0.0)), np.random.default_rng(0)
    runs = {
        "1,000 a replication": ours(1000, 2 * 10**7, workers=1),
        "100 a replication": ours(100, 5 * 10**6, workers=1),
        "two cores": ours(1000, 4 * 10**7, workers=2),
        "agents engine": ours(1000, 20_000, engine="agents"),
        "plain model, 1,000": plain(1000),
        "plain model, 100": plain(100),
        "bare loop": (2 * 10**7, lambda: bare_loop(2 * 10**7, handicap, rng)),
    }
    # Taking turns spreads the machine's slow spells over all of them.
    rounds = [
        {name: seconds(work, 1, warm=not k) for name, (_, work) in runs.items()} for k in range(7)
    ]
    rate = {
        name: count / min(each[name] for each in rounds) / 1e6 for name, (count, _) in runs.items()
    }
    pairs = [
        ("1,000 a replication", "plain model, 1,000", 700),
        ("100 a replication", "plain model, 100", 100),
        ("1,000 a replication", "bare loop", 0.7),
        ("two cores", "1,000 a replication", 1.7),
        ("agents engine", "plain model, 1,000", ""),
    ]
    report(
        "The logit market, in millions of customers a second",
        ["run", "its rate", "baseline", "its rate", "ratio", "target"],
        [(a, rate[a], b, rate[b], rate[a] / rate[b], target) for a, b, target in pairs],
    )


if __name__ == "__main__":
    main()
