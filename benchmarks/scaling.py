"""What ten times the work costs, and the memory of a billion customers."""

import subprocess
import sys

from timing import report, seconds

import retailsim as rs

BILLION = """
import resource, retailsim as rs
scenario = rs.load("product-line", {"customers.arrivals": 1e6})
rs.simulate(scenario, replications=1000)
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def logit(customers: int = 1000, products: int = 10, replications: int = 1000) -> float:
    """The seconds to simulate a product line on one core."""
    rows = [{"name": str(k), "cost": 5, "mean_valuation": 7} for k in range(products)]
    plan = {"price": {row["name"]: 8 for row in rows}}
    keys = {"customers": {"arrivals": customers}, "products": rows, "plan": plan}
    scenario = rs.load({"kind": "product-line", **keys})
    return seconds(lambda: rs.simulate(scenario, "given", replications=replications, workers=1), 2)


def season(periods: int) -> float:
    """The seconds to plan and simulate a season on one core."""
    products = [{"name": "only", "quality": 100, "stock": 200 * periods}]
    keys = {"periods": periods, "customers": {"arrivals": 500}, "products": products}
    scenario = rs.load({"kind": "demand-shaping", **keys})
    return seconds(lambda: rs.simulate(scenario, replications=500, workers=1), 2)


def billion_customers() -> tuple[float, float]:
    """The seconds and the peak megabytes of a process that serves a billion customers."""
    printed = []
    command = [sys.executable, "-c", BILLION]
    took = seconds(lambda: printed.append(subprocess.check_output(command)), 1, warm=False)
    return took, int(printed[0]) / (2**20 if sys.platform == "darwin" else 2**10)


def main() -> None:
    """Print the tables."""
    base = logit()
    rows = [
        ("customers", logit(customers=10_000) / base),
        ("products", logit(products=100) / base),
        ("periods", season(100) / season(10)),
        ("replications", logit(replications=10_000) / base),
    ]
    report("Ten times as many", ["of", "times the cost"], rows)
    report("A billion customers", ["seconds", "peak MB", "target"], [(*billion_customers(), 1000)])


if __name__ == "__main__":
    main()
