"""Synthetic scenarios by the source's recipes: section 3.4 without suppliers, 4.3 with them."""

import math
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from ...keys import Keys, PositiveWhole, Whole
from .keys import MOST_PAIRS, MOST_SEGMENTS

Record = dict[str, Any]

_DISCOUNTED = {"high": (0.8, 0.9), "medium": (0.85, 0.95), "low": (0.9, 1.0)}


class SegmentGeneratorKeys(Keys):
    """The generator's settings."""

    products: Annotated[PositiveWhole, Field(le=MOST_PAIRS // MOST_SEGMENTS)] = 30
    """How many products could be listed."""
    segments: Annotated[PositiveWhole, Field(le=MOST_SEGMENTS)] = 6
    """How many segments there are."""
    suppliers: Annotated[Whole, Field(le=50)] = 0
    """How many suppliers there are, each with its freight."""
    discounts: Literal["high", "medium", "low", "none"] | None = None
    """How deep quantity discounts are: by default high without suppliers, and none with them."""


def generate(recipe: SegmentGeneratorKeys, seed: int) -> Record:
    """A scenario's keys."""
    rng = np.random.default_rng(seed)
    low = 1000 if recipe.suppliers else 100
    segments: list[Record] = [
        {"name": f"s{i + 1}", "arrivals": int(rng.uniform(low, 10 * low))}
        for i in range(recipe.segments)
    ]
    names = [f"p{j + 1}" for j in range(recipe.products)]
    if recipe.suppliers:
        keys = _with_suppliers(rng, names, recipe.suppliers)
        worth = rng.uniform(9, 12, (len(segments), len(names)))
        quotes = [{k: each[k] for k in ("supplier", "product", "cost")} for each in keys["offers"]]
    else:
        products = [
            {"name": name, "cost": _draw(rng, 7, 12), "fixed_cost": _draw(rng, 30, 100)}
            for name in names
        ]
        keys = {"products": products, "planning": {"overbuy": False}}
        worth = np.tile([each["cost"] for each in keys["products"]], (len(segments), 1))
        quotes = [{"product": each["name"], "cost": each["cost"]} for each in products]
    keys["valuations"] = [
        {"segment": segment["name"], "product": name, "value": _draw(rng, 0.9 * mean, 1.05 * mean)}
        for segment, means in zip(segments, worth.tolist(), strict=True)
        for name, mean in zip(names, means, strict=True)
    ]
    depth = recipe.discounts or ("none" if recipe.suppliers else "high")
    if depth != "none":
        smallest = min(each["arrivals"] for each in segments)
        keys["discounts"] = [_discount(rng, quote, smallest, depth) for quote in quotes]
    return {"kind": "segment-pricing", "name": "Synthetic range", "segments": segments, **keys}


def _with_suppliers(rng: np.random.Generator, names: list[str], count: int) -> Record:
    suppliers = [_supplier(rng, f"v{index + 1}") for index in range(count)]
    present = rng.random((count, len(names))) < 0.5
    present[0, 0] |= not present.any()
    offers = [
        {
            "supplier": suppliers[index]["name"],
            "product": names[j],
            "cost": _draw(rng, 9, 12),
            "fixed_cost": _draw(rng, 30, 100),
        }
        for index, j in np.argwhere(present)
    ]
    products = [{"name": name, "weight": _draw(rng, 0.5, 2.5)} for name in names]
    return {"products": products, "suppliers": suppliers, "offers": offers}


def _supplier(rng: np.random.Generator, name: str) -> Record:
    capacity = 5000 * math.ceil(rng.uniform(3, 6))
    truck_cost = round((2 - capacity / 50_000) * capacity / 10, 2)
    return {
        "name": name,
        "fixed_cost": _draw(rng, 500, 1000),
        "truck_capacity": capacity,
        "truck_cost": truck_cost,
        "ltl_rate": round(truck_cost / capacity * rng.uniform(1, 2), 4),
        "part_loads": False,
    }


def _discount(rng: np.random.Generator, quote: Record, smallest: int, depth: str) -> Record:
    low, high = _DISCOUNTED[depth]
    return quote | {
        "min_quantity": math.ceil(smallest * rng.uniform(0.99, 5)),
        "cost": _draw(rng, low * quote["cost"], high * quote["cost"]),
    }


def _draw(rng: np.random.Generator, low: float, high: float) -> float:
    return round(float(rng.uniform(low, high)), 2)
