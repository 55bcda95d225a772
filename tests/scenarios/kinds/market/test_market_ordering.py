"""The default ordering weighs what a scenario states, and the prediction knows of it."""

import numpy as np
import pytest

import retailsim as rs
from retailsim.scenarios.kinds.market.cast import WholeMarket
from retailsim.sim.block import Block
from support.markets import market, outcome, played, steady

TEA = {"name": "tea", "cost": 4, "mean_valuation": 7, "supplier": "farm"}
LISTED = {**TEA, "cost": 10, "price": 13, "mean_valuation": 99}
RANDOM = {"name": "all", "arrivals": 20, "choice": "reservation"}


def shop(product=TEA, farm=None, seller=None, **keys):
    tables = {
        "periods": 12,
        "products": [product],
        "sellers": [{"name": "shop", "holding_cost": 0.1, **(seller or {})}],
        "suppliers": [{"name": "farm", **(farm or {})}],
        "segments": [{"name": "all", "arrivals": 100}],
    }
    return market(**tables | keys)


def mean(scenario, policy="optimal", metric="profit", replications=100):
    run = rs.simulate(scenario, policy, replications=replications, seed=1, workers=1)
    return run.metrics[metric]["mean"]


def deliveries(scenario):
    """The units of each product that each period's order brought, in one replication."""
    world, before = rs.load(scenario), 0.0
    whole = WholeMarket(Block(1, range(1)), world, rs.solve(world).plan, world)
    for _ in range(scenario["periods"]):
        whole.step()
        so_far = whole.ledger.moved("shop", "delivered")[0]
        if (so_far - before).any():
            yield so_far - before
        before = so_far


def test_the_price_rises_until_demand_fits_the_capacity():
    price = rs.solve(shop(farm={"capacity": 20})).plan["price"]["shop"]["tea"]
    assert price == pytest.approx(7 + np.log(4), abs=0.03)


def test_a_discount_that_every_order_reaches_is_priced_as_the_cost():
    cheap = rs.solve(shop({**TEA, "cost": 2})).plan["price"]["shop"]
    discounts = [{"product": "tea", "min_quantity": 2, "cost": 2}]
    assert rs.solve(shop(discounts=discounts)).plan["price"]["shop"] == pytest.approx(cheap, 0.01)


def test_an_order_cost_and_a_discount_give_the_lot_that_is_best_by_hand():
    scenario = shop(
        LISTED,
        {"fixed_cost": 200},
        {"holding_cost": 0.2},
        periods=60,
        segments=[steady(100)],
        discounts=[{"product": "tea", "min_quantity": 600, "cost": 9.5}],
    )
    assert outcome(scenario)["profit"] == pytest.approx(60 * (1300 - 950 - 200 / 6 - 50))


def test_one_buy_for_the_whole_horizon_is_a_newsvendors():
    product, segment = {**LISTED, "cost": 6, "price": 10}, {**RANDOM, "arrivals": 2}
    scenario = shop(product, {"lead_time": 12}, {"holding_cost": 0}, segments=[segment])
    assert rs.solve(scenario).plan["stock"] == {"shop": {"tea": 23}}


def test_nothing_is_predicted_to_sell_before_the_first_order_comes():
    empty = [{"seller": "shop", "product": "tea", "stock": 0}]
    predicted = rs.solve(shop(LISTED, {"lead_time": 12}, segments=[RANDOM], ranges=empty)).predicted
    assert predicted["sales.shop"] == predicted["profit"] == 0


def test_opening_stock_pays_freight_and_gets_round_no_capacity():
    farm = {"lead_time": 1, "capacity": 20, "ltl_rate": 0.5}
    scenario = shop(LISTED, farm, segments=[steady(50)], plan={"stock": {"shop": {"tea": 900}}})
    metrics = outcome(scenario, "given")
    assert (metrics["sales"], metrics["freight_cost"]) == (12 * 20, 12 * 20 * 0.5)


def test_stock_is_built_ahead_of_a_peak_that_the_supplier_cannot_meet():
    season = [{"period": 10, "factor": 4}]
    scenario = shop(LISTED, {"capacity": 16}, segments=[steady(10)], season=season)
    assert outcome(scenario)["lost_sales"] == 0


@pytest.mark.parametrize(
    "keys",
    [
        {"farm": {"yield": {"dist": "empirical", "values": [0, 1, 1, 1, 1]}}},
        {"product": {**LISTED, "shelf_life": 2, "case_size": 6}, "farm": {"lead_time": 1}},
        {
            "lanes": [{"supplier": "farm", "seller": "shop", "travel_time": 0.5}],
            "fleet": {"count": 1, "capacity": 10},
        },
    ],
    ids=["yield", "shelf life", "fleet"],
)
def test_the_prediction_takes_in_what_the_scenario_states(keys):
    scenario = shop(**{"product": LISTED, "periods": 40, "segments": [RANDOM]} | keys)
    solved = rs.solve(scenario)
    assert solved.predicted["profit"] == pytest.approx(mean(scenario), rel=0.05)
    assert "heuristic" in str(solved)
    assert ("vehicles' time" in " ".join(str(solved).split())) == ("fleet" in keys)


