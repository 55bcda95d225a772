import math

import pytest

import retailsim as rs
from support.checks import assert_engines_agree, assert_mean, assert_validates

ARRIVALS = 200
BASE = {
    "kind": "channel-competition",
    "customers": {
        "arrivals": ARRIVALS,
        "fit_probability": 0.5,
        "store_visit_cost": 0.7,
        "online_order_cost": {"dist": "uniform", "low": 0, "high": 3},
        "valuation": 10,
    },
}
TRIP = "customers.store_visit_cost"
RETURNS = {"online.restocking_fee": 0.3, "online.fee_kept": 0.5}
EVERYTHING = RETURNS | {
    "customers.informed_share": 0.2,
    "customers.online_order_cost": {"dist": "gamma", "mean": 1.5, "sd": 1},
    "store": {"cost": 0.3, "traffic_cost": 0.1, "visit_fee": 0.2, "refund_fee": True},
    "online.cost": 0.2,
    "online.return_cost": 0.1,
    "online.showroom_visit_cost": 0.3,
}


def scenario(changes=None):
    return rs.load(BASE, changes)


def at(store, online, changes=None):
    return scenario({"plan.price": {"store": store, "online": online}} | (changes or {}))


def simulate(market):
    return rs.simulate(market, "given", replications=1000, seed=2)


def gains(result):
    checks = result.to_frame()
    return checks[checks.index.str.startswith("gain.")]


@pytest.mark.parametrize(
    ("regime", "changes"),
    [
        ("B-R", {TRIP: 0.2}),
        ("E-B-R", {}),
        ("boundary", {TRIP: 1.2}),
        ("E-R", {TRIP: 2, "customers.valuation": None}),
        ("E", {TRIP: 7, "customers.valuation": None}),
        ("E-R", {"store.block_browsing": True}),
        ("E-B-R", {"customers.valuation": 3}),  # the store's price is on a cliff
        ("E-R", {"customers.fit_probability": 1}),
        ("B-R", {"online.showroom_visit_cost": 0.35, "customers.valuation": 1e15}),  # a tie
        ("E-B-R", EVERYTHING),
    ],
)
def test_the_simulation_confirms_the_predictions_and_the_equilibrium(regime, changes):
    assert rs.solve(scenario(changes)).to_dict()["regime"] == regime
    checks = assert_validates(scenario(changes), replications=1200)
    assert (checks.basis == "exact").all()
    assert {name.split()[0] for name in checks.index} >= {"gain.store", "gain.online"}


@pytest.mark.parametrize(
    ("route", "market"),
    [
        ("try-online", at(1, 2.5, {"online.restocking_fee": 0.05, "store.visit_fee": 0.3})),
        ("showroom-store", at(2, 1, EVERYTHING)),
        ("none", at(9, 4, {"customers.informed_share": 0.3})),
    ],
)
def test_the_rarer_routes_are_predicted_too(route, market):
    predicted, simulated = rs.solve(market, "given").predicted, simulate(market)
    assert predicted[f"customers.{route}"] > 10
    for metric, mean in predicted.items():
        assert_mean(simulated, metric, mean)


def test_prices_that_are_no_equilibrium_fail_that_check_and_no_other():
    result = rs.validate(at(2.4, 0.83), "given", replications=800, seed=1)
    checks = result.to_frame()
    failed = checks.index[checks.verdict == "mismatch"]
    assert not result.passed
    assert failed.str.startswith("gain.").all()
    assert "no equilibrium" in str(rs.solve(at(2.4, 0.83), "given"))


def test_a_merely_local_equilibrium_fails_by_the_distant_best_reply():
    checks = gains(rs.validate(at(2, 1, {TRIP: 0.47}), "given", replications=800, seed=1))
    assert checks.verdict["gain.online at price -0.265"] == "mismatch"
    assert checks.verdict["gain.online at price +0.1"] == "agrees"


def test_both_equilibria_pass_when_they_are_given_back():
    listed = rs.solve(scenario({TRIP: 0.39})).to_dict()["equilibria"]
    assert list(listed) == ["1", "2"]
    for each in listed.values():
        assert_validates(at(*each["price"].values(), {TRIP: 0.39}), "given", replications=800)


def test_a_best_reply_is_checked_for_its_own_firm_alone():
    market = scenario({"plan.price.online": 0.5})
    assert rs.solve(market, "store-reply").plan["price"]["store"] == pytest.approx((3 + 0.5) / 2)
    result = rs.validate(market, "store-reply", replications=200, seed=1)
    assert result.passed
    assert {name.split()[0] for name in gains(result).index} == {"gain.store"}


