"""The agents of `product-line`: one store, and customers who choose by multinomial logit."""

from ....agents.customers.arrivals import Segment
from ....agents.customers.crowd import Crowd
from ....agents.customers.rules.logit import Logit
from ....agents.policies.ordering import OpeningOrder
from ....agents.policies.policy import NOT_ON_SALE
from ....agents.policies.pricing import FixedPrices
from ....agents.sellers.catalogue import Offer
from ....agents.sellers.seller import Seller, Stockroom
from ....agents.supply.source import Source
from ....models.rounding import whole_units
from ....sim.arrays import Floats
from ....sim.block import Block
from ....sim.market import Market
from ...common.columns import column
from ...common.measures import listed_by, store_metrics
from ...common.rules.posting import bind_sellers
from ...solution import Plan
from .keys import LineProduct, ProductLine, products_for
from .rules import prices_in, stated_rules


class ProductLineMarket(Market):
    """One selling period."""

    def __init__(self, block: Block, scenario: ProductLine, plan: Plan) -> None:
        products = products_for(scenario, list(plan["price"]))
        customers, world = scenario.customers, scenario.world
        super().__init__(block, items=[product.name for product in products])
        stocked, stock = "stock" in plan, plan.get("stock", {})
        self.store = Seller(
            self,
            "store",
            [_offer(product, stocked=stocked) for product in products],
            pricing=FixedPrices([plan["price"].get(each.name, NOT_ON_SALE) for each in products]),
            ordering=OpeningOrder(whole_units([stock.get(each.name, 0) for each in products])),
            source=Source([product.cost for product in products]),
            stockroom=Stockroom(
                salvage=[product.salvage for product in products],
                spoilage_probability=world.spoilage_probability,
            ),
        )
        rules = stated_rules(scenario, products)
        bind_sellers([self.store], rules, prices_in(plan, rules))
        rule = Logit(
            column(products, "mean_valuation"),
            customers.noise_scale,
            customers.no_purchase_utility,
            world.substitution,
        )
        segment = Segment(
            customers.arrivals, customers.arrival_process, demand_factor=world.demand_factor
        )
        self.crowd = Crowd(self, [segment], rule)

    def measure(self) -> dict[str, Floats]:
        """Totals for the period, and the figures of each listed product."""
        return store_metrics(self.store, listed_by(self.store), no_purchase=self.crowd.no_purchase)


def _offer(product: LineProduct, *, stocked: bool) -> Offer:
    return Offer(
        product.name,
        uses={product.name: 1.0} if stocked else {},
        cost_per_sale=0.0 if stocked else product.cost,
        shortage_cost=product.shortage_cost,
        fixed_cost=product.fixed_cost,
        features={"mean_valuation": product.mean_valuation},
    )
