"""The product-line planner as lines grow, beside the equal-margins heuristic."""

import numpy as np
from timing import report, seconds

import retailsim as rs


def scenario(size: int) -> object:
    """A synthetic line with free prices and 15 customers a product."""
    rng = np.random.default_rng(1)
    costs, worths = rng.uniform(2, 20, size), rng.uniform(-1, 3, size)
    products = [
        {"name": f"p{k}", "cost": costs[k], "mean_valuation": costs[k] + worths[k]}
        for k in range(size)
    ]
    return rs.load(
        {"kind": "product-line", "customers": {"arrivals": 15 * size}, "products": products}
    )


def measure(size: int, target: object) -> tuple[object, ...]:
    """One row of the table."""
    line, results = scenario(size), []
    best, heuristic = (
        seconds(lambda policy=policy: results.append(rs.solve(line, policy)), 1, warm=False)
        for policy in ("optimal", "equal-margins")
    )
    share = results[1].predicted["profit"] / results[0].predicted["profit"]
    return (
        size,
        best,
        target,
        f"{results[0].to_dict()['gap']:.1e}",
        best / heuristic,
        f"{share:.2%}",
    )


def main() -> None:
    """Print the table."""
    rs.solve(scenario(3))
    columns = ["products", "seconds", "target", "gap", "time over heuristic's", "heuristic earns"]
    report(
        "Planning a product line", columns, [measure(20, ""), measure(200, 2), measure(2000, 15)]
    )


if __name__ == "__main__":
    main()
