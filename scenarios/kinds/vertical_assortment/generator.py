"""Synthetic catalogues of any size."""

from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from ...keys import Keys, NonNegative, PositiveWhole


class AssortmentGeneratorKeys(Keys):
    """What a synthetic catalogue is like."""

    products: Annotated[PositiveWhole, Field(le=100_000)] = 100
    """How many products there are."""
    pricing: Literal["given", "free"] = "given"
    """Whether they have list prices."""
    fixed_cost: NonNegative = 20.0
    """The mean cost of carrying one. Each has from half to one and a half times this."""


def generate(settings: AssortmentGeneratorKeys, seed: int) -> dict[str, Any]:
    """A catalogue in which cost rises faster than quality, with scatter."""
    random, size = np.random.default_rng(seed), settings.products
    quality = random.uniform(10, 100, size)
    cost = (0.1 * quality + 0.004 * quality**2) * random.uniform(0.8, 1.2, size)
    columns = {
        "quality": quality,
        "cost": cost,
        "fixed_cost": settings.fixed_cost * random.uniform(0.5, 1.5, size),
    }
    if settings.pricing == "given":
        columns["price"] = cost * random.uniform(1.3, 2.0, size)
    return {
        "kind": "vertical-assortment",
        "products": [
            {"name": f"P{k + 1}", **{key: round(float(v[k]), 2) for key, v in columns.items()}}
            for k in range(size)
        ],
        "customers": {"arrivals": 1000, "valuation": {"dist": "lognormal", "mean": 0.7, "sd": 0.4}},
    }
