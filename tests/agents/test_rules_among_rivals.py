"""The linear-demand and bundle rules, facing the offers of two sellers."""

import numpy as np
import pytest

from retailsim.agents.customers.arrivals import Segment
from retailsim.agents.customers.crowd import Crowd
from retailsim.agents.customers.rules.linear import Linear, LinearSegment
from retailsim.agents.customers.rules.pair_bundle import BUNDLE, FIRST, SECOND, PairBundle
from retailsim.agents.policies.ordering import OpeningOrder
from retailsim.agents.policies.pricing import FixedPrices
from retailsim.agents.sellers.catalogue import Offer
from retailsim.agents.sellers.seller import Seller
from retailsim.models.distributions import Uniform
from retailsim.sim.block import Block
from retailsim.sim.market import Market

pytestmark = pytest.mark.parametrize("engine", ["fast", "agents"])


def play(engine, items, shops, segment, rule):
    market = Market(Block(1, range(1), engine), items=items)
    offers = [Offer(item, {item: 1.0}) for item in items]
    sellers = [
        Seller(market, str(k), offers, pricing=FixedPrices(prices), ordering=OpeningOrder(stock))
        for k, (prices, stock) in enumerate(shops)
    ]
    Crowd(market, [segment], rule)
    market.play()
    return [seller.totals for seller in sellers]


def test_linear_buyers_empty_the_cheaper_seller_and_then_switch(engine):
    segment = LinearSegment(20, "fixed", price_sensitivity=1, switch_probability=1)
    both = np.array([[True, True]])
    shops = [([12.0], [50]), ([10.0], [4])]
    dear, cheap = play(engine, ["tea"], shops, segment, Linear([segment], both, both))
    assert (cheap.demand, cheap.sales, cheap.substitutions, dear.sales) == (10, 4, 6, 6)


def test_once_the_bundle_is_out_a_customer_buys_each_product_where_it_is_cheapest(engine):
    rule = PairBundle((FIRST, SECOND, BUNDLE) * 2, (5, 5), (6, 6), Uniform(0, 1))
    shops = [([3.0, 4.0, 5.0], [99, 99, 3]), ([4.0, 3.0, 9.0], 99)]
    first, second = play(engine, ["a", "b", "pack"], shops, Segment(10, "fixed"), rule)
    assert first.sales.tolist() == [[7, 0, 3]]
    assert second.sales.tolist() == [[0, 7, 0]]
    assert first.demand.tolist() == [[0, 0, 10]]
    assert first.substitutions.tolist() == [[0, 0, 7]]
