"""Synthetic purchases and sales of customers who draw their tastes and take the best option."""

import numpy as np
import pandas as pd

NAMES = ["Rye", "Oat", "Spelt"]
CONSTANTS = np.array([3.0, 3.5, 2.0])
PRICE, FEATURED = -1.2, 0.6


def purchases(occasions=2000, seed=0, *, with_leavers=True):
    rng = np.random.default_rng(seed)
    price = rng.uniform(2, 4, (occasions, 3)).round(2)
    featured = (rng.random((occasions, 3)) < 0.2).astype(int)
    utility = np.c_[CONSTANTS + PRICE * price + FEATURED * featured, np.zeros(occasions)]
    best = (utility + rng.gumbel(size=utility.shape)).argmax(axis=1)
    table = pd.DataFrame(
        {
            "occasion": np.arange(occasions).repeat(3),
            "product": NAMES * occasions,
            "chosen": (best[:, None] == np.arange(3)).ravel().astype(int),
            "price": price.ravel(),
            "featured": featured.ravel(),
        }
    )
    return table if with_leavers else table[(best < 3).repeat(3)]


def sales(periods=40, seed=0, visitors=400):
    """Spelt is off the shelf in every other period."""
    rng = np.random.default_rng(seed)
    rows = []
    for period in range(periods):
        price, available = rng.uniform(2, 4, 3).round(2), np.array([1, 1, period % 2])
        utility = np.append(np.where(available, CONSTANTS + PRICE * price, -np.inf), 0)
        best = (utility + rng.gumbel(size=(visitors, 4))).argmax(axis=1)
        units = np.bincount(best, minlength=4)[:3]
        rows += [
            (period, *row, visitors) for row in zip(NAMES, price, units, available, strict=True)
        ]
    return pd.DataFrame(
        rows, columns=["period", "product", "price", "units", "available", "visitors"]
    )
