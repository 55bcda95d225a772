"""The best plan for a season, and three rules of thumb that never expedite."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..quality.hull import hull_from_origin
from ..quality.thresholds import thresholds_for
from .program import Program
from .season import LEAST_SHARE, Schedule, ShapingSeason


def optimal(season: ShapingSeason) -> tuple[Schedule, float]:
    """The plan of the convex program, and a profit that no plan can pass."""
    program = Program(season)
    (shares,), (shadow_price,) = program.solve(season.supply[None])
    sales = season.arrivals[:, None] * shares * (shares >= LEAST_SHARE)
    schedule = Schedule(season.prices_for(shares), _expediting(season, sales))
    return schedule, _bound(season, program.usable(season.supply), shadow_price)


def negligible_profit(season: ShapingSeason) -> float:
    """About the most that a plan gives up by leaving shares below `LEAST_SHARE` off sale."""
    dearest = season.quality.max() * max(float(season.valuation.quantile(1 - LEAST_SHARE)), 0.0)
    return float(LEAST_SHARE * season.arrivals.sum() * dearest)


def myopic(season: ShapingSeason) -> Schedule:
    """Treat each period as the last."""
    shares, stock = np.zeros((len(season.arrivals), len(season.quality))), season.stock
    for period, arrivals in enumerate(season.arrivals):
        stock = stock + season.deliveries[period]
        shares[period] = _one_period(season, arrivals, stock)
        stock = np.maximum(stock - arrivals * shares[period] @ season.usage, 0.0)
    return _schedule(season, shares)


def constant_prices(season: ShapingSeason) -> Schedule:
    """Price as if all the customers and all the supply came at once."""
    shares = _one_period(season, season.arrivals.sum(), season.supply[-1])
    return _schedule(season, np.tile(shares, (len(season.arrivals), 1)))


def sequential(season: ShapingSeason) -> Schedule:
    """Plan one product at a time from the best down, as if there were none below it."""
    shares, supply = np.zeros((len(season.arrivals), len(season.quality))), season.supply
    for product in np.argsort(-season.quality):
        alone = replace(
            season,
            quality=season.quality[[product]],
            cost=season.cost[[product]],
            usage=season.usage[[product]],
            expediting_cost=None,
        )
        program = Program(alone, above=np.minimum(shares.sum(axis=1), 1.0))
        shares[:, product] = program.solve(supply[None]).shares[0, :, 0]
        sold = np.cumsum(season.arrivals * shares[:, product])
        supply = supply - np.outer(sold, season.usage[product])
    return _schedule(season, shares)


def _one_period(season: ShapingSeason, arrivals: float, stock: Floats) -> Floats:
    period = replace(season, arrivals=np.array([arrivals]), expediting_cost=None)
    return np.asarray(Program(period).solve(stock[None, None]).shares[0, 0])


def _schedule(season: ShapingSeason, shares: Floats) -> Schedule:
    return Schedule(season.prices_for(shares), np.zeros(season.deliveries.shape))


def _expediting(season: ShapingSeason, sales: Floats) -> Floats:
    """The least that must be pulled forward for these sales."""
    if season.expediting_cost is None:
        return np.zeros(season.deliveries.shape)
    used = np.cumsum(sales, axis=0) @ season.usage
    short = np.where(season.expediting_cost < np.inf, np.maximum(used - season.supply, 0.0), 0.0)
    # A customer needs a whole unit, so 19.9999999 would serve one fewer than was meant.
    short = np.where(abs(short - short.round()) <= 1e-7 * used, short.round(), short)
    for period in reversed(range(len(short) - 1)):
        short[period] = np.minimum(short[period], short[period + 1] + season.deliveries[period + 1])
    return short


def _bound(season: ShapingSeason, supply: Floats, shadow_price: Floats) -> float:
    """The Lagrangian dual bound: charge supply at its multipliers, and price each period alone.

    It holds whatever the solver did and whatever the shape of r, so it is the plan's certificate.
    """
    if season.expediting_cost is not None:
        shadow_price = np.minimum(shadow_price, season.expediting_cost)
    costs = season.net_cost + np.cumsum(shadow_price[::-1], axis=0)[::-1] @ season.usage.T
    steps, slopes = [], []
    for arrivals, cost in zip(season.arrivals, costs, strict=True):
        chain = hull_from_origin(season.quality, cost)
        rise = np.diff(season.quality[chain], prepend=0.0)
        steps.append(arrivals * rise)
        slopes.append(np.diff(cost[chain], prepend=0.0) / rise)
    gain = thresholds_for(season.valuation).best(np.concatenate(slopes)).value
    supply_value = (shadow_price * supply).sum() + season.supply[-1] @ season.salvage
    return float(np.concatenate(steps) @ gain + supply_value)
