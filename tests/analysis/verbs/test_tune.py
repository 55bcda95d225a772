import copy
import json
import math
from collections import defaultdict
from itertools import product

import numpy as np
import pytest

import retailsim as rs
from retailsim.analysis.running.job import Job
from retailsim.analysis.verbs.tune.search import PatternSearch
from retailsim.scenarios.kind import Lever
from retailsim.scenarios.registry import kind_named
from support.checks import assert_mean
from support.markets import market
from support.shops import shelves, sure_shop, tea, tea_stall, three_shelves


def true_profits(most=24):
    """The mean profit of `three_shelves` for every stock, by recursion on the customers left."""
    prices, costs, weight = (11.5, 10.5, 9.5), (9, 8, 7), math.exp(-0.5)
    stock = np.indices((most + 1,) * 3)
    chance = weight / (1 + weight * (stock > 0).sum(axis=0))
    revenue, mean = np.zeros(stock.shape[1:]), 0
    for customers in range(1, 200):
        gains = (prices[i] + np.roll(revenue, 1, axis=i) - revenue for i in range(3))
        revenue = revenue + chance * sum((stock[i] > 0) * gain for i, gain in enumerate(gains))
        mean += revenue * math.exp(customers * math.log(100) - 100 - math.lgamma(customers + 1))
    return mean - np.tensordot(costs, stock, axes=1)


def test_tuning_finds_the_best_stock_under_substitution_and_leaves_fixed_prices_alone():
    truth = true_profits()
    assert truth.max() == truth[18, 19, 20] == pytest.approx(129.288, abs=1e-3)
    result = rs.tune(three_shelves(), shelves(18, 18, 19), seed=1)
    profit = truth[tuple(result.plan["stock"].values())]
    assert profit >= 0.999 * truth.max()
    assert result.plan["price"] == shelves(0, 0, 0)["price"]
    assert result.gain["mean"] == pytest.approx(
        profit - truth[18, 18, 19], abs=4 * result.gain["se"]
    )
    assert_mean(result, "profit", profit)


def test_the_gain_is_measured_on_replications_that_the_search_never_saw(monkeypatch):
    stocks_by_replication, play = defaultdict(set), Job.play

    def watched(job, block):
        for replication in block.replications:
            stocks_by_replication[replication].add(job.plan["stock"]["Tea"])
        return play(job, block)

    monkeypatch.setattr(Job, "play", watched)
    result = rs.tune(tea_stall(), tea(60), replications=50)
    reported = [stocks_by_replication.pop(number - 1) for number in result.samples().index]
    assert reported == [{60, result.plan["stock"]["Tea"]}] * 50
    assert max(map(len, stocks_by_replication.values())) > 5


def test_a_plan_that_won_the_search_by_luck_seldom_replaces_the_best():
    results = [rs.tune(tea_stall(), replications=10, seed=seed, trials=12) for seed in range(30)]
    kept = [each for each in results if each.plan["stock"] == {"Tea": 97}]
    assert len(kept) >= 27
    assert all(each.gain["mean"] == 0 and each.to_frame().after.item() == 97 for each in kept)


def test_tuning_for_the_worst_case_stocks_less():
    result = rs.tune(tea_stall(), measure="tail_mean", replications=1500)
    # The best stock for the mean of the worst 5% is the 0.4 × 5% quantile of demand, which is 80.
    assert 78 <= result.plan["stock"]["Tea"] <= 82
    assert result.gain["ci_low"] > 0


def test_a_fall_is_a_gain_where_less_is_better():
    result = rs.tune(sure_shop(), tea(130), metric="leftover.Tea", replications=2)
    assert result.gain["mean"] == 30


def test_free_prices_move_and_the_saved_plan_gives_the_same_result(cli, tmp_path):
    scenario = rs.load(tea_stall(plan=tea(97)), {"products.price": None})
    (tmp_path / "stall.json").write_text(json.dumps(scenario.to_dict()))
    common = "stall.json", "--replications", 50, "--json"
    tuned = cli("tune", *common, "--policy", "given", "--trials", 25, "--out", "tuned").json
    assert tuned["plan"]["price"]["Tea"] > 30
    assert tuned["gain"]["ci_low"] > 0
    assert tuned["trials"] == 25
    assert "Allow more trials" in tuned["notes"][-1]
    again = cli("simulate", *common, "--policy", "tuned/result.json").json
    assert again["metrics"] == tuned["metrics"]