def test_a_suppliers_products_fill_its_trucks_in_whole_cases():
    products = [{**LISTED, "name": n, "mean_valuation": 13, "case_size": 4} for n in "abc"]
    farm = {"truck_capacity": 400, "truck_cost": 300}
    orders = list(deliveries(shop(farm=farm, products=products, periods=40)))
    assert not np.any(np.mod(orders, 4))
    assert all(388 <= order.sum() <= 400 for order in orders[:-1])
    assert 3 * orders[-1].sum() > 300


@pytest.mark.parametrize("ordering", ["optimal", "order-up-to"])
def test_no_order_is_below_the_minimum(ordering):
    products = [{**LISTED, "name": n, "mean_valuation": 13} for n in "ab"]
    scenario = shop(LISTED, {"min_order": 2000}, {"ordering": ordering}, products=products)
    assert min(10 * order.sum() for order in deliveries(scenario)) >= 2000
    assert outcome(scenario)["fill_rate"] > 0.9


def test_a_fill_rate_target_is_met_and_not_much_more():
    def scenario(**target):
        seller = {"holding_cost": 2, **target}
        return shop(LISTED, {"lead_time": 2}, seller, segments=[RANDOM], periods=30)

    assert mean(scenario(), metric="fill_rate") < 0.95
    assert 0.979 < mean(scenario(min_fill_rate=0.98), metric="fill_rate", replications=400) < 0.986
    short = shop(LISTED, {"capacity": 10}, {"min_fill_rate": 0.9}, segments=[RANDOM])
    assert "misses its min_fill_rate" in " ".join(str(rs.solve(short)).split())


@pytest.mark.parametrize(("takes", "waste"), [("oldest", 0), ("freshest", 4)])
def test_those_who_take_the_freshest_leave_the_oldest_to_expire(takes, waste):
    scenario = shop(
        {**LISTED, "shelf_life": 2, "waste_cost": 1},
        segments=[steady(4, takes=takes)],
        periods=2,
        plan={"stock": {"shop": {"tea": 8}}},
    )
    metrics = outcome(scenario, "given")
    assert (metrics["waste"], metrics["leftover"]) == (waste, 4 - waste)
    assert metrics["profit"] == pytest.approx(8 * 13 - 12 * 10 - waste - 0.1 * (8 - waste))


@pytest.mark.parametrize(
    ("ordering", "parts", "units"),
    [
        ("optimal", {"stock": 25}, [25, 10, 10, 10]),
        ("capped-base-stock", {"stock": 25, "max_order": 16}, [16, 16, 13, 10]),
        ("reorder-point", {"stock": 25, "reorder_point": 5}, [25, 20]),
        ("projected-stock", {"stock": 25}, [25, 10, 10, 10]),
    ],
)
def test_the_standard_policies_take_their_parameters(ordering, parts, units):
    plan = {part: {"shop": {"tea": value}} for part, value in parts.items()}
    scenario = shop(LISTED, None, {"ordering": ordering}, segments=[steady(10)], periods=4)
    stock = [
        0,
        *(each.stock.item() for each in played({**scenario, "plan": plan}, "given").history),
    ]
    assert [x for x in np.diff(stock) + 10 if x] == units


def test_a_short_lane_allows_many_trips_in_a_period():
    lanes = [{"supplier": "farm", "seller": "shop", "travel_time": 0.01}]
    scenario = shop(LISTED, segments=[steady(16)], lanes=lanes, fleet={"count": 1, "capacity": 2})
    metrics = outcome(scenario)
    assert metrics["late_loads"] == metrics["lost_sales"] == 0


def test_a_thin_margin_is_not_given_away():
    product, seller = {**TEA, "cost": 99, "mean_valuation": 100}, {"ordering": "on-demand"}
    price = rs.solve(shop(product, None, seller, segments=[RANDOM])).plan["price"]["shop"]["tea"]
    assert 99.98 < price <= 100


def test_a_price_that_follows_supply_rises_to_where_the_logit_clears():
    plan = {"price": {"shop": {"tea": 6.55}}, "stock": {"shop": {"tea": 20}}}
    scenario = shop(seller={"pricing": "follow-supply"}, periods=1, plan=plan)
    assert outcome(scenario, "given")["last_price.shop"] == pytest.approx(7 + np.log(4), abs=0.02)


def test_following_supply_is_not_credited_with_a_return_to_list_prices():
    sellers = [{"name": name, "pricing": "best-response"} for name in "ab"]
    town = market(products=[{**TEA, "supplier": None, "price": 9}], sellers=sellers)
    assert "prices follow supply" not in rs.compare(town, replications=2).policies
