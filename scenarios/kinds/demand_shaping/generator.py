"""Synthetic seasons of two products whose deliveries rise, fall or hold steady."""

from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from ....models.arrays import Floats
from ...keys import Keys, NonNegative, Positive, PositiveWhole, Probability
from .scenario import MOST_PERIODS


class ShapingGeneratorKeys(Keys):
    """What a synthetic season is like."""

    profile: Literal["I-I", "I-D", "D-I", "D-D", "C-C"] = "C-C"
    """Whether deliveries increase, decrease or are constant: the premium's, then the regular's."""
    periods: Annotated[PositiveWhole, Field(ge=2, le=MOST_PERIODS)] = 10
    """How many periods there are."""
    arrivals: Positive = 1000.0
    """The mean number of customers in a period."""
    availability: NonNegative = 0.5
    """Total supply, as a share of what would be sold if supply were endless."""
    premium_share: Probability = 0.2
    """The premium product's share of that supply."""
    premium_quality: Annotated[Positive, Field(gt=1)] = 1.2
    """Its quality; the regular product's is 1."""
    cv: NonNegative = 0.2
    """The sd of a delivery, as a share of its mean."""


def generate(settings: ShapingGeneratorKeys, seed: int) -> dict[str, Any]:
    """A season with uniform valuations, at which endless supply sells to half the customers."""
    random = np.random.default_rng(seed)
    supply = settings.availability * settings.periods * settings.arrivals / 2
    shares = {"premium": settings.premium_share, "regular": 1 - settings.premium_share}
    return {
        "kind": "demand-shaping",
        "periods": settings.periods,
        "products": [
            {"name": "premium", "quality": settings.premium_quality},
            {"name": "regular", "quality": 1},
        ],
        "replenishments": [
            {"item": name, "period": period, "value": supply * share * part}
            for (name, share), trend in zip(
                shares.items(), settings.profile.split("-"), strict=True
            )
            for period, part in enumerate(_parts(random, trend, settings).tolist(), 1)
        ],
        "customers": {
            "arrivals": settings.arrivals,
            "valuation": {"dist": "uniform", "low": 0, "high": 1},
        },
    }


def _parts(random: np.random.Generator, trend: str, settings: ShapingGeneratorKeys) -> Floats:
    """Each period's share of a product's supply. If every draw is negative, the means stand."""
    rising = np.arange(settings.periods, dtype=np.float64)
    mean = {"I": rising, "D": rising[::-1], "C": np.ones(settings.periods)}[trend]
    drawn = np.maximum(random.normal(mean, settings.cv * mean), 0.0)
    return np.asarray(drawn / drawn.sum() if drawn.any() else mean / mean.sum())
