"""A seller's range and prices for all segments together, within its rules, by local search.

Two kinds of proposal take turns, and the firm's profit judges both. One is the best plan of the
`price_options`, which needs a mixed logit. The other adds, drops or swaps a product, for any
demand.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, islice, product

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..assortment.branching import good_assortment
from ..mip import Deadline
from ..product_line.optimal import Limits
from .best_response import Responder
from .climb import climb
from .firm_profit import FirmProfit
from .game import TOLERANCE, PriceGame
from .price_options import price_options, price_points
from .ruled_response import ROUNDING, RuledResponder, better

_MOST_PROPOSALS = 8
_MOST_ROUNDS = 3
_REPRICED = 10
"""Of the changes of range that are best at unchanged prices."""
_REPRICING = 10
"""What it costs to reprice, in evaluations of the profit."""

Reprice = Callable[[Floats], Floats]


def best_range(game: PriceGame, seller: int, price: Floats, limits: Limits) -> Floats:
    """The best plan found for a seller, which may stand for a firm's or a zone's sellers."""
    profit = FirmProfit(game, seller)
    if not profit.open.any():
        return price
    shelves = np.unique(game.rules.shelf[profit.open]).tolist()
    deadline = Deadline(limits.seconds)
    search = _RangeSearch(profit, price, limits.work, deadline)
    if len(shelves) == 1:
        return search.best(price)
    by_shelf, groups = replace(game, seller=game.rules.shelf), game.rules.price_group
    is_tied = (
        profit.free & (np.bincount(groups[profit.free], minlength=groups.max() + 1) > 1)[groups]
    )
    price = np.where((price < np.inf) | ~profit.open, search.reference, np.inf)
    for _ in range(_MOST_ROUNDS):
        before, shared = price < np.inf, search.reference.copy()
        in_zone = np.full(groups.max() + 1, np.nan)
        in_zone[groups[is_tied]] = shared[is_tied]
        in_zone[groups[is_tied & before]] = price[is_tied & before]
        stated = np.where(is_tied, in_zone[groups], game.list_price)
        for shelf in shelves:
            part, offers, _ = by_shelf.around(shelf)
            own = FirmProfit(replace(part, list_price=stated[offers]), shelf)
            price[offers] = _RangeSearch(
                own, price[offers], limits.work / len(shelves), deadline
            ).best(price[offers])
        price = search.finished(search.repriced(price))
        if deadline.passed or np.array_equal(before, price < np.inf):
            break
    return price


def nearest_within_rules(game: PriceGame, seller: int, price: Floats) -> Floats:
    """One seller's plan with what is required, at allowed prices, and cut to its limits."""
    profit = FirmProfit(game, seller)
    price = np.where(profit.open | ~profit.ours, price, np.inf)
    if (lacking := profit.open & game.rules.required & (price == np.inf)).any():
        price = np.where(lacking, _RangeSearch(profit, price, 0.0, Deadline()).reference, price)
    return _trimmed(profit, game.rules.allowed(price, profit.free))


def _trimmed(profit: FirmProfit, price: Floats) -> Floats:
    """The plan within the limits, after dropping what earns least for its share of them."""
    rules = profit.game.rules
    optional = profit.open & ~rules.required
    while ((excess := rules.overfill(price < np.inf)[:, profit.open.argmax()]) > 0).any():
        use, too_much = (rules.space, excess[1]) if excess[1] > 0 else (1.0 * optional, excess[0])
        offers = np.flatnonzero(optional & (price < np.inf) & (use > 0))
        offers = offers[np.argsort(profit.by_offer(price)[offers] / use[offers], kind="stable")]
        count = int(np.searchsorted(np.cumsum(use[offers]), too_much / 2))
        price = _without(price, offers[: max(count, 1)])
    return price


