import numpy as np
import pytest

from retailsim.models.purchasing import Freight, Quote, Tariffs, Tier, Vendor

TARIFFS = Tariffs(
    [Vendor(100.0, Freight(1000.0, 300.0, 1.5)), Vendor(7.0)],
    [
        Quote(0, 0, (Tier(0, 8.5), Tier(500, 8.0), Tier(1000, 7.0)), 40.0),
        Quote(0, 1, (Tier(0, 3.0),)),
        Quote(1, 0, (Tier(0, 9.0),)),
    ],
    np.array([2.0, 0.1]),
)


@pytest.mark.parametrize(
    ("freight", "costs"),
    [
        (Freight(), [0, 0, 0, 0]),
        (Freight(ltl_rate=2.0), [0, 20, 200, 380]),
        (Freight(100.0, 50.0), [0, 50, 50, 100]),
        (Freight(100.0, 50.0, 2.0), [0, 20, 50, 100]),
        (Freight(100.0, 50.0, 2.0, part_loads=False), [0, 20, 50, 230]),
        (Freight(100.0, 50.0, 0.1, part_loads=False), [0, 1, 10, 19]),
    ],
)
def test_freight_takes_the_cheapest_mix_and_never_beats_its_least_rate(freight, costs):
    weights = np.array([0, 10, 100, 190])
    assert freight.cost(weights) == pytest.approx(costs)
    assert (freight.cost(weights) >= freight.least_rate * weights - 1e-12).all()


def test_rounding_neither_overloads_a_full_truck_nor_leaves_it_short():
    assert Freight(0.3, 5.0).cost(3 * 0.1) == 5
    assert Freight(2.1, 5.0, 100.0, part_loads=False).cost(3 * 0.7) == 5


def test_a_tier_applies_to_every_unit_from_its_threshold_on():
    _, tariff = TARIFFS.by_vendor[0]
    assert tariff.unit_cost(np.array([[499], [500], [999], [1000]]))[:, 0].tolist() == [
        8.5,
        8,
        8,
        7,
    ]


def test_products_share_a_truck_and_fixed_costs_fall_only_on_what_is_used():
    bill = TARIFFS.bill(np.array([[400.0, 1000, 0], [0, 0, 2]]))
    assert bill.purchases.tolist() == [[6400, 0], [0, 18]]
    assert bill.freight.tolist() == [[300, 0], [0, 0]]
    assert bill.order_cost.tolist() == [[140, 0], [0, 7]]
