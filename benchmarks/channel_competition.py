"""How fast `channel-competition` finds equilibria, and serves customers."""

from functools import partial

from timing import report, seconds

import retailsim as rs

UNIFORM = {"dist": "uniform", "low": 0, "high": 3}
BASE = {
    "kind": "channel-competition",
    "customers": {"fit_probability": 0.5, "store_visit_cost": 0.39, "online_order_cost": UNIFORM},
}
EVERY_EXTENSION = {
    "store.visit_fee": 3,
    "online.showroom_visit_cost": 8,
    "online.restocking_fee": 0.15,
}
SURPRISES = {"world.stockout_probability": 0.1, "world.price_match_probability": 0.3}


def equilibria() -> None:
    """The time of `solve`, against the target of one second."""
    no_equilibrium = {"customers.store_visit_cost": 0.8, "online.restocking_fee": 0.3}
    markets = {
        "uniform, two equilibria": rs.load(BASE),
        "uniform, no equilibrium": rs.load(BASE, no_equilibrium | {"online.fee_kept": 0.5}),
        "gamma, the example": rs.load("channel-competition"),
        "gamma, every extension": rs.load("channel-competition", EVERY_EXTENSION),
    }
    rows = []
    for name, market in markets.items():
        taken = seconds(partial(rs.solve, market))
        rows.append([name, rs.solve(market).to_dict()["equilibrium_count"], taken, 1 / taken])
    columns = ["market", "equilibria", "seconds", "times within the target (1 s)"]
    report("Finding all equilibria", columns, rows)


def customers() -> None:
    """Customers a second on one core, against the agents engine and the target of 10 million."""
    worlds = {
        "the example": {},
        "every extension, stock-outs, price matches": EVERY_EXTENSION | SURPRISES,
        "choice noise": {"world.choice_noise": 3},
    }
    rows = []
    for name, changes in worlds.items():
        market = rs.load("channel-competition", changes | {"customers.arrivals": 5000})
        simulate = partial(rs.simulate, market, rs.solve(market).plan, workers=1)
        fast = 5000 * 2000 / seconds(partial(simulate, replications=2000))
        agents = 5000 / seconds(partial(simulate, replications=1, engine="agents"), repeats=1)
        rows.append([name, fast / 1e6, agents / 1e6, fast / agents])
    columns = ["world", "fast (target 10)", "agents", "ratio"]
    report("Million customers a second on one core", columns, rows)


def main() -> None:
    """Print both tables."""
    equilibria()
    customers()


if __name__ == "__main__":
    main()
