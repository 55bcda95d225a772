"""Synthetic sets of components, of any size."""

from typing import Annotated, Any

import numpy as np
from pydantic import Field

from ...keys import Keys, NonNegative, PositiveWhole
from .keys import MOST_COMPONENTS


class BundlingGeneratorKeys(Keys):
    """What a synthetic set of components is like."""

    products: Annotated[PositiveWhole, Field(le=MOST_COMPONENTS)] = 6
    """How many components there are."""
    extra_quality: NonNegative = 0.5
    """What the bundle adds to the sum of their qualities."""


def generate(settings: BundlingGeneratorKeys, seed: int) -> dict[str, Any]:
    """Qualities uniform from 0.5 to 5, and costs uniform from 0.1 to 0.9 of those."""
    random = np.random.default_rng(seed)
    quality = random.uniform(0.5, 5, settings.products)
    cost = quality * random.uniform(0.1, 0.9, settings.products)
    return {
        "kind": "vertical-bundling",
        "products": [
            {"name": f"C{k + 1}", "quality": round(q, 2), "cost": round(c, 2)}
            for k, (q, c) in enumerate(zip(quality.tolist(), cost.tolist(), strict=True))
        ],
        "customers": {"arrivals": 1000, "valuation": {"dist": "uniform", "low": 0, "high": 1}},
        "bundle": {"extra_quality": settings.extra_quality},
    }
