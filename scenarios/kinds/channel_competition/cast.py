"""The agents of `channel-competition`: a store, an e-tailer, and customers who pick a route."""

from ....agents.customers.arrivals import Segment
from ....agents.customers.crowd import Crowd
from ....agents.customers.rules.channel import ChannelChoice, ChannelFrictions, Pairing
from ....agents.customers.shelves import NOTHING
from ....agents.policies.policy import NOT_ON_SALE, Pricing
from ....agents.policies.pricing import FixedPrices
from ....agents.sellers.catalogue import Offer
from ....agents.sellers.etailer import Etailer
from ....agents.sellers.seller import Seller
from ....models.channel_competition.terms import ByFirm
from ....models.distributions import Constant
from ....sim.arrays import Floats
from ....sim.block import Block
from ....sim.market import Market
from ...solution import Plan
from .game import game_of, position_of
from .keys import ChannelCompetition

_PRODUCT, _SERVICE = range(2)  # each seller's offers: the product, and a visit or a return


def price_lists(prices: ByFirm, visit_fee: float) -> tuple[list[float], list[float]]:
    """What each seller posts. A free visit has no price, and a return's follows the product's."""
    return [prices.store, visit_fee or NOT_ON_SALE], [prices.online, NOT_ON_SALE]


class ChannelMarket(Market):
    """Periods in which both firms have all the stock that they need."""

    def __init__(
        self,
        block: Block,
        scenario: ChannelCompetition,
        store_pricing: Pricing,
        online_pricing: Pricing,
        periods: int = 1,
    ) -> None:
        super().__init__(block, periods=periods)
        customers, store, online = scenario.customers, scenario.store, scenario.online
        visit = Offer("visit", cost_per_sale=store.traffic_cost)
        self.store = Seller(self, "store", [_product(store.cost), visit], pricing=store_pricing)
        self.online = Etailer(
            self,
            "online",
            [_product(online.cost), Offer(Etailer.RETURN, cost_per_sale=online.return_cost)],
            fee_kept=online.fee_kept,
            pricing=online_pricing,
        )
        segment = Segment(customers.arrivals, customers.arrival_process)
        self.crowd = Crowd(self, [segment], _rule(scenario))
        self._has_valuation = customers.valuation is not None

    def measure(self) -> dict[str, Floats]:
        """Each firm's books, and what the customers did."""
        store, online, tallies = self.store, self.online, self.crowd.tallies
        if not self._has_valuation:
            del tallies["consumer_surplus"]
        return {
            "profit": store.profit + online.profit,
            "profit.store": store.profit,
            "profit.online": online.profit,
            "sales.store": store.totals.sales[:, _PRODUCT],
            "sales.online": online.totals.sales[:, _PRODUCT],
            "returns": online.totals.sales[:, _SERVICE],
            "visits": store.totals.sales[:, _SERVICE],
            **tallies,
        }


def cast(block: Block, scenario: ChannelCompetition, plan: Plan) -> ChannelMarket:
    """One period at the plan's prices."""
    game, prices = position_of(scenario, plan)
    store, online = price_lists(prices, game.terms.visit_fee)
    return ChannelMarket(block, scenario, FixedPrices(store), FixedPrices(online))


def _product(cost: float) -> Offer:
    return Offer("product", cost_per_sale=cost)


def _rule(scenario: ChannelCompetition) -> ChannelChoice:
    game, world = game_of(scenario), scenario.world
    terms, online = game.terms, 2  # the e-tailer's offers follow the store's two on the shelves
    pairing = Pairing(
        store_offer=_PRODUCT,
        online_offer=online + _PRODUCT,
        fit_probability=terms.fit_probability,
        valuation=terms.valuation,
        visit_offer=_SERVICE,
        refund_fee=terms.refund_fee,
        block_browsing=terms.block_browsing,
        showroom_visit_cost=terms.showroom_visit_cost,
        return_offer=online + _SERVICE if terms.takes_returns else NOTHING,
        restocking_fee=terms.restocking_fee,
    )
    return ChannelChoice(
        [pairing],
        game.order_cost,
        world.store_visit_cost or Constant(terms.store_visit_cost),
        terms.informed_share,
        ChannelFrictions(
            world.stockout_probability, world.price_match_probability, world.choice_noise
        ),
    )
