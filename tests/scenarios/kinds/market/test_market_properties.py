"""What holds in any market."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import retailsim as rs
from retailsim.agents.sellers.seller import CUSTOMERS
from retailsim.agents.supply.supplier import Supplier
from retailsim.sim.ledger import OUTSIDE
from support.markets import played

NAMED = "order-up-to", "capped-base-stock", "reorder-point", "projected-stock"
CARRIAGE = {"fixed_cost": 3}, {"min_order": 20}, {"truck_capacity": 9, "truck_cost": 0.4}
SPREAD = {"dist": "uniform", "low": 0.3, "high": 1}


def random_market(seed):
    """A market that draws on every table."""
    rng = np.random.default_rng(seed)

    def pick(*options):
        return options[rng.integers(len(options))]

    def names(prefix, most):
        return [f"{prefix}{k}" for k in range(rng.integers(1, most + 1))]

    def segment(name):
        turn = {"at_empty_shelf": pick("leave", "other-product", "rival", "next-best")}
        rule = pick(
            {"noise_scale": pick(0.3, 2), **turn},
            {"choice": "quality", "valuation": pick(2, SPREAD), "taste_noise": pick(0, 1), **turn},
            {"choice": "reservation", "taste_noise": pick(0, 1), **turn},
            {"choice": "channel", "online_order_cost": pick(0.5, SPREAD), "choice_noise": 0.3},
        )
        rule |= {"takes": pick("oldest", "freshest"), "arrivals_cv": pick(0, 0.5)}
        process = pick("poisson", "fixed")
        return {"name": name, "arrivals": rng.uniform(1, 12), "arrival_process": process, **rule}

    def seller(name):
        ordering = pick("optimal", "optimal", *NAMED, "fixed", "on-demand")
        moving = "best-response" if ordering == "on-demand" else "follow-supply"
        return {
            "name": name,
            "channel": pick("store", "online"),
            "pricing": pick("optimal", "best-response", moving),
            "ordering": ordering,
            "holding_cost": pick(0, 0.2),
            "order_every": pick(1, 1, 2),
        }

    def supplier(name):
        terms = {"capacity": pick(None, 0, 7), "lead_time": pick(0, 1, 9), "ltl_rate": pick(0, 0.1)}
        return {"name": name, "yield": pick(1, SPREAD), **terms, **pick({}, {}, *CARRIAGE)}

    products, sellers, suppliers = names("p", 3), names("s", 3), names("f", 2)
    pairs = [(f, s) for f in suppliers for s in sellers if pick(True, False)]
    return {
        "kind": "market",
        "periods": int(rng.integers(1, 7)),
        "products": [
            {
                "name": name,
                "cost": rng.uniform(1, 4),
                "salvage": pick(0, 0.5),
                "mean_valuation": rng.uniform(3, 9),
                "quality": rng.uniform(3, 9),
                "supplier": pick(None, *suppliers, *suppliers),
                "weight": pick(0.5, 3),
                "shelf_life": pick(None, 1, 3),
                "case_size": pick(1, 1, 3),
            }
            for name in products
        ],
        "sellers": [seller(name) for name in sellers],
        "segments": [segment(name) for name in names("c", 3)],
        "ranges": [{"seller": "s0", "product": "p0", "stock": pick(None, 3)}] * pick(0, 1),
        "season": [{"period": 2, "factor": pick(0, 2)}],
        "suppliers": [supplier(name) for name in suppliers],
        "discounts": [{"product": "p0", "min_quantity": 4, "cost": 0.9}],
        "lanes": [{"supplier": f, "seller": s, "travel_time": pick(0.2, 1.3)} for f, s in pairs],
        "fleet": {"count": pick(1, 3), "capacity": pick(None, 4), "travel_cost": 1}
        if pairs
        else None,
        "world": {
            "demand_factor": pick(1, SPREAD),
            "supply_factor": pick(1, SPREAD),
            "spoilage_probability": pick(0, 0.1),
            "travel_delay": pick(0, SPREAD),
            "breakdown_rate": pick(0, 1),
        },
    }


def check_books(whole):
    ledger, sellers, metrics = whole.ledger, whole.sellers, whole.measure()
    made = ledger.moved(OUTSIDE, "made") + ledger.moved(OUTSIDE, "opening stock")
    gone = sum(ledger.moved(OUTSIDE, why) for why in ("rejected", "spoiled", "expired", "salvaged"))
    sold = np.zeros_like(made)
    for each in sellers:
        sold[:, ledger.items_of(each.name)] += each.catalogue.units_used(each.totals.sales)
    np.testing.assert_array_equal(made, gone + sold)
    np.testing.assert_array_equal(ledger.moved(OUTSIDE, "expired").sum(axis=1), metrics["waste"])
    np.testing.assert_array_equal(ledger.held(CUSTOMERS), sold)
    assert all((each.stock >= 0).all() and not (each.stock % 1).any() for each in whole.history)

    takings = sum(each.totals.takings.sum(axis=1) for each in sellers)
    suppliers = sum(ledger.profit(each.name) for each in whole.cast_as(Supplier))
    ended_with = metrics["profit"] + suppliers + ledger.profit(OUTSIDE)
    np.testing.assert_allclose(ended_with, takings, atol=1e-8)
    served = metrics["sales"] + metrics["lost_sales"] + metrics["no_purchase"]
    np.testing.assert_array_equal(served, whole.crowd.arrivals)


@given(st.integers(0, 10**6))
@settings(max_examples=25)
def test_units_and_money_are_conserved_and_both_engines_agree(seed):
    scenario = rs.load(random_market(seed))
    together = played(scenario, replications=range(3))
    check_books(together)
    alone = played(scenario, replications=range(1, 2), engine="agents").measure()
    for metric, values in together.measure().items():
        np.testing.assert_array_equal(alone[metric], values[1:2], err_msg=metric)
