"""Policies that order stock. Arrays have an entry for each item."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...models.inventory.orders import Replenisher
from ...models.inventory.pipeline import Pipeline
from ...sim.arrays import Bools, Floats, Ints
from .policy import View


@dataclass(frozen=True)
class OpeningOrder:
    """One order in the first period, and none after it."""

    units: ArrayLike = 0.0

    def orders(self, view: View) -> ArrayLike:
        """The order, if this is the first period."""
        return self.units if view.period == 1 else 0.0


@dataclass(frozen=True)
class ReviewSchedule:
    """Periodic review: when a seller orders, and how long each order takes."""

    lead_time: Ints
    review_period: int
    season: Floats
    """By period: the customers that it expects, in any unit."""

    def orders_in(self, period: int) -> Bools:
        """Which items it orders now. It orders none that would come after the last period."""
        in_time = period + self.lead_time <= len(self.season)
        return np.asarray(in_time & ((period - 1) % self.review_period == 0))

    def seasonal_index(self, period: int) -> Floats:
        """The demand that an order placed now must cover, as a multiple of its mean."""
        periods, so_far = len(self.season), self._so_far
        cover = np.minimum(self.lead_time + self.review_period, periods)
        coming = so_far[np.minimum(period - 1 + cover, periods)] - so_far[period - 1]
        return np.asarray(coming * periods / (cover * (so_far[-1] or 1.0)))

    @cached_property
    def _so_far(self) -> Floats:
        return np.append(0.0, np.cumsum(self.season))


@dataclass(frozen=True)
class BaseStock:
    """Raises the inventory position, on hand and on order, to a level that follows the season."""

    level: Floats
    """At an average time."""
    good_share: Floats
    """The mean share of an order that comes fit to sell."""
    schedule: ReviewSchedule

    def level_in(self, period: int) -> Floats:
        """The level for one period."""
        return np.floor(self.level * self.schedule.seasonal_index(period) + 0.5)

    def orders(self, view: View) -> Floats:
        """The shortfall, enlarged by what is expected to be unfit."""
        short = np.maximum(self.level_in(view.period) - view.stock - view.on_order, 0.0)
        return np.asarray(np.round(short / self.good_share) * self.schedule.orders_in(view.period))


@dataclass(frozen=True)
class StandingOrder:
    """The same order each time, whatever has sold."""

    units: Floats
    schedule: ReviewSchedule

    def orders(self, view: View) -> Floats:
        """The order, if it is time for one."""
        return np.asarray(self.units * self.schedule.orders_in(view.period))


class Replenishment:
    """Orders by a planned rule for each item, from a forecast and its own stock and orders."""

    def __init__(self, replenisher: Replenisher, pipeline: Pipeline | None = None) -> None:
        """`pipeline` holds what is on its way at the start; by default, nothing."""
        self._replenisher, self._pipeline = replenisher, pipeline
        self._looks_ahead = replenisher.items["lead_time"][replenisher.rules["projected"]].any()

    def orders(self, view: View) -> Floats:
        """This period's orders."""
        policy, rows = self._replenisher, len(view.stock)
        if not self._looks_ahead:
            return policy.orders(view.period, view.stock, view.expiring, view.on_order[..., None])
        self._pipeline = pipeline = self._pipeline or Pipeline(policy.items, rows, view.periods)
        pipeline.open_period(view.on_order)
        pipeline.add(orders := policy.orders(view.period, view.stock, view.expiring, pipeline.due))
        return orders
