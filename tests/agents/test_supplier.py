import numpy as np
import pytest

from retailsim.agents.policies.pricing import FixedPrices
from retailsim.agents.sellers.catalogue import Offer
from retailsim.agents.sellers.seller import Seller
from retailsim.agents.supply.procurement import Procurement
from retailsim.agents.supply.source import Holder
from retailsim.agents.supply.supplier import Contract, Supplier, Yield
from retailsim.models.distributions import Constant, Uniform
from retailsim.models.purchasing import Tariff, Tier
from retailsim.sim.block import Block
from retailsim.sim.market import Market

ROWS = 20_000


class Always:
    def __init__(self, units):
        self.units = units

    def orders(self, view):
        return self.units


def play(contract, yields=None, *, units=10.5, periods=1, buyers=("store",), rows=range(ROWS)):
    market = Market(Block(1, rows), periods=periods, items=["fruit"])
    supplier = Supplier(market, "farm", dict.fromkeys(buyers, contract), cost=1.0, yields=yields)
    offers, pricing = [Offer("fruit", {"fruit": 1.0})], FixedPrices([9.0])
    stores = [
        Seller(market, name, offers, pricing=pricing, ordering=Always(units), source=supplier)
        for name in buyers
    ]
    for _ in range(periods):
        market.period += 1
        for store in stores:
            store.decide()
    market.ledger.audit()
    return supplier, *stores


@pytest.mark.parametrize("independent", [False, True])
def test_good_units_are_whole_and_on_average_the_share_of_the_order(independent):
    supplier, store = play(Contract(Tariff(3.0)), Yield(Uniform(0.2, 1.0), independent))
    good = store.stock[:, 0]
    assert (good % 1 == 0).all()
    assert abs(good.mean() - 0.6 * 10.5) < 4.5 * good.std() / ROWS**0.5
    assert (supplier.market.ledger.moved("farm", "rejected") >= 0).all()
    assert not supplier.market.ledger.held("farm").any()


def test_independent_defects_are_binomial_where_a_share_is_not():
    _, lumped = play(Contract(), Yield(Constant(0.5)), units=100)
    _, apart = play(Contract(), Yield(Constant(0.5), independent_defects=True), units=100)
    assert (lumped.stock == 50).all()
    assert apart.stock.var() == pytest.approx(25, rel=0.05)


@pytest.mark.parametrize(("pay_for", "bill"), [("good", 15), ("ordered", 30)])
def test_the_contract_says_which_units_are_paid_for(pay_for, bill):
    supplier, store = play(Contract(Tariff(3.0), pay_for), Yield(Constant(0.5)), units=10)
    assert (store.profit == -bill).all()
    assert (supplier.profit == bill - 10).all()


def test_each_buyer_pays_the_fee_once():
    supplier, first, second = play(Contract(fee=7.0), units=0, periods=3, buyers=("a", "b"))
    assert (first.profit == -7).all()
    assert (second.profit == -7).all()
    assert (supplier.profit == 14).all()


def test_buyers_share_a_harvest_and_a_replication_stands_alone():
    terms = Contract(), Yield(Uniform(0, 1))
    _, first, second = play(*terms, units=1000, buyers=("a", "b"), rows=range(50))
    assert np.abs(first.stock - second.stock).max() <= 1
    assert play(*terms, units=1000, buyers=("a",), rows=range(7, 8))[1].stock == first.stock[7]


def test_a_supplier_serves_any_holder_of_stock_within_its_capacity_and_lead_time():
    class Depot(Holder):
        def orders(self):
            return np.array([[6.0, 6.0]])

    market = Market(Block(1, range(1)), periods=3, items=["fruit", "nuts"])
    nuts = Contract(Tariff([2.0], {0: [Tier(4, 1.5)]}), items=np.array([1]))
    farm = Supplier(market, "farm", {"depot": nuts}, capacity=4, lead_time=2)
    source, depot = Procurement(market, [farm]), Depot(market, "depot")
    depot.source = source
    market.play()
    assert market.ledger.held("depot").tolist() == [[0, 4]]
    assert source.on_order(depot).tolist() == [[0, 8]]
    assert farm.profit == 4 * 1.5
