"""The planners for customers who pay for quality, each beside a plainer way to the same answer."""

import numpy as np
from scipy.optimize import LinearConstraint, minimize
from timing import report, seconds

import retailsim as rs

UNIFORM = {"dist": "uniform", "low": 0, "high": 1}


def season(periods: int, products: int, valuation: dict[str, object] = UNIFORM) -> dict:
    """Synthetic kits whose supply is about half of what could be sold."""
    random = np.random.default_rng(1)
    return {
        "kind": "demand-shaping",
        "periods": periods,
        "customers": {"arrivals": 800, "valuation": valuation},
        "products": [{"name": f"p{k}", "quality": 1 + k / 2} for k in range(products)],
        "replenishments": [
            {"item": f"p{k}", "period": period + 1, "value": random.uniform(0, 400 / products)}
            for k in range(products)
            for period in range(periods)
        ],
    }


def profit_by_slsqp(scenario: dict) -> float:
    """The program of a season with uniform valuations, by SciPy's solver with exact gradients."""
    periods, products = scenario["periods"], len(scenario["products"])
    arrivals = scenario["customers"]["arrivals"]
    due = np.reshape([row["value"] for row in scenario["replenishments"]], (products, periods))
    rise = np.repeat(np.diff([row["quality"] for row in scenario["products"]], prepend=0), periods)
    at_least = np.kron(np.triu(np.ones((products, products))), np.eye(periods))
    so_far = np.kron(np.eye(products), np.tri(periods))

    def loss(shares: np.ndarray) -> tuple[float, np.ndarray]:
        y = at_least @ shares
        return -rise @ (y * (1 - y)), -(rise * (1 - 2 * y)) @ at_least

    found = minimize(
        loss,
        np.zeros(due.size),
        jac=True,
        method="SLSQP",
        bounds=[(0, 1)] * due.size,
        constraints=LinearConstraint(so_far, ub=so_far @ due.ravel() / arrivals),
        options={"ftol": 1e-9, "maxiter": 500},
    )
    return -arrivals * found.fun


def assortment(label: str, settings: dict[str, object], target: object) -> tuple[object, ...]:
    """One row: the fastest exact method against the network of pairs."""
    catalogue = rs.load(rs.generate("vertical-assortment", {"products": 1000} | settings))
    fast = seconds(lambda: rs.solve(catalogue))
    slow = seconds(lambda: rs.solve(catalogue, "shortest-path"), 1, warm=False)
    return f"1,000 products, {label}", fast, target, "shortest-path", slow / fast


def shaping() -> list[tuple[object, ...]]:
    """The rows of a year of weeks."""
    data = season(52, 5)
    year, skewed = rs.load(data), rs.load(season(52, 5, {"dist": "gamma", "mean": 1, "sd": 0.5}))
    fast, baseline = seconds(lambda: rs.solve(year)), []
    slow = seconds(lambda: baseline.append(profit_by_slsqp(data)), 1, warm=False)
    np.testing.assert_allclose(rs.solve(year).predicted["profit"], baseline[0], rtol=1e-5)
    return [
        ("52 periods of 5 products", fast, 1, "SLSQP", slow / fast),
        ("the same, gamma valuations", seconds(lambda: rs.solve(skewed)), 1, "", ""),
    ]


def replanning(
    periods: int, products: int, replications: int, target: object
) -> tuple[object, ...]:
    """One row: deciding anew in each period, against posting a fixed plan."""
    scenario = rs.load(season(periods, products), {"world.delay_probability": 0.2})
    rs.simulate(scenario, "replan", replications=2)
    anew, fixed = (
        seconds(lambda p=policy: rs.simulate(scenario, p, replications=replications), 1, warm=False)
        for policy in ("replan", "optimal")
    )
    label = f"replan: {replications:,} replications, {periods} periods of {products} products"
    return label, anew, target, "fixed prices", fixed / anew


def main() -> None:
    """Print the table."""
    rows = [
        assortment("given prices", {}, 1),
        assortment("free prices", {"pricing": "free"}, ""),
        assortment("free prices, no fixed costs", {"pricing": "free", "fixed_cost": 0}, ""),
        *shaping(),
        replanning(10, 2, 1000, 10),
        replanning(52, 5, 100, ""),
    ]
    columns = ["work", "seconds", "target", "baseline", "its time over ours"]
    report("Customers who pay for quality", columns, rows)


if __name__ == "__main__":
    main()
