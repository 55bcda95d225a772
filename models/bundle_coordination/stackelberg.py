"""The Stackelberg game: the supplier leads with wholesale prices, and the retailer follows.

Rather than nest one search in another, the supplier searches over retail prices P, and takes the
wholesale prices w at which P meets the retailer's first-order conditions. The retailer might still
prefer other prices at w, so the search pays a penalty for that regret against a list of other
prices and of moves away from P. What it finds bounds the supplier's profit from above. The true
best response joins both lists, until the retailer gains nothing by leaving P or the bound is met.
"""

import itertools

import numpy as np

from ..arrays import Floats
from ..cube_search import maximize_in_cube
from ..search import maximize
from .menus import APART, MIXED, WITH_BUNDLE, Menu
from .retailer import Chain, ChainPrices, best_prices

_PENALTY = 1000.0  # for each unit of money by which a constraint is broken
_REGRET = 1e-9  # as a share of the retailer's profit, this much is a tie
_GAP = 1e-6
_MOST_ROUNDS = 10
_STRIDES = np.array([[1.0], [0.25], [-0.25]])  # the multiples of a move that are kept


def lead_mixed(chain: Chain) -> ChainPrices:
    """The best of the menus. The bundle can be withheld only if it costs more than its parts."""
    best = lead(chain, APART) if _may_withhold(chain) else None
    for menu in WITH_BUNDLE:
        best = lead(chain, menu, best)
    assert best is not None
    return best


def lead(chain: Chain, menu: Menu, known: ChainPrices | None = None) -> ChainPrices:
    """The supplier's best terms for one menu, or the `known` terms if those are no worse."""
    side = np.linspace(0.0, 1.0, (129, 25, 9)[menu.size - 1])
    others = menu.prices(
        chain.valuations, np.array(list(itertools.product(side, repeat=menu.size)))
    )
    moves, found = np.empty((0, 3)), [] if known is None else [known]
    for _ in range(_MOST_ROUNDS):
        terms = _search(chain, menu, others, moves)
        retailer, bound = chain.profits(terms)
        if any(chain.profits(each)[1] >= (1 - _GAP) * bound for each in found):
            break
        response = terms._replace(price=best_prices(chain, menu, terms.wholesale))
        if retailer >= (1 - _REGRET) * chain.profits(response)[0]:
            found += [terms, response]
            break
        found.append(response)
        move = np.where(menu, response.price, 0.0) - np.where(menu, terms.price, 0.0)
        others, moves = np.vstack([others, response.price]), np.vstack([moves, _STRIDES * move])
    return _best_for_supplier(chain, found)


def discount_bundle(chain: Chain) -> ChainPrices:
    """The best wholesale price of the bundle, with the other two held at their best without it."""
    apart = lead(chain, APART)
    least, most = chain.cost[2], apart.wholesale[:2].sum()
    if least > most:
        return apart

    def terms(bundle: Floats) -> ChainPrices:
        wholesale = np.where([False, False, True], bundle[..., None], apart.wholesale)
        return ChainPrices(best_prices(chain, MIXED, wholesale), wholesale)

    grid = np.linspace(least, most, 17)
    best = terms(
        maximize(lambda bundle: chain.profits(terms(bundle))[1], grid, peaks=2, zooms=6).at
    )
    return _best_for_supplier(chain, [apart, best]) if _may_withhold(chain) else best


def _search(chain: Chain, menu: Menu, others: Floats, moves: Floats) -> ChainPrices:
    valuations = chain.valuations
    other_sales = valuations.sales(others)
    other_revenue = (np.where(menu, others, 0.0) * other_sales).sum(axis=-1)

    def inducing(points: Floats) -> tuple[ChainPrices, Floats, Floats]:
        price = menu.prices(valuations, points)
        sales = valuations.sales(price)
        margin = valuations.margins(price, sales)
        return ChainPrices(price, np.where(menu, price - margin, chain.cost)), sales, margin

    def penalized_profit(points: Floats) -> Floats:
        (price, wholesale), sales, margin = inducing(points)
        markup = (wholesale - chain.cost) * sales
        deviation = (other_revenue - wholesale @ other_sales.T).max(axis=-1)
        if len(moves):
            moved = ChainPrices(price[..., None, :] + moves, wholesale[..., None, :])
            deviation = np.maximum(deviation, chain.profits(moved)[0].max(axis=-1))
        violation = np.maximum(deviation - (margin * sales).sum(axis=-1), 0.0)
        violation += np.maximum(-markup, 0.0).sum(axis=-1)
        if menu == MIXED:
            violation += np.maximum(wholesale[..., 2] - wholesale[..., :2].sum(axis=-1), 0.0)
        return np.asarray(markup.sum(axis=-1) - _PENALTY * violation)

    best = maximize_in_cube(penalized_profit, menu.size, points=menu.grid_points, tolerance=1e-11)
    price, wholesale = inducing(best.at)[0]
    wholesale = np.maximum(wholesale, chain.cost)
    if menu == MIXED:
        wholesale[:2] += max(wholesale[2] - wholesale[:2].sum(), 0.0) / 2
    return ChainPrices(price, wholesale)


def _may_withhold(chain: Chain) -> bool:
    return bool(chain.cost[2] > sum(chain.cost[:2]))


def _best_for_supplier(chain: Chain, choices: list[ChainPrices]) -> ChainPrices:
    """Of terms that are as good to within rounding, the first."""
    profits = np.array([chain.profits(terms)[1] for terms in choices])
    return choices[int(np.argmax(profits >= profits.max() * (1 - 1e-9)))]
