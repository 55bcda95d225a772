"""The `market` scenario of fitted latent classes: one shop, and a segment for each class."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..models.arrays import Floats
from ..models.estimation.demand import Demand
from .fitted import Costs
from .reading.history import History

SELLER = "Shop"


def class_names(count: int) -> list[str]:
    """What the classes are called, from the largest down."""
    return [f"class {number}" for number in range(1, count + 1)]


def classes_scenario(
    history: History, demands: Sequence[Demand], arrivals: Floats, costs: Costs
) -> dict[str, Any]:
    """The scenario's keys, with None for a cost that is not known. Its plan is the mean prices."""
    choices, names = history.choices, class_names(len(demands))
    means = [float(f"{price:.6g}") for price in demands[0].price]
    products, price_range = [], {}
    for place, (name, mean) in enumerate(zip(history.products, means, strict=True)):
        seen = choices.attributes[choices.product == place, 0]
        bounds = {
            "min_price": min(float(seen.min()), mean),
            "max_price": max(float(seen.max()), mean),
        }
        price_range[name] = list(bounds.values())
        products.append(
            {
                "name": name,
                "cost": None,
                **bounds,
                "current_price": mean or None,
                **costs.get(name, {}),
            }
        )
    return {
        "kind": "market",
        "products": products,
        "sellers": [{"name": SELLER}],
        "segments": [
            {"name": name, "arrivals": float(f"{count:.6g}"), "noise_scale": demand.noise_scale}
            for name, demand, count in zip(names, demands, arrivals, strict=True)
        ],
        "values": [
            {"segment": name, "product": product, "value": value}
            for name, demand in zip(names, demands, strict=True)
            for product, value in zip(history.products, demand.mean_valuation.tolist(), strict=True)
        ],
        "plan": {"price": {SELLER: dict(zip(history.products, means, strict=True))}},
        "fit": {"price_range": price_range},
    }


def classes_world(demands: Sequence[Demand], arrivals: Floats) -> dict[str, float]:
    """The changes, by dotted key, that give such a scenario these classes."""
    world: dict[str, float] = {}
    for name, demand, count in zip(
        class_names(len(demands)), demands, arrivals.tolist(), strict=True
    ):
        world |= {
            f"segments.{name}.arrivals": count,
            f"segments.{name}.noise_scale": demand.noise_scale,
        }
    values = np.concatenate([demand.mean_valuation for demand in demands]).tolist()
    return world | {f"values.{row}.value": value for row, value in enumerate(values, 1)}
