import json
from pathlib import Path

import pytest

import retailsim as rs
from support.checks import assert_engines_agree, assert_mean, assert_validates

_FILE = Path(__file__).parents[2] / "cases" / "segment-pricing.json"
CASES = {each["id"]: each["scenario"] for each in json.loads(_FILE.read_text("utf-8"))["cases"]}
BASE, TWO, TRUCKS = CASES["table-1-case-0"], CASES["table-1-case-2"], CASES["discounts-and-freight"]


def solve(scenario, changes=None, policy="optimal"):
    return rs.solve(rs.load(scenario, changes), policy)


def simulate(scenario, changes, policy="optimal"):
    return rs.simulate(rs.load(scenario, changes), policy, replications=400, seed=1)


@pytest.mark.parametrize(("case", "change"), [(2, 1), (13, -1)])
def test_discounts_can_widen_or_narrow_the_range(case, change):
    sizes = [len(solve(CASES[f"table-{t}-case-{case}"]).plan["assortment"]) for t in (1, 2)]
    assert sizes[0] - sizes[1] == change


def test_freight_can_add_a_product():
    plans = [solve(CASES["table-16-case-3"], None, p).plan for p in ("optimal", "ignore-freight")]
    assert [plan["assortment"] for plan in plans] == [["1", "2"], ["1"]]


@pytest.mark.parametrize("policy", ["ignore-discounts", "ignore-freight"])
def test_a_mistaken_plan_is_priced_at_the_real_terms(policy):
    scenario = rs.load("segment-pricing")
    mistaken = rs.solve(scenario, policy)
    assert mistaken.predicted == rs.solve(scenario, mistaken.plan).predicted
    assert mistaken.predicted["profit"] < rs.solve(scenario).predicted["profit"]


@pytest.mark.parametrize(
    ("scenario", "margin", "predicted", "true"),
    [
        (BASE, 0.05, 3410, 1752),
        (BASE, 0.15, 3310, 3296),
        (TWO, 0, 4620, -380),
        (TWO, 0.1, 4352, 3581),
    ],
)
def test_a_margin_gives_up_a_little_on_paper_to_keep_much_under_noise(
    scenario, margin, predicted, true
):
    changes = {"planning.safety_margin": margin, "world.taste_noise": 0.05}
    assert solve(scenario, changes).predicted["profit"] == pytest.approx(predicted)
    assert_mean(simulate(scenario, changes), "profit", true)


def test_a_larger_margin_never_raises_the_predicted_profit():
    scenario = rs.generate("segment-pricing", {"products": 10, "segments": 5})
    margins = (0, 1e-4, 0.01, 0.1, 0.5, 20)
    profits = [solve(scenario, {"planning.safety_margin": m}).predicted["profit"] for m in margins]
    assert profits == sorted(profits, reverse=True)
    assert profits[-1] == 0


def test_a_tiny_margin_costs_much_where_like_segments_are_split_to_fill_a_truck():
    scenario = {
        "kind": "segment-pricing",
        "segments": [{"name": name, "arrivals": 10} for name in "xy"],
        "products": [{"name": "A", "weight": 1}, {"name": "B", "weight": 3}],
        "valuations": [{"segment": s, "product": p, "value": 20} for s in "xy" for p in "AB"],
        "suppliers": [
            {"name": "v", "truck_capacity": 40, "truck_cost": 5, "ltl_rate": 9, "part_loads": False}
        ],
        "offers": [{"supplier": "v", "product": name, "cost": 10} for name in "AB"],
    }
    assert solve(scenario).predicted["profit"] == pytest.approx(195)
    assert solve(scenario, {"planning.safety_margin": 1e-5}).predicted["profit"] < 140


def test_the_knife_edge_example_loses_money_and_a_margin_recovers_most_of_it():
    means = rs.compare("knife-edge-prices", replications=50, seed=1).policies
    assert means["optimal"]["ci_high"] < 0
    assert (
        means["safety margin 0.15"]["ci_low"] > 0.9 * solve("knife-edge-prices").predicted["profit"]
    )


@pytest.mark.parametrize(
    "plan",
    [
        {"price": {"1": 12.5, "2": 10.5}, "order": {"1": {"1": 700}, "2": {"1": 50, "2": 300}}},
        {"price": {"1": 14, "2": 10.5}, "choice": {"1": "none", "2": "1"}},
        {"price": {}},
    ],
)
def test_given_plans_are_predicted_exactly(plan):
    checks = assert_validates(rs.load(TRUCKS, {"plan": plan}), "given", replications=3)
    assert (checks.basis == "exact").all()