def test_the_etailers_best_reply_jumps_up_as_the_stores_price_rises():
    jump = 0.7 / (math.sqrt(0.5) - 0.5)
    for store, online in (jump - 0.01, (0.5 * (jump - 0.01) + 0.7) / 2), (3.4, 1.7):
        plan = rs.solve(scenario({"plan.price.store": store}), "online-reply").plan
        assert plan["price"] == pytest.approx({"store": store, "online": online})


@pytest.mark.parametrize(
    ("policy", "changes"),
    [
        ("ignore-browsers", {}),
        ("optimal", RETURNS | {TRIP: 0.8}),
        ("optimal", {"world.price_match_probability": 0.5}),
    ],
)
def test_no_equilibrium_is_checked_where_none_is_claimed(policy, changes):
    result = rs.validate(scenario(changes), policy, replications=200, seed=1)
    assert result.passed
    assert gains(result).empty


def test_a_market_without_an_equilibrium_says_so():
    result = rs.solve(scenario(RETURNS | {TRIP: 0.8}))
    assert "There is no pure equilibrium" in str(result)
    assert min(result.to_dict()["regret"].values()) > 0


def test_a_range_of_equilibria_is_given_by_its_ends():
    """Returns are so dear that the e-tailer wants no orders, and the store keeps just below it."""
    costly = {"online.restocking_fee": 0.1, "online.return_cost": 100, "customers.valuation": None}
    result = rs.solve(scenario(costly))
    assert result.to_dict()["equilibrium_count"] == 2
    assert result.predicted["sales.online"] == pytest.approx(0, abs=1e-3)
    assert "the ends of a whole range" in str(result)


def test_ignoring_browsers_posts_the_blocked_markets_prices_to_customers_who_browse():
    naive = rs.solve(scenario(), "ignore-browsers")
    assert naive.plan == rs.solve(scenario({"store.block_browsing": True})).plan
    assert naive.predicted["customers.browse"] > 0


def test_the_plans_fee_replaces_the_stores():
    own, replaced = (
        at(2, 1, {"store.visit_fee": 0.2}),
        {"store.visit_fee": 1, "plan.visit_fee": 0.2},
    )
    assert simulate(at(2, 1, replaced)).metrics == simulate(own).metrics


# At prices of 2 and 0.8, order costs up to 0.6 go direct, up to 1.2 browse, and 60% use the store.


def test_a_stockout_sends_online_those_for_whom_an_order_still_pays():
    result = simulate(at(2, 0.8, {"world.stockout_probability": 0.4, "customers.valuation": 3.5}))
    unserved = ARRIVALS * 0.5 * 0.4 / 3  # per unit of order cost; an order pays up to 2.7
    assert_mean(result, "sales.store", ARRIVALS * 0.6 * 0.5 * 0.6)
    assert_mean(result, "substitutions", unserved * (2.7 - 1.2))
    assert_mean(result, "lost_sales", unserved * (3 - 2.7))
    assert_mean(result, "sales.online", ARRIVALS * 0.3 + unserved * (2.7 - 1.2))


def test_a_fee_is_not_refunded_at_a_stockout():
    store = {"visit_fee": 0.1, "refund_fee": True}
    result = simulate(at(2, 0.8, {"world.stockout_probability": 1, "store": store}))
    assert result.metrics["profit.store"]["mean"] == pytest.approx(
        0.1 * result.metrics["visits"]["mean"]
    )


def test_a_price_match_wins_browsers_at_the_online_price_if_there_is_stock():
    world = {"price_match_probability": 0.5, "stockout_probability": 0.2}
    result, matches = simulate(at(2, 0.8, {"world": world})), ARRIVALS * 0.2 * 0.5 * 0.5 * 0.8
    assert_mean(result, "price_matches", matches)
    assert_mean(result, "profit.store", 2 * ARRIVALS * 0.3 * 0.8 + 0.8 * matches)


def test_customers_with_their_own_trip_costs_are_a_mixture_of_markets():
    result = simulate(
        at(2, 0.8, {"world.store_visit_cost": {"dist": "empirical", "values": [0, 1]}})
    )
    near, far = (rs.solve(at(2, 0.8, {TRIP: trip}), "given").predicted for trip in (0, 1))
    for metric in near:
        assert_mean(result, metric, (near[metric] + far[metric]) / 2)