def test_a_policys_parameter_is_tuned_by_planning_again(monkeypatch):
    lever = Lever(("planning", "demand_sd_factor"), 0.25, low=0.1)
    monkeypatch.setattr(kind_named("product-line"), "levers", lambda *_: [lever])
    planning = {"objective": "normal", "demand_sd_factor": 4}
    result = rs.tune(sure_shop(planning=planning), replications=2)
    assert result.changes["planning.demand_sd_factor"] <= 0.2
    assert result.metrics["profit"]["mean"] == 400
    assert rs.solve(rs.load(result.scenario, result.changes)).plan == result.plan


@pytest.mark.parametrize(
    ("kind", "metric", "keys"),
    [
        ("channel-competition", "profit", ["plan.price.store", "plan.price.online"]),
        ("channel-competition", "profit.store", ["plan.price.store"]),
        ("channel-competition", "profit.online", ["plan.price.online"]),
        ("bundle-coordination", "profit.supplier", []),
    ],
)
def test_a_firm_moves_only_its_own_levers(kind, metric, keys):
    result = rs.tune(kind, metric=metric, trials=2, replications=2, workers=1)
    assert [lever["key"] for lever in result.to_dict()["levers"]] == keys


def test_a_plan_without_levers_comes_back_as_it_was():
    result = rs.tune(sure_shop(planning={"objective": "riskless"}), replications=2)
    assert result.gain["mean"] == 0
    assert "nothing that can be tuned" in repr(result)


@pytest.mark.parametrize(("whole", "high"), list(product([True, False], [50, 20.5])))
def test_the_search_climbs_a_ridge_and_keeps_within_its_limits(whole, high):
    tried = [(3, 3)]

    def height(position):
        return -10 * abs(position[0] - position[1]) - abs(position[0] - 37)

    def improves(position):
        tried.append(position)
        return height(position) > height(search.position)

    levers = [Lever((name, "x"), 1, high=high, whole=whole) for name in "ab"]
    search = PatternSearch(levers, tried[0], improves, 500)
    best = min(37, math.floor(high) if whole else high)
    assert search.run() == (best, best)
    assert len(set(tried)) == len(tried)
    assert 0 <= np.min(tried) <= np.max(tried) <= high


@pytest.mark.parametrize("shift", [0.6, 1.5])
def test_many_levers_move_by_groups_up_or_down_within_few_trials(shift):
    random = np.random.default_rng(1)
    start = random.integers(5, 500, (40, 50))
    best = (start * shift * np.where(np.arange(40) == 7, 1.5, 1)[:, None]).ravel()

    def loss(position):
        return np.mean(np.square(np.array(position) / best - 1))

    paths = product(map(str, range(40)), map(str, range(50)))
    levers = [Lever(("plan", "stock", *path), 1, whole=True) for path in paths]
    first = tuple(start.ravel().tolist())
    search = PatternSearch(levers, first, lambda new: loss(new) < loss(search.position), 40)
    assert loss(search.run()) < 0.05 * loss(first)


def test_tuning_lowers_the_stock_of_a_large_market_where_it_spoils():
    products = [
        {"name": f"P{k}", "cost": 4, "price": 6.5, "salvage": 3, "mean_valuation": 7}
        for k in range(25)
    ]
    shop = market(periods=4, products=products, world={"spoilage_probability": 0.3})
    result = rs.tune(shop, trials=10, replications=20, workers=1)
    levers = result.to_frame()
    assert levers.after.sum() < levers.before.sum()
    assert result.gain["ci_low"] > 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"measure": "tail"}, "no measure 'tail'"),
        ({"measure": "loss_probability", "metric": "lost_sales"}, "no chance of a loss"),
        ({"trials": 0}, "trials = 0"),
    ],
)
def test_bad_input_is_refused(arguments, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.tune(sure_shop(), **arguments)


def test_a_saved_plan_names_the_tuned_keys_that_a_run_lacks(tmp_path):
    scenario, path = rs.load(sure_shop()), tmp_path / "result.json"
    saved = {"plan": rs.solve(scenario).plan, "changes": {"customers.arrivals": 7}}
    path.write_text(json.dumps(saved))
    assert "--set customers.arrivals=7" in " ".join(rs.solve(scenario, path).to_dict()["notes"])
    assert "--set" not in repr(rs.solve(rs.load(scenario, saved["changes"]), path))


def test_a_result_keeps_no_hold_on_its_folder(tmp_path):
    result = rs.tune("product-line", trials=1, replications=2, out=tmp_path)
    assert copy.deepcopy(result).to_dict() == result.to_dict()