def test_nothing_is_listed_where_the_suppliers_offer_nothing():
    scenario = rs.load(TRUCKS | {"offers": [], "discounts": []})
    assert rs.solve(scenario).plan["assortment"] == []
    assert (assert_validates(scenario, replications=3).basis == "exact").all()


def test_a_given_choice_only_breaks_ties():
    plan = {"price": {"2": 10.5}, "choice": {"1": "none", "2": "2"}}
    assert solve(BASE, {"plan": plan}, "given").plan["choice"] == {"1": "none", "2": "none"}


def test_under_poisson_arrivals_only_costs_and_those_who_want_nothing_are_exact():
    checks = assert_validates(rs.load(BASE, {"customers.arrival_process": "poisson"}))
    exact = set(checks.index[checks.basis == "exact"])
    assert exact == {"purchase_cost", "freight_cost", "no_purchase"}


def test_segment_noise_moves_a_whole_segment_at_once():
    result = simulate(BASE, {"world.segment_noise": 0.05})
    assert set(result.samples()["sales.2"]) == {0, 1000}
    assert_mean(result, "sales.2", 500)


def test_substitutes_are_taken_only_by_those_who_can_afford_them():
    plan = {"price": {"1": 9, "2": 9}, "stock": {"1": 2000, "2": 0}}
    metrics = simulate(BASE, {"plan": plan, "world.substitution": True}, "given").metrics
    assert (metrics["substitutions"]["mean"], metrics["lost_sales"]["mean"]) == (1000, 100)


def test_the_engines_agree_under_all_frictions():
    world = {"taste_noise": 0.5, "segment_noise": 0.5, "substitution": True}
    changes = {"world": world, "customers.arrival_process": "poisson", "segments.arrivals": 60}
    assert_engines_agree(rs.load(TWO, changes))


def test_a_seller_who_orders_otherwise_pays_the_tier_that_it_reaches():
    class Few:
        def orders(self, view):
            return {"1": 10, "2": 100}

    metrics = rs.simulate(BASE, Few(), replications=2).metrics
    assert metrics["purchase_cost"]["mean"] == 110 * 8


def test_the_generator_follows_its_settings_and_its_seed():
    settings = {"products": 7, "segments": 3, "suppliers": 2, "discounts": "low"}
    made = rs.generate("segment-pricing", settings, seed=4)
    assert [len(made[table]) for table in ("products", "segments", "suppliers")] == [7, 3, 2]
    for offer, tier in zip(made["offers"], made["discounts"], strict=True):
        assert 0.89 * offer["cost"] < tier["cost"] <= offer["cost"]
    assert made == rs.generate("segment-pricing", settings, seed=4)
    assert made != rs.generate("segment-pricing", settings, seed=5)


@pytest.mark.parametrize(
    ("scenario", "changes", "message"),
    [
        (BASE, {"products.1.name": "none"}, "buying nothing"),
        (BASE, {"products.1.name": "3"}, "no product named '1'"),
        (BASE, {"products.1.cost": None}, "cost.*missing"),
        (BASE, {"products.1.cost": 5}, "Use 5 or less"),
        (BASE, {"products.1.salvage": 6.5}, "lowest cost, 6"),
        (BASE, {"segments.1.arrivals": 2.5}, "arrivals"),
        (BASE, {"discounts.supplier": "North"}, "no supplier named 'North'"),
        (BASE, {"plan": {"price": {"1": 9}, "stock": {"2": 5}}}, "no price"),
        (BASE, {"plan": {"price": {"1": 9}, "choice": {"3": "1"}}}, "no segment"),
        (BASE, {"plan": {"price": {"1": 9}, "order": {}}}, "no suppliers"),
        (TRUCKS, {"products.1.cost": 5}, "belong in `offers`"),
        (TRUCKS, {"offers": None, "discounts": None}, "what each supplier sells"),
        (TRUCKS, {"offers": TRUCKS["offers"][:1]}, "does not sell"),
        (TRUCKS, {"discounts.supplier": None}, "who gives the discount"),
        (TRUCKS, {"suppliers.1.truck_cost": None}, "both, or neither"),
        (TRUCKS, {"suppliers.1.ltl_rate": None}, "could not be sent"),
    ],
)
def test_bad_input_is_refused(scenario, changes, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.load(scenario, changes)