class _RangeSearch:
    def __init__(self, profit: FirmProfit, price: Floats, work: float, deadline: Deadline) -> None:
        self._deadline = deadline
        self.profit, self.rules, self.work = profit, profit.game.rules, work
        game = profit.game
        everything = np.where(profit.free, game.cost, game.list_price)
        everything = np.where(profit.open & (~profit.free | (price == np.inf)), everything, price)
        self.reference = self.rules.allowed(everything, profit.free)
        """Prices with all offers on sale, at which one that is added starts."""
        if profit.free.any():
            self.reference = self._responder(everything < np.inf).search(self.reference)
        is_alone = not np.isnan(game.list_price[~profit.free]).any()
        self.prices_stock = is_alone and profit.is_stocked and profit.is_logit
        """Whether prices allow for the cost of stock. Among rivals they must be a responder's."""

    def best(self, price: Floats) -> Floats:
        """The best of the searches from the present plan and from the whole range."""
        profit = self.profit
        start = _trimmed(profit, self.reference)
        if not np.array_equal(start, self.reference):
            start = self.repriced(start)
        if (dropped := profit.open & (price == np.inf) & ~self.rules.required).any():
            present = np.where(profit.free & (price < np.inf), price, self.reference)
            present = self.rules.allowed(np.where(dropped, np.inf, present), profit.free)
            start = better(profit, self.repriced(_trimmed(profit, present)), start)
        best = self._improved(start, self.repriced)
        best, can_afford = (
            self.finished(best),
            self.work > _REPRICED * _REPRICING * profit.trial_work,
        )
        if self.prices_stock and self._has_smooth_prices and can_afford:
            best = self._improved(best, self.finished)
        if profit.is_logit or profit.exactly(best) >= profit.exactly(start):
            return best
        return start  # the stand-in misled

    def repriced(self, price: Floats) -> Floats:
        """The same range at the nearest best prices."""
        if not (self.profit.free & (price < np.inf)).any():
            return price
        return self._responder(price < np.inf).respond(price)

    def finished(self, price: Floats) -> Floats:
        """The same, with the cost of stock counted where it can be."""
        if self.prices_stock and self._has_smooth_prices and not self._deadline.passed:
            return climb(self.profit, price, self.work)
        return price

    @property
    def _has_smooth_prices(self) -> bool:
        return bool(self.profit.free.any()) and not self.rules.endings.fractions

    def _responder(self, listed: Bools) -> Responder:
        return RuledResponder(self.profit, listed, TOLERANCE, self.work / _REPRICED)

    def _improved(self, price: Floats, reprice: Reprice) -> Floats:
        self._trials = self.work / self.profit.trial_work
        most = self.profit(price)
        for _ in range(_MOST_PROPOSALS + int(self._trials / _REPRICING)):
            if self._deadline.passed:
                break
            for proposal in map(reprice, self._proposals(price)):
                self._trials -= _REPRICING
                if (height := self.profit(proposal)) > most + ROUNDING * abs(most):
                    price, most = proposal, height
                    break
            else:
                break
        return price

    def _proposals(self, price: Floats) -> Iterator[Floats]:
        profit = self.profit
        if profit.types is not None and not np.array_equal(
            whole := self._among_points(price), price
        ):
            yield whole
        earned = np.where(profit.open & ~self.rules.required, profit.by_offer(price), 0.0)
        if losing := int((earned < 0).sum()):
            yield _without(price, np.argsort(earned, kind="stable")[: (losing + 1) // 2])
        near = list(islice(self._neighbours(price), max(int(self._trials / 2), 0)))
        self._trials -= len(near)
        near.sort(key=lambda each: -profit(each))
        yield from near[: _REPRICED if profit.free.any() else 1]

    def _among_points(self, price: Floats) -> Floats:
        offers = np.flatnonzero(self.profit.open)
        count = int(min(self.work / self.profit.trial_work / 5, 16))
        anchor = np.where(price < np.inf, price, self.reference)
        points = price_points(self.profit, anchor, offers, count)[0]
        options = price_options(self.profit, price, offers, points, chooses_range=True)
        return options.prices(good_assortment(options.problem, options.present, self.work), price)

    def _neighbours(self, price: Floats) -> Iterator[Floats]:
        """The plans within the limits that add a product, drop one, or do both."""
        profit, rules, listed = self.profit, self.rules, price < np.inf
        room = -rules.overfill(listed)[:, profit.open.argmax()]
        dropped = np.flatnonzero(profit.open & listed & ~rules.required)[:, None]
        added, none = np.flatnonzero(profit.open & ~listed)[:, None], [dropped.ravel()[:0]]
        for out, into in chain(
            product(dropped, none), product(none, added), product(dropped, added)
        ):
            more_space = rules.space[into].sum() - rules.space[out].sum()
            if len(into) - len(out) <= room[0] and more_space <= room[1]:
                changed = _without(price, out)
                changed[into] = self.reference[into]
                yield changed


def _without(price: Floats, offers: Ints) -> Floats:
    price = price.copy()
    price[offers] = np.inf
    return price
