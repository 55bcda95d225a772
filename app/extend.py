"""The parts from which a new kind is built. `docs/extending.md` shows how they fit together."""

from .agents.customers.arrivals import Segment
from .agents.customers.crowd import Crowd
from .agents.customers.rules.logit import Logit
from .agents.customers.shelves import NOTHING, ask_for, in_stock, settle_for
from .agents.policies.ordering import BaseStock, OpeningOrder, ReviewSchedule, StandingOrder
from .agents.policies.policy import NOT_ON_SALE, Ordering, Pricing, View
from .agents.policies.pricing import FixedPrices
from .agents.sellers.catalogue import Offer
from .agents.sellers.seller import Seller, Stockroom
from .agents.supply.source import Source
from .agents.supply.supplier import Contract, Supplier, Yield
from .models.purchasing import Freight, Tariff, Tier, Vendor
from .scenarios.common.customers import Customers
from .scenarios.display import Picture, Table
from .scenarios.distributions import AnyDistribution
from .scenarios.keys import Keys, NonNegative, Number, Planning, Positive, Row, Rows
from .scenarios.kind import Alternative, Deviation, Kind, Lever
from .scenarios.loading import check_keys
from .scenarios.registry import register
from .scenarios.scenario import Scenario
from .scenarios.solution import Plan, Solution
from .sim.arrays import Floats
from .sim.block import Block
from .sim.compiled import both_engines
from .sim.draws import normal, uniform
from .sim.market import Actor, Market

__all__ = [
    "NOTHING",
    "NOT_ON_SALE",
    "Actor",
    "Alternative",
    "AnyDistribution",
    "BaseStock",
    "Block",
    "Contract",
    "Crowd",
    "Customers",
    "Deviation",
    "FixedPrices",
    "Floats",
    "Freight",
    "Keys",
    "Kind",
    "Lever",
    "Logit",
    "Market",
    "NonNegative",
    "Number",
    "Offer",
    "OpeningOrder",
    "Ordering",
    "Picture",
    "Plan",
    "Planning",
    "Positive",
    "Pricing",
    "ReviewSchedule",
    "Row",
    "Rows",
    "Scenario",
    "Segment",
    "Seller",
    "Solution",
    "Source",
    "StandingOrder",
    "Stockroom",
    "Supplier",
    "Table",
    "Tariff",
    "Tier",
    "Vendor",
    "View",
    "Yield",
    "ask_for",
    "both_engines",
    "check_keys",
    "in_stock",
    "normal",
    "register",
    "settle_for",
    "uniform",
]
