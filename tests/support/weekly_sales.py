"""Small synthetic histories, for `backtest` and `reorder`."""

import numpy as np
import pandas as pd

TERMS = {"lead_time": 2, "holding_cost": 0.2, "shortage_cost": 1.0}
LEVELS = {"Rye": 20.0, "Oat": 4.0, "Spelt": 0.6}


def weekly_sales(weeks=40, stores=("North", "South"), seed=0, *, promotions=False):
    """Poisson sales. A promotion triples them."""
    rng = np.random.default_rng(seed)
    dates = pd.date_range("2024-01-01", periods=weeks, freq="7D")
    rows = pd.MultiIndex.from_product([stores, LEVELS, dates], names=["store", "product", "period"])
    sales = rows.to_frame(index=False)
    promo = (rng.random(len(sales)) < 0.2) * promotions
    sales["available"] = 1 * (rng.random(len(sales)) > 0.05)
    rate = sales["product"].map(LEVELS) * (1 + 2 * promo) * sales["available"]
    sales["units"] = rng.poisson(rate)
    return sales.assign(promo=1 * promo) if promotions else sales


def stock_of(sales, units=5):
    return sales[["store", "product"]].drop_duplicates().assign(units=units).reset_index(drop=True)


def one_series(units):
    return pd.DataFrame({"product": "Rye", "period": range(1, len(units) + 1), "units": units})
