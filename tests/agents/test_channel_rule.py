"""The channel rule among several sellers with limited stock, which its own kind never has."""

import numpy as np
import pytest

from retailsim.agents.customers.arrivals import Segment
from retailsim.agents.customers.crowd import Crowd
from retailsim.agents.customers.rules.channel import ChannelChoice, Pairing
from retailsim.agents.customers.shelves import NOTHING
from retailsim.agents.policies.pricing import FixedPrices
from retailsim.agents.sellers.catalogue import Offer
from retailsim.agents.sellers.seller import Seller, Stockroom
from retailsim.models.distributions import Constant, Uniform
from retailsim.sim.block import Block
from retailsim.sim.market import Market

CUSTOMERS = 60


def play(sellers, pairings, engine="fast"):
    """Each seller is a price and a stock of one product."""
    market = Market(Block(1, range(3), engine), items=["hat"])
    for number, (price, stock) in enumerate(sellers):
        offers, pricing = [Offer("hat", {"hat": 1.0})], FixedPrices([price])
        Seller(market, str(number), offers, pricing=pricing, stockroom=Stockroom(stock))
    rule = ChannelChoice(pairings, Uniform(0, 3), Constant(0.2))
    crowd = Crowd(market, [Segment(CUSTOMERS, "fixed")], rule)
    market.play()
    return np.hstack([seller.totals.sales for seller in crowd.sellers]), crowd


@pytest.mark.parametrize("engine", ["fast", "agents"])
def test_customers_at_an_empty_store_order_online_until_that_runs_out_too(engine):
    sales, crowd = play([(1, 10), (9, 15)], [Pairing(0, 1, 1.0, 100.0)], engine)
    till = crowd.sellers[0].totals
    assert (sales == [10, 15]).all()
    assert (till.substitutions == 15).all()
    assert (till.lost_sales == CUSTOMERS - 25).all()
    assert (crowd.tallies["lost_sales"] == CUSTOMERS - 25).all()


def test_nobody_sets_out_to_order_what_the_site_shows_as_sold_out():
    sales, crowd = play([(9, 99), (1, 5)], [Pairing(0, 1, 1.0)])
    assert (sales == [CUSTOMERS - 5, 5]).all()
    assert not crowd.tallies["lost_sales"].any()


def test_dearer_rivals_change_nothing_whatever_their_place():
    alone, _ = play([(2, 99), (1, 99)], [Pairing(0, 1, 0.5)])
    pairings = [Pairing(store, online, 0.5) for store in (0, 1) for online in (2, 3)]
    among, _ = play([(2.5, 99), (2, 99), (1, 99), (1.5, 99)], pairings)
    assert alone.all()
    np.testing.assert_array_equal(among, np.pad(alone, ((0, 0), (1, 1))))


def test_a_product_that_no_store_shows_can_only_be_ordered_untried():
    sales, crowd = play([(1, 99)], [Pairing(NOTHING, 0, 0.5)])
    assert (sales == CUSTOMERS).all()
    assert (crowd.tallies["customers.direct"] == CUSTOMERS).all()
