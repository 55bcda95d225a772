from collections import Counter

import pytest

from retailsim.agents.customers.shuffle import shuffled
from retailsim.sim.draws import child


@pytest.mark.parametrize("count", [1, 2, 7, 63, 64, 65, 1000])
def test_every_place_is_taken_once(count):
    order = [shuffled(place, count, child(5, count)) for place in range(count)]
    assert sorted(order) == list(range(count))


def test_all_orders_of_a_few_things_are_equally_likely():
    orders = Counter(
        tuple(shuffled(place, 4, child(1, trial)) for place in range(4)) for trial in range(1200)
    )
    chi_square = sum((seen - 50) ** 2 / 50 for seen in orders.values())
    assert len(orders) == 24
    assert chi_square < 50  # the 99.9th percentile, with 23 degrees of freedom
