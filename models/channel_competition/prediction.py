"""What the model expects of customers at a pair of prices, per arriving customer."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from .game import Game
from .terms import DIRECT, NONE, ROUTES, ByFirm

_NOTICEABLE = 1e-3
_NEARLY_BEST = 1e-4


def route_shares(game: Game, prices: ByFirm, up_to: ArrayLike = np.inf) -> Floats:
    """The share of all customers that takes each route, and has an order cost of `up_to` at most.

    The first axis is that of `ROUTES`, and any others are those of `up_to`.
    """
    terms, split = game.terms, game.split(prices)
    low, high, cut, everyone = (
        game.order_cost.cdf(np.minimum(up_to, edge))
        for edge in (split.low, split.high, split.informed_cut, np.inf)
    )
    uninformed, informed_fit = (
        1 - terms.informed_share,
        terms.informed_share * terms.fit_probability,
    )
    shares = np.zeros((len(ROUTES), *everyone.shape))
    shares[split.untried] += uninformed * low
    shares[split.tried] += uninformed * (high - low)
    shares[split.offline] += uninformed * (everyone - high)
    shares[DIRECT] += informed_fit * cut
    shares[split.informed_offline] += informed_fit * (everyone - cut)
    shares[NONE] += (terms.informed_share - informed_fit) * everyone
    return shares


def consumer_surplus(game: Game, prices: ByFirm) -> float:
    """The mean surplus, given a finite valuation.

    A customer's surplus is that of her best offline route, plus ρ (high - β)⁺ + (1 - ρ) (low - β)⁺.
    """
    terms, split, fit = game.terms, game.split(prices), game.terms.fit_probability
    edges = np.maximum([split.low, split.high, split.informed_cut], 0.0)
    low, high, cut = edges - game.order_cost.expectation + game.order_cost.excess(edges)
    uninformed = fit * terms.valuation + split.offline_surplus + fit * high + (1 - fit) * low
    informed = fit * (terms.valuation + split.informed_surplus + cut)
    return float(uninformed + terms.informed_share * (informed - uninformed))


def regime(game: Game, prices: ByFirm) -> str:
    """Which routes uninformed customers take: e-direct (E), browsing (B) and retail (R).

    E-R is `boundary` where browsing is on the point of paying.
    """
    split = game.split(prices)
    low, high = game.order_cost.cdf([split.low, split.high]).tolist()
    shares = {"E": low, "B": high - low, "R": (1 - high) * (split.offline != NONE)}
    name = "-".join(letter for letter, share in shares.items() if share > _NOTICEABLE)
    behind = split.offline_surplus - (split.tried_surplus - game.terms.fit_probability * split.low)
    if name == "E-R" and behind <= _NEARLY_BEST * game.scale:
        return "boundary"
    return name or "none"
