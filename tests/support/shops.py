"""Small scenarios whose results can be worked out by hand."""

from retailsim.scenarios.registry import kind_named
from retailsim.scenarios.solution import Solution


def sure_shop(**keys):
    """Exactly 100 customers, who all buy tea at 10. It costs 6, so 100 units earn 400."""
    return {
        "kind": "product-line",
        "products": [{"name": "Tea", "cost": 6, "mean_valuation": 60, "price": 10}],
        "customers": {"arrivals": 100, "arrival_process": "fixed"},
        **keys,
    }


def tea_stall(**keys):
    """The same with a Poisson number of customers: the newsvendor's problem."""
    return sure_shop(customers={"arrivals": 100}, **keys)


def tea(stock):
    return {"price": {"Tea": 10}, "stock": {"Tea": stock}}


def three_shelves(**keys):
    """Maddah's (2005) base case, at fixed prices, with customers who substitute."""
    return {
        "kind": "product-line",
        "products": [
            {"name": name, "cost": cost, "mean_valuation": cost + 2, "price": cost + 2.5}
            for name, cost in {"A": 9, "B": 8, "C": 7}.items()
        ],
        "customers": {"arrivals": 100},
        "world": {"substitution": True},
        **keys,
    }


def shelves(*stock):
    return {
        "price": {"A": 11.5, "B": 10.5, "C": 9.5},
        "stock": dict(zip("ABC", stock, strict=True)),
    }


def watch_policy(monkeypatch, name="optimal", infeasible=lambda scenario: False):
    """Make a policy infeasible in some scenarios, and list those that it is asked about."""
    policies, asked = kind_named("product-line").policies, []
    real = policies[name]

    def policy(scenario):
        asked.append(scenario)
        return (
            Solution("infeasible", notes=("No room.",)) if infeasible(scenario) else real(scenario)
        )

    monkeypatch.setitem(policies, name, policy)
    return asked
