"""The parts from which a new kind is built. `docs/extending.md` shows how they fit together."""

from .agents.customers.arrivals import Segment
from .agents.customers.crowd import Crowd
from .agents.customers.rules.logit import Logit
from .agents.customers.shelves import NOTHING, ask_for, in_stock, settle_for
from .agents.policies.ordering import OpeningOrder
from .agents.policies.policy import NOT_ON_SALE
from .agents.policies.pricing import FixedPrices
from .agents.sellers.catalogue import Offer
from .agents.sellers.seller import Seller, Stockroom
from .agents.supply.source import Source
from .scenarios.common.customers import Customers
from .scenarios.display import Picture
from .scenarios.distributions import AnyDistribution
from .scenarios.keys import Keys, NonNegative, Number, Planning, Positive, Row, Rows
from .scenarios.kind import Kind, Lever
from .scenarios.registry import register
from .scenarios.scenario import Scenario
from .scenarios.solution import Solution
from .sim.compiled import both_engines
from .sim.draws import normal, uniform
from .sim.market import Actor, Market

__all__ = [
    "NOTHING",
    "NOT_ON_SALE",
    "Actor",
    "AnyDistribution",
    "Crowd",
    "Customers",
    "FixedPrices",
    "Keys",
    "Kind",
    "Lever",
    "Logit",
    "Market",
    "NonNegative",
    "Number",
    "Offer",
    "OpeningOrder",
    "Picture",
    "Planning",
    "Positive",
    "Row",
    "Rows",
    "Scenario",
    "Segment",
    "Seller",
    "Solution",
    "Source",
    "Stockroom",
    "ask_for",
    "both_engines",
    "in_stock",
    "normal",
    "register",
    "settle_for",
    "uniform",
]
