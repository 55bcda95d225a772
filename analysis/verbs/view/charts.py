"""The page's charts. One that would have nothing to show is left out."""

from collections.abc import Callable, Iterator
from functools import partial
from statistics import fmean

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ....scenarios.display import COLORS, GREY, Picture, short
from ...report.wording import printable
from .playback import Recording
from .series import Series, grouped, series_of
from .timeline import draw_timeline

_WIDTH, _HEIGHT = 5.6, 3.0  # inches, for two charts side by side
_SHORTEST_AXIS = 12
_NOTHING, _NO_ROUTE, _LOST = "(wanted nothing)", "(stayed at home)", "(lost: sold out)"
_FIXED_COLORS = {_NOTHING: "#D5D8DC", _NO_ROUTE: "#D5D8DC", _LOST: GREY}


def pictures_of(recording: Recording, objective: str) -> list[Picture]:
    """Customers' choices, shelves, prices, profit and vehicles, as far as the market has them."""
    if not recording.snapshots:
        return []
    pictures = [
        _picture(title, partial(_over_time, recording, draw, series, unit))
        for title, unit, draw, series in _contents(recording, objective)
        if series
    ]
    if recording.spans:
        title = "Vehicles" if recording.periods > 1 else "Journeys in this replication"
        pictures.append(_picture(title, partial(draw_timeline, recording)))
    return pictures


_Draw = Callable[[Axes, list[int], Series], None]


def _contents(recording: Recording, objective: str) -> Iterator[tuple[str, str, _Draw, Series]]:
    snapshots, last = recording.snapshots, recording.snapshots[-1]
    prices = [{k: t.price for k, t in s.trade.items() if t.price is not None} for s in snapshots]
    on_sale = set().union(*prices)
    offers = grouped([line for line in last.trade if line in on_sale])
    sales = series_of(offers, [{k: t.sales for k, t in s.trade.items()} for s in snapshots])
    unserved = {
        _LOST: [sum(trade.lost_sales for trade in s.trade.values()) for s in snapshots],
        _NOTHING: [s.no_purchase for s in snapshots],
    }
    yield "Customers' choices", "choices", _stack, sales | _if_any(unserved)
    routes = {name: [s.routes[name] for s in snapshots] for name in last.routes}
    routes[_NO_ROUTE] = routes.pop("none", [])
    yield "Routes to a store or online", "customers", _stack, _if_any(routes)
    left = {line for s in snapshots for line, units in s.shelves.items() if units}
    # A product that has always sold out is kept in, so that the others keep their colours.
    items = grouped([line for line in last.shelves if left and (line in left or line in on_sale)])
    yield "Left on the shelves", "units", _levels, series_of(items, [s.shelves for s in snapshots])
    is_mean = any(len(lines) > 1 for lines in offers.values())
    yield "Prices", "mean price" if is_mean else "price", _lines, series_of(offers, prices, fmean)
    firms = grouped([("", name) for name in last.profit])
    profit = series_of(firms, [{("", k): v for k, v in s.profit.items()} for s in snapshots])
    if recording.periods > 1:
        yield "Profit so far", "money", _lines, profit
    elif len(last.profit) > 1:
        yield "Profit", "money", _lines, profit
    else:
        results = {objective: [s.metrics[objective] for s in snapshots]}
        yield objective.capitalize(), objective, _lines, results


def _if_any(series: Series) -> Series:
    return {label: values for label, values in series.items() if any(values)}


def _picture(title: str, draw: Callable[[Axes], None]) -> Picture:
    def narrowly(axes: Axes) -> None:
        figure = axes.get_figure(root=True)
        assert figure is not None
        figure.set_figwidth(_WIDTH)
        draw(axes)

    return Picture(title, narrowly, height=_HEIGHT)


def _over_time(recording: Recording, draw: _Draw, series: Series, unit: str, axes: Axes) -> None:
    by_period = recording.periods > 1
    times = [s.period if by_period else s.replication for s in recording.snapshots]
    draw(axes, times, series)
    end = max(times[-1], min(recording.periods, _SHORTEST_AXIS) if by_period else _SHORTEST_AXIS)
    axes.set(xlim=(times[0] - 0.5, end + 0.5), ylabel=unit)
    axes.set_xlabel("period" if by_period else "replication")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    labels = [short(printable(label), 22) for label in series]
    handles = [*axes.patches, *axes.lines]  # given outright, or a name like _x would be dropped
    axes.legend(handles, labels, loc="upper left", bbox_to_anchor=(1, 1), handlelength=1.2)


def _stack(axes: Axes, times: list[int], series: Series) -> None:
    edges, floor = np.append(times, times[-1] + 1) - 0.5, np.zeros(len(times))
    for color, (label, values) in zip(COLORS * 2, series.items(), strict=False):
        top = floor + values
        axes.stairs(top, edges, baseline=floor, fill=True, color=_FIXED_COLORS.get(label, color))
        floor = top
    axes.set_ylim(bottom=0)


def _lines(axes: Axes, times: list[int], series: Series) -> None:
    for values in series.values():
        axes.plot(times, values, marker="o", markersize=3.5 if len(times) <= 30 else 1.5)


def _levels(axes: Axes, times: list[int], series: Series) -> None:
    _lines(axes, times, series)
    axes.update_datalim([(times[0], 0)])
    axes.autoscale_view()
