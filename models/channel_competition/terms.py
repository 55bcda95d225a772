"""The numbers of the game, and the names of its players and routes."""

import math
from typing import NamedTuple

FIRMS = ("store", "online")
STORE, ONLINE = range(2)

ROUTES = ("store", "showroom-store", "browse", "showroom-online", "direct", "try-online", "none")
"""What a customer can do, in the order that breaks ties."""
VIA_STORE, SHOWROOM_STORE, BROWSE, SHOWROOM_ONLINE, DIRECT, TRY_ONLINE, NONE = range(len(ROUTES))

TIE = 1e-9
"""Surpluses that are this close, as a share of the scale of money, count as equal."""


class ByFirm(NamedTuple):
    """A price, a profit or a regret of each firm."""

    store: float
    online: float


class GameTerms(NamedTuple):
    """All but the spread of the online order cost β. The symbols are those of the thesis."""

    fit_probability: float
    """ρ"""
    store_visit_cost: float
    """δ"""
    valuation: float = math.inf
    """v; if it is infinite, nobody who might like the product stays at home."""
    informed_share: float = 0.0
    """α"""
    store_cost: float = 0.0
    """cr"""
    online_cost: float = 0.0
    """ce"""
    traffic_cost: float = 0.0
    """φ"""
    visit_fee: float = 0.0
    """a"""
    refund_fee: bool = False
    block_browsing: bool = False
    showroom_visit_cost: float = math.inf
    """t; infinite where there is no showroom."""
    takes_returns: bool = False
    restocking_fee: float = 0.0
    """g"""
    fee_kept: float = 1.0
    """h"""
    return_cost: float = 0.0
    """k"""
