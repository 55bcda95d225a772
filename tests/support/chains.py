"""Synthetic chains of nested-logit customers, and the sales that the simulator gives for them."""

import numpy as np
import pandas as pd

import retailsim as rs
from retailsim.scenarios.kinds.market.cast import WholeMarket
from retailsim.sim.block import Block

NEST_COEFFICIENT, ADVERT = 0.6, 0.5
SHOCKS = [
    {"on": "category", "sd": 0.1},
    {"on": "product", "sd": 0.15},
    {"on": "product", "local": True, "sd": 0.2},
]


def chain(seed=0, *, stores=3, products=4, periods=52, arrivals=2000, gaps=0.0, shocks=SHOCKS):
    """A scenario whose plan has chain-wide price cuts and adverts, and some empty shelves."""
    rng = np.random.default_rng(seed)
    names, shops = [f"P{k}" for k in range(products)], [f"S{k}" for k in range(stores)]
    usual = rng.uniform(1, 5, products).round(2).tolist()
    cells = [(period + 1, k) for period in range(periods) for k in range(products)]
    cuts = rng.choice([1, 1, 1.1, 0.85, 0.7], len(cells))
    return {
        "kind": "market",
        "periods": periods,
        "products": [
            {"name": name, "cost": price / 2, "price": price, "usual_price": price}
            | {"price_sensitivity": rng.normal(3, 0.5)}
            for name, price in zip(names, usual, strict=True)
        ],
        "sellers": [{"name": name, "pricing": "fixed", "ordering": "on-demand"} for name in shops],
        "segments": [
            {"name": name, "arrivals": arrivals * rng.uniform(0.5, 1.5), "choice": "nested-logit"}
            | {"nest_coefficient": NEST_COEFFICIENT, "no_purchase_utility": 2.2}
            for name in shops
        ],
        "visits": [{"segment": name, "seller": name} for name in shops],
        "tastes": [
            {"segment": shop, "product": name, "appeal": rng.normal(-np.log(products), 0.4)}
            for shop in shops
            for name in names
        ],
        "effects": [{"feature": "advert", "effect": ADVERT}],
        "shocks": shocks,
        "plan": {
            "calendar": [
                {"period": period, "product": names[k], "price": round(usual[k] * cut, 2)}
                for (period, k), cut in zip(cells, cuts.tolist(), strict=True)
            ]
            + [
                {"period": period, "product": names[k], "seller": shop, "available": 0}
                for period, k in cells
                for shop in shops
                if rng.random() < gaps
            ],
            "promotions": [
                {"period": period, "product": names[k], "feature": "advert"}
                for period, k in cells
                if rng.random() < 0.2
            ],
        },
    }


def simulated_sales(scenario, seed=0):
    """One replication of the policy `given`, as a retailer would have recorded it."""
    plan, loaded, rows = scenario["plan"], rs.load(scenario), []
    market = WholeMarket(Block(seed, range(1)), loaded, rs.solve(loaded, "given").plan, loaded)
    price = {(x["period"], x["product"]): x["price"] for x in plan["calendar"] if "price" in x}
    adverts = {(x["period"], x["product"]) for x in plan["promotions"]}
    for period in range(1, scenario["periods"] + 1):
        market.step()
        for seller in market.sellers:
            sold = zip(
                scenario["products"], seller.till.sales[0], np.ravel(seller.prices), strict=True
            )
            for product, units, posted in sold:
                cell = period, product["name"]
                rows.append(
                    (
                        seller.name,
                        *cell,
                        units,
                        price[cell],
                        product["cost"],
                        posted < np.inf,
                        cell in adverts,
                    )
                )
    columns = ["store", "week", "product", "units", "price", "cost", "available", "advert"]
    return pd.DataFrame(rows, columns=columns)


def true_values(scenario):
    """By the names of a fit's coefficients."""
    products = scenario["products"]
    slopes = {f"log_price.{each['name']}": -each["price_sensitivity"] for each in products}
    return slopes | {f"advert.{each['name']}": ADVERT for each in products}