def test_choice_noise_gives_logit_shares_to_customers_who_are_otherwise_alike():
    alike = {"dist": "uniform", "low": 1, "high": 1 + 1e-6}
    result = simulate(at(2, 0.8, {"world.choice_noise": 2, "customers.online_order_cost": alike}))
    surpluses = {"store": 3.3, "browse": 3.4, "direct": 3.2, "none": 0}
    weights = {route: math.exp(surplus / 2) for route, surplus in surpluses.items()}
    for route, weight in weights.items():
        assert_mean(result, f"customers.{route}", ARRIVALS * weight / sum(weights.values()))


def test_surprises_in_the_store_leave_the_routes_exact_and_the_sales_approximate():
    world = {"price_match_probability": 0.5, "stockout_probability": 0.2}
    checks = assert_validates(scenario(EVERYTHING | {"world": world}), replications=800)
    assert checks.basis["visits"] == "exact"
    assert checks.basis["sales.store"] == "approximate"


def test_both_engines_agree_with_every_extension_and_friction():
    world = {
        "stockout_probability": 0.3,
        "price_match_probability": 0.5,
        "store_visit_cost": {"dist": "exponential", "mean": 0.7},
        "choice_noise": 1,
    }
    assert_engines_agree(at(2, 1, EVERYTHING | {"world": world}), "given")


def test_the_firms_learn_the_world_that_they_are_in_and_not_the_planners():
    learning = {"customers.arrivals": 3000, "planning.learning_periods": 400}
    learnt = rs.solve(scenario(learning | {"world.store_visit_cost": 2}), "adaptive").plan["price"]
    assert learnt == pytest.approx({"store": 8 / 3, "online": 5 / 3}, rel=0.08)


def test_learning_follows_its_seed_its_start_and_the_time_limit():
    def learnt(**planning):
        return rs.solve(scenario({"planning": {"learning_periods": 8} | planning}), "adaptive")

    assert learnt(seed=1).plan != learnt(seed=2).plan
    assert learnt(start_price={"store": 50}).plan["price"]["store"] > 48
    assert "stopped after 8 of 100,000" in str(learnt(learning_periods=100_000, time_limit=1e-9))


def test_compare_tells_each_firm_what_each_strategy_would_earn_it():
    market = scenario({TRIP: 0.2, "store.visit_fee": 0.1, "planning.learning_periods": 8})
    result = rs.compare(market, against="optimal", replications=300, seed=1).to_dict()
    store, online = (
        {each["policy"]: each for each in result["other_metrics"][f"profit.{firm}"]["differences"]}
        for firm in ("store", "online")
    )
    assert store["no fee"]["ci_low"] < -0.1 * ARRIVALS < store["no fee"]["ci_high"]
    assert min(store["best-fee"]["ci_low"], online["best-fee"]["ci_low"]) > 0
    assert online["showroom at half the trip"]["ci_low"] > 0
    assert store["showroom at half the trip"]["ci_high"] < 0
    assert "returns at a 15% fee" in online


def test_a_users_policy_can_set_one_firms_price():
    class Cheap:
        seller = "online"

        def prices(self, view):
            return {"product": 0.5}

    store = rs.solve(scenario()).plan["price"]["store"]
    own = rs.simulate(scenario(), Cheap, replications=5, seed=2)
    assert own.metrics == rs.simulate(at(store, 0.5), "given", replications=5, seed=2).metrics


@pytest.mark.parametrize(
    ("policy", "changes", "message"),
    [
        ("optimal", {"customers.fit_probability": 0}, "fit_probability"),
        ("optimal", {"customers.online_order_cost": 2}, "continuous"),
        ("optimal", {"customers.online_order_cost.low": -1}, "0 or more"),
        ("optimal", {"customers.online_order_cost.high": 1e-20}, "another unit"),
        ("optimal", {"store.cost": 1e12}, "dwarfs the hassle cost"),
        ("optimal", {"online.restocking_fee": 15}, "restocking_fee"),
        ("optimal", {"planning.learning_periods": 7}, "learning_periods"),
        ("given", {"plan.price": {"stor": 1}}, "Did you mean 'store'"),
        ("given", {"plan.price.store": 1}, r"plan\.price\.online: this key is missing"),
        ("online-reply", {}, r"plan\.price\.store: this key is missing"),
        ("adaptive", {"customers.arrivals": 1e9}, "too many to learn from"),
    ],
)
def test_bad_input_is_refused_by_name(policy, changes, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.solve(scenario(changes), policy)
