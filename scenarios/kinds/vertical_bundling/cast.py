"""The agents of `vertical-bundling`: one store, and customers who fill a basket."""

import numpy as np

from ....agents.customers.rules.quality_basket import QualityBasket
from ....agents.sellers.catalogue import Offer
from ....sim.block import Block
from ...common.quality.cast import MenuMarket
from ...solution import Plan
from .keys import BUNDLE, VerticalBundling
from .policies import suite_of


def cast(block: Block, scenario: VerticalBundling, plan: Plan) -> MenuMarket:
    """One selling period."""
    suite, world = suite_of(scenario), scenario.world
    things = [(product.name, product.cost, product.quality) for product in scenario.products]
    offers = [
        Offer(name, cost_per_sale=cost, features={"quality": quality})
        for name, cost, quality in (*things, (BUNDLE, suite.bundle_cost, suite.bundle_quality))
    ]
    rule = QualityBasket(
        suite.valuation,
        suite.quality,
        suite.extra_quality,
        sells=np.arange(len(offers)),
        taste_noise=world.taste_noise,
        purchase_hassle=world.purchase_hassle,
        notice_probability=world.notice_probability,
    )
    return MenuMarket(block, offers, plan, scenario.customers, rule)
