"""Customers who stop drawing early choose as if they had drawn for every offer."""

import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

from retailsim.agents.customers.arrivals import Segment
from retailsim.agents.customers.crowd import Crowd
from retailsim.agents.customers.rules.logit import Logit
from retailsim.agents.customers.rules.quality_probit import QualityProbit
from retailsim.agents.policies.pricing import FixedPrices
from retailsim.agents.sellers.catalogue import Offer
from retailsim.agents.sellers.seller import Seller, Stockroom
from retailsim.models.distributions import Normal
from retailsim.sim.block import Block
from retailsim.sim.market import Market

CUSTOMERS = 400_000


def play(value, price=0.0, stock=1e9, customers=CUSTOMERS, rows=1, engine="fast", rule=None):
    names = [str(k) for k in range(len(value))]
    market = Market(Block(1, range(rows), engine), items=names)
    seller = Seller(
        market,
        "shop",
        [Offer(name, {name: 1.0}) for name in names],
        pricing=FixedPrices(np.broadcast_to(price, len(value))),
        stockroom=Stockroom(opening_stock=stock),
    )
    Crowd(market, [Segment(customers, "fixed")], rule or Logit(value, substitution=True))
    market.play()
    return seller.totals


def assert_logit(counts, utility):
    """Pearson's test, with the outside option, and with rare choices pooled."""
    weight = np.exp(np.append(utility, 0.0) - max(utility.max(), 0.0))
    seen, expected = np.append(counts, CUSTOMERS - counts.sum()), CUSTOMERS * weight / weight.sum()
    assert not seen[expected == 0].any()
    rare = expected < 10
    cells = [np.append(each[~rare], each[rare].sum() + 1) for each in (seen, expected)]
    assert stats.chisquare(*cells).pvalue > 1e-4


def values(count):
    return np.random.default_rng(count).normal(-np.log(count / 3), 1.5, count)


@pytest.mark.parametrize("count", [5, 50, 1000])
@pytest.mark.parametrize("lead", [0, 12, 2000], ids=["alike", "one dwarfs", "beyond exp"])
def test_first_and_second_choices_follow_the_logit_shares(count, lead):
    value, in_stock = values(count), np.arange(count) % 3 > 0
    value[0] += lead
    till = play(value, stock=1e9 * in_stock)
    assert_logit(till.demand[0], value)
    assert_logit(till.sales[0], np.where(in_stock, value, -np.inf))


def test_a_few_products_on_sale_out_of_many_take_their_logit_shares():
    value, price = values(1000) + 5, np.where(np.arange(1000) % 200 == 7, 0.5, np.inf)
    assert_logit(play(value, price).demand[0], value - price)


@pytest.mark.parametrize("count", [5, 300])
def test_a_customer_is_the_same_whatever_is_on_sale_and_on_either_engine(count):
    value, one = values(count) + 2, {"customers": 1, "rows": 400}
    everything = play(value, **one).demand
    half = play(value, np.where(np.arange(count) % 2, np.inf, 0.0), **one).demand
    assert everything[:, ::2].sum() > 100
    assert (half[:, ::2] >= everything[:, ::2]).all()
    np.testing.assert_array_equal(play(value, **one, engine="agents").demand, everything)


RULE = """
from typing import NamedTuple
from retailsim import extend as ex
from settings import WANTED

@ex.both_engines
def visit(tastes, customer, shelves):
    ex.ask_for(shelves, WANTED)

class Rule(NamedTuple):
    unused: float = 0.0
    tallies, substitution, visit = (), False, staticmethod(visit)

    def tastes(self, prices, streams, period):
        return self

market = ex.Market(ex.Block(0, range(1)))
shop = ex.Seller(market, "shop", [ex.Offer("a"), ex.Offer("b")], pricing=ex.FixedPrices([1, 2]))
ex.Crowd(market, [ex.Segment(1, "fixed")], Rule())
market.play()
print(shop.revenue[0])
"""


def test_a_users_rule_follows_an_edit_to_another_of_its_files(tmp_path):
    (tmp_path / "rule.py").write_text(RULE)
    for wanted, revenue in ("0", "1.0"), ("0 + 1", "2.0"):
        (tmp_path / "settings.py").write_text(f"WANTED = {wanted}\n")
        printed = subprocess.check_output([sys.executable, "rule.py"], cwd=tmp_path, text=True)
        assert printed.strip() == revenue


@pytest.mark.parametrize("count", [3, 60])
def test_customers_with_normal_terms_choose_as_if_they_drew_for_every_offer(count):
    rng, in_stock = np.random.default_rng(count), np.arange(count) % 3 > 0
    quality, bonus = rng.uniform(1, 4, count), rng.normal(-4, 1.5, count)
    rule = QualityProbit(Normal(1, 0.6), quality, bonus, 0.8, True, np.arange(count))
    till = play(quality, stock=1e9 * in_stock, rule=rule)
    terms = 0.8 * rng.standard_normal((CUSTOMERS, count), dtype=np.float32)
    utility = terms + np.outer(rng.normal(1, 0.6, CUSTOMERS), quality) + bonus
    for ours, open_ in (till.demand[0], True), (till.sales[0], in_stock):
        among = np.where(open_, utility, -np.inf)
        plain = np.bincount(among.argmax(axis=1)[among.max(axis=1) > 0], minlength=count)
        table = np.array([[*each, CUSTOMERS - each.sum()] for each in (ours, plain)])
        assert stats.chi2_contingency(table[:, table.sum(axis=0) > 20]).pvalue > 1e-4
