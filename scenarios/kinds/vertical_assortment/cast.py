"""The agents of `vertical-assortment`: one store, and customers who buy one product at most."""

from ....agents.customers.rules.quality import QualityTaste
from ....agents.sellers.catalogue import Offer
from ....sim.block import Block
from ...common.columns import column
from ...common.quality.cast import MenuMarket
from ...solution import Plan
from .keys import VerticalAssortment


def cast(block: Block, scenario: VerticalAssortment, plan: Plan) -> MenuMarket:
    """One selling period."""
    products, world = scenario.products, scenario.world
    offers = [
        Offer(
            p.name, cost_per_sale=p.cost, fixed_cost=p.fixed_cost, features={"quality": p.quality}
        )
        for p in products
    ]
    rule = QualityTaste(
        scenario.customers.valuation,
        column(products, "quality"),
        column(products, "cost"),
        taste_noise=world.taste_noise,
        stockout_probability=world.stockout_probability,
        budget=world.budget,
    )
    return MenuMarket(block, offers, plan, scenario.customers, rule)
