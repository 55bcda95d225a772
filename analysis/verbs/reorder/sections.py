"""The tables and the picture of an order list."""

import numpy as np
import pandas as pd

from ....scenarios.buying.buyer import Buyer
from ....scenarios.display import COLORS, Axes, Picture, Table
from ...report.over_time import label_periods
from ...results.result import Section

DETAILS = ("By store", "To check")

_SHOWN, _PAST = 15, 52
_BRIEF = {
    "store": "store",
    "product": "product",
    "order": "order",
    "position": "position",
    "forecast": "forecast",
    "stockout_probability": "runs out after arrival (%)",
    "stockout_before_arrival": "before (%)",
}


def sections_of(lines: pd.DataFrame, buyer: Buyer) -> list[Section]:
    """The largest orders, the greatest risks, the forecast, and what to check."""
    largest = lines[lines["order"] > 0].nlargest(_SHOWN, "order")
    urgent = lines[lines["stockout_before_arrival"] > 0.5].nlargest(_SHOWN, "forecast")
    stores = lines.groupby("store", sort=False)[["order", "position", "forecast"]].sum()
    caption = (
        "Position is the stock on hand and on order. The forecast is for the period in which the "
        "order arrives. Every line is in to_frame(), and in the CSV file and workbook of --out."
    )
    return [
        _brief("Largest orders", largest, caption),
        _brief("Likely to run out first", urgent, "No order can come in time for these."),
        _forecast(buyer),
        table_of("By store", stores.reset_index()),
        table_of("To check", lines[lines["remark"] != ""][["store", "product", "order", "remark"]]),
    ]


def table_of(title: str, frame: pd.DataFrame, caption: str = "") -> Table:
    """A frame's columns, with whole numbers as such and None for NaN."""
    rows = [
        [
            (None if c != c else int(c) if c.is_integer() else c) if type(c) is float else c
            for c in row
        ]
        for row in zip(*(frame[name].tolist() for name in frame), strict=True)
    ]
    return Table(title, list(frame.columns), rows, caption)


def _brief(title: str, lines: pd.DataFrame, caption: str) -> Table:
    risks = {name: (100 * lines[name]).round() for name in _BRIEF if name.startswith("stockout")}
    return table_of(title, lines.assign(**risks)[list(_BRIEF)].rename(columns=_BRIEF), caption)


def _forecast(buyer: Buyer) -> Picture:
    history = buyer.history

    def draw(axes: Axes) -> None:
        now, ahead = history.periods, buyer.forecast(history.periods).mean.sum(axis=1)
        first = max(now - _PAST, 0)
        sold = np.where(history.is_recorded.any(axis=0), history.units.sum(axis=0), np.nan)
        dates = history.dates(first, now - first + len(ahead))
        axes.plot(dates[: now - first], sold[first:], color=COLORS[0], label="sold")
        axes.plot(dates[now - first :], ahead, "o--", ms=4, color=COLORS[5], label="forecast")
        axes.set(ylabel=f"units a {history.unit}", ylim=(0, None))
        label_periods(axes, dates, history.unit)

    return Picture("Sales and forecast", draw, "The sum over all series.", height=3.0)
