from types import SimpleNamespace

import numpy as np
import pytest

from retailsim.agents.policies.learning import LearnedPrice, Trials


def post(policy, choke_prices, periods):
    """The prices posted to a noiseless linear demand, with one replication for each choke price."""
    choke = np.array(choke_prices, dtype=float)
    prices = sales = np.zeros((len(choke), 2))
    posted = []
    for period in range(1, periods + 1):
        books = {"last_sales": sales, "last_profit": prices[:, 0] * sales[:, 0]}
        prices = policy.prices(SimpleNamespace(period=period, last_prices=prices, **books))
        sales = np.maximum(choke[:, None] - prices, 0)
        posted.append(prices)
    return np.array(posted)


def test_each_replication_finds_its_own_best_price_even_from_where_nothing_sells():
    policy = LearnedPrice([5.0, 7.0], Trials(scale=2, customers=2))
    posted = post(policy, [2, 6, 14], 300)
    assert policy.path[-1] == pytest.approx([1, 3, 7], abs=1e-3)
    assert (posted[..., 1] == 7).all()


def test_a_seller_holds_its_price_until_its_turn_and_never_goes_below_zero():
    policy = LearnedPrice([0.5, 0.0], Trials(scale=4, customers=1, sellers=2), turn=1)
    assert post(policy, [10], 5)[:, 0, 0].tolist() == [0.5, 0.5, 1.5, 0.0, 1.5]
