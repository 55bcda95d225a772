import json

import pytest

import retailsim as rs
from support.shops import shelves, sure_shop, tea, tea_stall, three_shelves, watch_policy


def test_differences_are_from_the_best_and_exact_where_nothing_is_random():
    result = rs.compare(sure_shop(), {"short": tea(80), "right": tea(100), "long": tea(105)})
    data = result.to_dict()
    assert (data["best"], data["winner"]) == ("right", "right")
    assert {x: each["mean"] for x, each in data["policies"].items()} == {
        "right": 400,
        "long": 370,
        "short": 320,
    }
    assert [
        (d["policy"], d["against"], d["ci_low"], d["ci_high"]) for d in data["differences"]
    ] == [
        ("long", "right", -30, -30),
        ("short", "right", -80, -80),
    ]
    revenue = {d["policy"]: d["mean"] for d in data["other_metrics"]["revenue"]["differences"]}
    assert revenue == {"long": 0, "short": -200}


def test_less_is_better_for_some_metrics_and_any_side_can_be_the_baseline():
    plans = {"short": tea(80), "long": tea(105)}
    result = rs.compare(sure_shop(), plans, metric="lost_sales", against="short", replications=5)
    assert result.winner == "long"
    assert result.to_dict()["differences"][0]["mean"] == -20
    assert result.policies["long"]["loss_probability"] is None


def test_common_random_numbers_cut_the_variance_of_a_difference_tenfold():
    plans = [shelves(18, 18, 19), shelves(18, 19, 19)]
    data = rs.compare(three_shelves(), plans, replications=4000, seed=1).to_dict()
    independent = sum(each["se"] ** 2 for each in data["policies"].values())
    assert independent > 10 * data["differences"][0]["se"] ** 2 > 0


def test_risk_is_that_of_the_simulated_replications():
    options = {"replications": 2000, "seed": 2}
    profit = rs.simulate(tea_stall(), tea(150), **options).samples().profit
    risk = rs.compare(tea_stall(), [tea(150)], **options).policies["given"]
    assert risk["loss_probability"] == (profit < 0).mean() > 0.1
    assert risk["tail_mean"] == pytest.approx(profit.nsmallest(100).mean())
    assert risk["p05"] == pytest.approx(profit.quantile(0.05))


def test_repeated_policies_get_labels_of_their_own_and_tie():
    result = rs.compare(tea_stall(), ["optimal", "optimal"], replications=50)
    assert result.contenders == ["optimal", "optimal (2)"]
    assert result.winner is None
    assert "tie in every replication" in repr(result)


def test_a_small_sample_cannot_tell_close_plans_apart():
    result = rs.compare(tea_stall(), [tea(97), tea(98), tea(40)], replications=30, seed=1)
    assert sorted(result.contenders) == ["given", "given (2)"]
    assert "cannot tell" in repr(result)


def test_selection_picks_the_newsvendors_best_stock_and_drops_a_clear_loser():
    # The true means are 361.6 for 97 units, 360.1 for 100, 359.5 for 94 and 240 for 60.
    plans = {str(stock): tea(stock) for stock in (60, 94, 100, 97)}
    for seed in range(5):
        result = rs.compare(tea_stall(), plans, indifference=1, seed=seed)
        assert result.winner == "97"
        assert result.policies["60"]["replications"] < result.policies["97"]["replications"]


def test_a_selection_that_runs_out_of_replications_names_no_winner():
    result = rs.compare(tea_stall(), [tea(97), tea(98)], indifference="0.001%", replications=200)
    assert result.winner is None
    assert "undecided at 200" in result.to_dict()["notes"][0]


def test_variants_are_planned_anew_beside_the_scenario_as_written():
    result = rs.compare(sure_shop(), variants=[{"products.cost": "0.5x"}], replications=5)
    means = {label: each["mean"] for label, each in result.policies.items()}
    assert means == {"products.cost=0.5x": 700, "as written": 400}


def test_each_policy_meets_each_variant_and_the_scenario_is_not_repeated():
    variants = {"now": {"world.substitution": False}, "busy": {"customers.arrivals": 120}}
    result = rs.compare(sure_shop(), ["optimal", tea(90)], variants=variants, replications=5)
    means = {label: each["mean"] for label, each in result.policies.items()}
    assert means == {
        "optimal, busy": 480,
        "optimal, now": 400,
        "given, now": 360,
        "given, busy": 360,
    }


def test_a_users_object_and_a_saved_plan_join_in(tmp_path):
    class Cautious:
        def plan(self, scenario):
            return tea(50)

    (tmp_path / "plan.json").write_text(json.dumps({"plan": tea(90)}))
    result = rs.compare(sure_shop(), [Cautious, tmp_path / "plan.json"], replications=5)
    assert list(result.policies) == [str(tmp_path / "plan.json"), "Cautious"]


def test_a_product_that_one_side_does_not_list_sells_nothing():
    plans = {"all": shelves(18, 18, 19), "one": {"price": {"A": 11.5}}}
    result = rs.compare(three_shelves(), plans, metric="sales.B", replications=20)
    assert result.policies["one"]["mean"] == 0
    assert result.to_dict()["notes"] == ["one has no sales.B, which counts as 0."]


def test_an_infeasible_policy_is_shown_as_such(monkeypatch, cli):
    watch_policy(monkeypatch, infeasible=lambda scenario: True)
    data = rs.compare(sure_shop(), ["optimal", tea(90)], replications=5).to_dict()
    assert data["best"] == "given"
    assert data["without_plan"] == {"optimal": {"status": "infeasible", "reason": "No room."}}
    assert cli("compare", "product-line", "--policy", "optimal").status == 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"policies": []}, "policies is empty"),
        ({"policies": ["optimal", "optimum"]}, "Did you mean 'optimal'"),
        ({"variants": [{"customers.arival": 1}]}, "Did you mean 'arrivals'"),
        ({"variants": {"customers.arrivals": 80}}, "80 is no variant"),
        ({"indifference": 0}, "above 0"),
        ({"indifference": "much"}, "above 0"),
        ({"confidence": 95}, "between 0.5 and 1"),
        ({"metric": 3}, "use a name"),
    ],
)
def test_bad_input_is_refused_before_any_planning(monkeypatch, arguments, message):
    asked = watch_policy(monkeypatch)
    with pytest.raises(rs.ScenarioError, match=message):
        rs.compare(sure_shop(), **arguments)
    assert not asked


def test_the_command_takes_variants(cli, tmp_path):
    (tmp_path / "shop.json").write_text(json.dumps(sure_shop()))
    variant = "customers.arrivals=50;products.Tea.cost=1"
    done = cli("compare", "shop.json", "--variant", variant, "--against", "as written", "--json")
    assert [(d["policy"], d["mean"]) for d in done.json["differences"]] == [
        ("customers.arrivals=50, products.Tea.cost=1", 50)
    ]
