"""Product lines for tests, and an independent way to value them."""

import itertools

import numpy as np
from scipy import optimize, stats


def line(products, arrivals=100, customers=None, **keys):
    """A scenario from (cost, mean valuation) pairs or rows, named 1, 2, ..."""
    rows = [
        {
            "name": str(k + 1),
            **(p if isinstance(p, dict) else {"cost": p[0], "mean_valuation": p[1]}),
        }
        for k, p in enumerate(products)
    ]
    customers = {"arrivals": arrivals, **(customers or {})}
    return {"kind": "product-line", "customers": customers, "products": rows, **keys}


def base_case(arrivals=100, **keys):
    """Maddah (2005), Table 3.1, case 1."""
    return line([(9, 11), (8, 10), (7, 9)], arrivals, **keys)


BASE_PLAN = {"price": {"1": 11.5, "2": 10.5, "3": 9.5}, "stock": {"1": 18, "2": 18, "3": 19}}


def random_line(seed, size=3, objective="exact"):
    """A small line with a random mix of every feature."""
    rng = np.random.default_rng(seed)
    noise = rng.choice([0.3, 1, 2.5])
    rows = []
    for cost in rng.uniform(1, 12, size):
        row = {"cost": cost, "mean_valuation": cost + noise * rng.uniform(-0.5, 5)}
        extras = {
            "price": cost + noise * rng.uniform(0.5, 4),
            "salvage": cost * rng.uniform(-0.3, 0.95),
            "shortage_cost": rng.exponential(3),
            "fixed_cost": rng.exponential(2 * noise),
        }
        rows.append(row | {key: value for key, value in extras.items() if rng.random() < 0.3})
    process = rng.choice(["poisson", "fixed"])
    customers = {"noise_scale": noise, "arrival_process": str(process)}
    planning = {"objective": objective, "max_products": int(rng.integers(1, size + 2))}
    return line(rows, int(rng.choice([3, 8, 20, 60])), customers, planning=planning)


def true_profit(scenario, rows, price):
    """The profit of listing these rows at these prices (the last axis), from first principles."""
    customers = scenario["customers"]
    arrivals, noise = customers["arrivals"], customers.get("noise_scale", 1)
    keys = "cost", "mean_valuation", "salvage", "shortage_cost", "fixed_cost"
    cost, valuation, salvage, shortage, fixed = (
        np.array([r.get(k, 0) for r in rows]) for k in keys
    )
    weight = np.exp((valuation - price) / noise)
    demand = arrivals * weight / (1 + weight.sum(axis=-1, keepdims=True))
    value = price - salvage + shortage
    chance = np.clip((cost - salvage) / value, 1e-12, 1 - 1e-12)
    objective = scenario.get("planning", {}).get("objective", "exact")
    if objective == "exact":
        units = np.arange(2 * arrivals + 15).reshape(-1, *[1] * demand.ndim)
        if customers.get("arrival_process") == "fixed":
            unit_sells = stats.binom.sf(units, arrivals, demand / arrivals)
        else:
            unit_sells = stats.poisson.sf(units, demand)
        each = (
            np.cumsum(value * unit_sells - (cost - salvage), axis=0).max(axis=0) - shortage * demand
        )
    else:
        risks = {
            "normal": stats.norm.pdf(stats.norm.ppf(chance)),
            "quadratic": 1.66 * chance * (1 - chance),
        }
        each = (price - cost) * demand - value * risks.get(objective, 0) * np.sqrt(demand)
    return np.where((price > cost).all(axis=-1), (each - fixed).sum(axis=-1), -1e9)


def enumerated_optimum(scenario, samples=300, starts=2):
    """The best profit found over all ranges, by random search and Nelder-Mead in each."""
    rng, best = np.random.default_rng(0), 0.0
    noise = scenario["customers"].get("noise_scale", 1)
    for size in range(1, scenario["planning"]["max_products"] + 1):
        for rows in itertools.combinations(scenario["products"], size):
            fixed = np.array([row.get("price", np.nan) for row in rows])

            def loss(price, rows=rows, fixed=fixed):
                return -true_profit(scenario, rows, np.where(np.isnan(fixed), price, fixed))

            margins = rng.uniform(0.5, 5, (samples, 1)) + rng.normal(0, 0.25, (samples, size))
            trials = np.array([row["cost"] for row in rows]) + noise * margins
            losses = loss(trials)
            best = max(best, -losses.min())
            if -losses.min() > 0.9 * best and np.isnan(fixed).any():
                for start in trials[np.argsort(losses)[:starts]]:
                    best = max(best, -optimize.minimize(loss, start, method="Nelder-Mead").fun)
    return best
