import pytest

import retailsim as rs
from support.markets import market


@pytest.mark.parametrize("pricing", ["optimal", "best-response"])
def test_a_price_stays_within_its_bounds_and_the_plan_says_that_it_rests_on_one(pricing):
    keys = market(
        products=[{"name": "tea", "cost": 4, "mean_valuation": 7, "max_price": 5}],
        sellers=[{"name": "shop", "pricing": pricing}, {"name": "dear", "pricing": pricing}],
        ranges=[{"seller": "dear", "product": "tea", "min_price": 8, "max_price": 9}],
    )
    result = rs.solve(keys)
    assert result.plan["price"] == {"shop": {"tea": 5}, "dear": {"tea": 8}}
    assert "rests on a bound in 2 " in str(result)
