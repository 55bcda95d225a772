"""What common random numbers, early dropping and racing save, on one core."""

from timing import report, seconds

import retailsim as rs

PRICES = {"A": 11.5, "B": 10.5, "C": 9.5}
# Maddah's (2005) base case with substitution, whose best stock is 18, 19, 20.
SCENARIO = {
    "kind": "product-line",
    "products": [
        {"name": name, "cost": price - 2.5, "mean_valuation": price - 0.5, "price": price}
        for name, price in PRICES.items()
    ],
    "customers": {"arrivals": 100},
    "world": {"substitution": True},
}


def plan(*stock: int) -> dict[str, object]:
    """The fixed prices, with this stock."""
    return {"price": PRICES, "stock": dict(zip(PRICES, stock, strict=True))}


def variance_cut() -> list[object]:
    """The variance of a difference on independent samples, over that on common ones."""
    data = rs.compare(SCENARIO, [plan(18, 18, 19), plan(18, 19, 19)], workers=1).to_dict()
    independent = sum(each["se"] ** 2 for each in data["policies"].values())
    ratio = independent / data["differences"][0]["se"] ** 2
    return ["variance cut by common random numbers", ratio, "10 or more"]


def selection_saving() -> list[object]:
    """The replications of sampling all sides to the end, over those of a selection."""
    plans = [plan(stock, stock + 1, stock + 2) for stock in range(12, 24)]
    result = rs.compare(SCENARIO, plans, indifference=0.1, workers=1)
    counts = [each["replications"] for each in result.policies.values()]
    return ["replications saved by dropping losers", max(counts) * len(counts) / sum(counts), ""]


def tuning() -> list[list[object]]:
    """The time of a search, alone and against playing every plan that it tried in full."""
    result = rs.tune(SCENARIO, workers=1)
    taken = seconds(lambda: rs.tune(SCENARIO, workers=1), 1, warm=False)
    each = seconds(lambda: rs.simulate(SCENARIO, result.plan, workers=1))
    return [
        ["tuned stock", ", ".join(map(str, result.plan["stock"].values())), "18, 19, 20"],
        ["seconds to tune", taken, "about 10"],
        ["time saved by racing", (result.to_dict()["trials"] + 3) * each / taken, ""],
    ]


def main() -> None:
    """Print each figure beside its target."""
    rows = [variance_cut(), selection_saving(), *tuning()]
    report("Decisions", ["figure", "measured", "target"], rows)


if __name__ == "__main__":
    main()
