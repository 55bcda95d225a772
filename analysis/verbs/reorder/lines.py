"""The order list: a line for each series, with the reasons for its order."""

import numpy as np
import pandas as pd

from ....models.arrays import Bools
from ....models.inventory.risk import stockout_risk
from ....scenarios.buying.buyer import Buyer
from ....scenarios.buying.stock import StockRows, StockState

NO_HISTORY, NO_STOCK = "no history", "no row of stock"
NOT_CARRIED, NEVER_SOLD, LITTLE_HISTORY = "long off the shelf", "never sold", "little history"
FEW_PERIODS = 4

MEANINGS = {
    "order": "units to order now, in whole cases",
    "due": "the periods until they can be sold",
    "on_hand": "units that can be sold now",
    "on_order": "units on their way",
    "position": "on hand and on order, before this order",
    "forecast": "mean demand in the first period that this order serves",
    "forecast_sd": "its standard deviation",
    "forecast_total": "mean demand from now until the next order arrives",
    "stockout_probability": "the chance of running out between this order's arrival and the next's",
    "stockout_before_arrival": "the chance of running out before this order arrives",
    "remark": "why the line needs a look",
}


def order_lines(buyer: Buyer, stock: StockRows, remarks: dict[str, Bools]) -> pd.DataFrame:
    """The columns store, product and those of `MEANINGS`. What cannot be forecast is NaN."""
    history, terms = buyer.history, buyer.terms
    state = stock.state(history, terms.horizon, terms.shelf_life)
    outlook, series = buyer.outlook(history.periods), np.arange(len(history.keys))
    orders = outlook.orders(StockState(*(each[None] for each in state)))[0]
    arriving = state.due.copy()
    arriving[:, 0] = state.on_hand
    arriving[series, terms.lead_time] += orders
    risk = stockout_risk(buyer.items, outlook.forecast, arriving, state.expiring)
    mean, variance = outlook.forecast
    forecasts = {
        "forecast": mean[terms.lead_time, series],
        "forecast_sd": np.sqrt(variance[terms.lead_time, series]),
        "forecast_total": mean.cumsum(axis=0)[terms.lead_time + terms.order_every - 1, series],
        "stockout_probability": risk.after_arrival,
        "stockout_before_arrival": risk.before_arrival,
    }
    is_unknown = remarks[NO_HISTORY] | remarks[NOT_CARRIED]
    flags = np.array(list(remarks.values())).T.tolist()
    columns = {
        "order": orders.astype(np.int64),
        "due": terms.lead_time,
        "on_hand": state.on_hand,
        "on_order": state.due.sum(axis=1),
        "position": state.on_hand + state.due.sum(axis=1),
        **{name: np.where(is_unknown, np.nan, each.round(3)) for name, each in forecasts.items()},
        "remark": ["; ".join(x for x, on in zip(remarks, own, strict=True) if on) for own in flags],
    }
    return pd.DataFrame(columns, history.index).reset_index()


def remarks_of(buyer: Buyer, stock: StockRows) -> dict[str, Bools]:
    """For each reason to look at a line: the series to which it applies."""
    history = buyer.history
    periods, is_carried = (
        (history.available > 0).sum(1),
        buyer.forecaster.is_carried(history.periods),
    )
    return {
        NO_HISTORY: periods == 0,
        NO_STOCK: ~stock.is_listed(history),
        NOT_CARRIED: (periods > 0) & ~is_carried,
        NEVER_SOLD: is_carried & ~history.units.any(axis=1),
        LITTLE_HISTORY: is_carried & (periods < FEW_PERIODS),
    }
