"""What sellers expect of demand, by period and listing."""

from typing import NamedTuple

import numpy as np

from ....models.arrays import Floats
from ....models.inventory.demand import Forecast
from .arrays import MarketArrays


class ListingDemand(NamedTuple):
    """First choices at given prices."""

    forecast: Forecast
    freshest_share: Floats
    """By listing: the share of them who take the freshest unit."""
    by_offer: Floats
    """The mean in an average period, whether or not it is stocked."""
    mean_price: Floats
    """By offer: what they pay on average. It is 0 for what is not on sale."""


def listing_demand(market: MarketArrays, price: Floats) -> ListingDemand:
    """The sum over segments, which are independent. It is 0 for what is supplied on demand.

    Of n customers, each of whom chooses an offer with chance p, the mean is n p. The variance is
    n p for Poisson arrivals and n p (1 - p) for fixed ones, plus (n p)² times the extra variance.
    """
    offers, scenario = market.offers, market.scenario
    posted = offers.calendar.prices(price)
    parts = zip(market.customers, market.sights, market.game.segments, strict=True)
    expected = [
        choice.forecast(sight, demand, posted[..., sight.seen]) for choice, sight, demand in parts
    ]
    arrivals = offers.arrivals
    if (arrivals == arrivals[:, :1]).all() and all(x.is_steady for x in expected):
        arrivals = arrivals[:, :1]
    (mean, variance), freshest = (
        np.zeros((2, arrivals.shape[1], len(offers))),
        np.zeros(len(offers)),
    )
    for k, (shares, extra) in enumerate(expected):
        row, seen, count = scenario.segments[k], market.sights[k].seen, arrivals[k, :, None]
        place = slice(seen[0], seen[-1] + 1) if seen[-1] - seen[0] < len(seen) else seen
        own = count * shares
        mean[:, place] += own
        variance[:, place] += own + ((1 + extra) * (1 + row.arrivals_cv**2) - 1) * own**2
        if row.arrival_process == "fixed":
            variance[:, place] -= (count - (count % 1) * (1 - count % 1)) * shares**2
        freshest[place] += own.mean(axis=0) * (row.takes == "freshest")
    by_offer, paid = mean.mean(axis=0), np.where(price < np.inf, price, 0.0)
    if posted.ndim > 1:
        revenue = (mean * np.where(posted < np.inf, posted, 0.0)).mean(axis=0)
        np.divide(revenue, by_offer, out=paid, where=by_offer > 0)
    mean, variance = (_by_listing(market, each) for each in (mean, variance.clip(0)))
    share = offers.units(freshest) / mean.mean(axis=0).clip(1e-300) * market.listings.is_stocked
    shape = scenario.periods, len(market.listings)
    forecast = Forecast(np.broadcast_to(mean, shape), np.broadcast_to(variance, shape))
    return ListingDemand(forecast, np.minimum(share, 1.0), by_offer, paid)


def _by_listing(market: MarketArrays, table: Floats) -> Floats:
    return np.array([market.offers.units(row) for row in table]) * market.listings.is_stocked
