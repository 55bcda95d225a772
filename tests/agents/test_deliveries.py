from dataclasses import replace

import numpy as np
import pytest

from retailsim.agents.policies.replanning import Replanning
from retailsim.agents.sellers.catalogue import Offer
from retailsim.agents.sellers.seller import Seller
from retailsim.agents.supply.deliveries import DeliveryRisks, ScheduledDeliveries
from retailsim.models.demand_shaping.season import ShapingSeason
from retailsim.models.distributions import Constant, Uniform
from retailsim.sim.block import Block
from retailsim.sim.market import Market

DUE = np.array([[10.0], [20], [0], [40]])
ONE, NONE = np.ones(1), np.zeros(1)
SEASON = ShapingSeason(Uniform(0, 1), np.full(4, 100.0), ONE, NONE, np.eye(1), NONE, DUE, NONE)


def views(mishaps, rows=1):
    """What a seller without customers sees in each period."""
    seen = []

    class Watching:
        def prices(self, view):
            seen.append(view)
            return 1.0

    with Market(Block(1, range(rows)), periods=4, items=["kit"]) as market:
        source = ScheduledDeliveries(market, "shop", DUE, mishaps)
        seller = Seller(market, "shop", [Offer("a", {"kit": 1})], pricing=Watching(), source=source)
        seller.close_period = lambda: None  # there is no crowd to count the shelf
        market.play()
    return seen


def test_a_late_delivery_is_awaited_in_full_until_it_comes_short():
    seen = views(DeliveryRisks(1.0, 2, Constant(0.5)))
    assert [view.stock.item() for view in seen] == [0, 0, 5, 15]
    assert [view.overdue.item() for view in seen] == [10, 30, 20, 40]
    assert [view.on_order.item() for view in seen] == [70, 70, 60, 40]


def test_each_delivery_has_its_own_luck():
    seen = views(DeliveryRisks(0.3), rows=4000)
    first, second = (view.overdue[:, 0] > 0 for view in seen[:2])
    assert [first.mean(), (first & second).mean()] == pytest.approx([0.3, 0.09], abs=0.025)


def test_replanning_expects_what_is_overdue_in_the_next_period():
    second = views(DeliveryRisks(0.5), rows=40)[1]
    price, late = Replanning(SEASON).prices(second)[:, 0], second.overdue[:, 0] > 0
    # On time, 30 units last for periods 2 and 3. Late, 10 are sold now, as 20 more will follow.
    assert set(late) == {False, True}
    np.testing.assert_allclose(price, np.where(late, 0.9, 0.85))


def test_replanning_looks_no_further_than_its_horizon_and_lists_nothing_that_it_lacks():
    view = replace(views(None, rows=2)[1], stock=np.array([[30.0], [0.0]]))
    np.testing.assert_allclose(Replanning(SEASON, horizon=1).prices(view), [[0.7], [np.inf]])
