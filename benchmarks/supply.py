"""How long the examples with a supplier take to solve, against a plain search for the same plan.

The baseline is SciPy's differential evolution on the same profit function, one plan at a time. For
`bundle-coordination` each of its trials needs the retailer's answer, so it is given a time limit.
"""

import time
from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import differential_evolution
from timing import report, seconds

import retailsim as rs
from retailsim.models.bundle_coordination.menus import MIXED
from retailsim.models.bundle_coordination.retailer import best_response
from retailsim.models.quadrature import Resolution
from retailsim.models.random_yield import simultaneous
from retailsim.models.substitution.optimal import demand_range
from retailsim.scenarios.kinds.bundle_coordination.policies import chain_of, led_by_supplier
from retailsim.scenarios.kinds.random_yield.policies import season_of
from retailsim.scenarios.kinds.substitution.policies import pair_of
from retailsim.scenarios.registry import kind_named

TIME_LIMIT = 10.0
Baseline = tuple[Callable[[np.ndarray], float], Sequence[tuple[float, float]]]


def _random_yield(scenario) -> Baseline:
    season = season_of(scenario)
    bounds = [season.price_range, (0, 2 * season.demand.arrivals)]
    return lambda x: simultaneous.mean_profit(season, x[:1], x[1:])[0], bounds


def _substitution(scenario) -> Baseline:
    pair = pair_of(scenario)
    bounds = [(product.min_price, product.max_price) for product in pair.products]

    def profit(x: np.ndarray) -> float:
        low, high = np.transpose(list(map(demand_range, pair.products, x[:2])))
        return pair.profit(x[:2], low + x[2:] * (high - low), Resolution(12, 64))

    return profit, [*bounds, (0, 1), (0, 1)]


def _bundle_coordination(scenario) -> Baseline:
    chain, arrivals = chain_of(scenario), scenario.customers.arrivals
    highest = [product.max_valuation for product in scenario.products]

    def profit(x: np.ndarray) -> float:
        wholesale = np.array([*x[:2], min(x[2], x[:2].sum())])
        return arrivals * chain.profits(best_response(chain, MIXED, wholesale))[1]

    return profit, list(zip(chain.cost, [*highest, sum(highest)], strict=True))


def _row(kind: str, metric: str, baseline: Callable[..., Baseline]) -> list[object]:
    scenario = rs.load(kind)

    def solve(policy: str = "optimal") -> float:
        led_by_supplier.cache_clear()
        return rs.solve(scenario, policy).predicted[metric]

    own = seconds(solve)
    policies = [name for name in kind_named(kind).policies if name != "given"]
    slowest = max(seconds(lambda name=name: solve(name), 1, warm=False) for name in policies)
    profit, bounds = baseline(scenario)
    start = time.perf_counter()
    found = differential_evolution(
        lambda x: -profit(x),
        bounds,
        tol=1e-6,
        seed=1,
        polish=False,
        callback=lambda intermediate_result: time.perf_counter() - start > TIME_LIMIT,
    )
    taken = time.perf_counter() - start
    stopped = "converged" if found.success else "time limit"
    return [kind, own, slowest, taken, stopped, taken / own, f"{solve() / -found.fun - 1:+.0e}"]


def main() -> None:
    """Print one row for each example."""
    report(
        "Solving the examples with a supplier (target: about a second)",
        ["example", "optimal (s)", "slowest policy (s)", "baseline (s)", "end", "ratio", "gain"],
        [
            _row("random-yield", "profit", _random_yield),
            _row("substitution", "profit", _substitution),
            _row("bundle-coordination", "profit.supplier", _bundle_coordination),
        ],
    )


if __name__ == "__main__":
    main()
