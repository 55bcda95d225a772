"""An axis of periods, which are dates or numbers."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


def label_periods(axes: "Axes", periods: "pd.Index[Any]", unit: str) -> None:
    """Name the horizontal axis, with short dates or whole numbers as its ticks."""
    from matplotlib import dates, ticker

    axes.set_xlabel(unit)
    if periods.dtype.kind == "M":
        chart_dates: Any = dates  # it has no type annotations
        axes.xaxis.set_major_locator(locator := chart_dates.AutoDateLocator(minticks=3))
        axes.xaxis.set_major_formatter(chart_dates.ConciseDateFormatter(locator))
    else:
        axes.xaxis.set_major_locator(ticker.MaxNLocator(integer=True))
