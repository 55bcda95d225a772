"""Every answer says whose profit it judges, and when its plan is only a heuristic's."""

import pytest

import retailsim as rs
from retailsim.analysis.running.job import Job
from support.markets import market

QUICK = {"replications": 20, "seed": 1, "workers": 1}
TEA = {"name": "tea", "cost": 4, "salvage": 3, "mean_valuation": 9}


def town(cheap=5, **keys):
    """Two shops whose customers go to the other when a shelf is empty."""
    shops = {"Cheap": cheap, "Dear": 7}
    seller = {"holding_cost": 0.05, "pricing": "fixed", "ordering": "order-up-to"}
    return market(
        periods=4,
        products=[TEA],
        sellers=[{"name": name, **seller} for name in shops],
        ranges=[{"seller": name, "product": "tea", "price": p} for name, p in shops.items()],
        segments=[{"name": "all", "arrivals": 100, "at_empty_shelf": "rival"}],
        **keys,
    )


def said(result):
    return " ".join(repr(result).split())


VERBS = {
    "solve": rs.solve,
    "simulate": lambda scenario: rs.simulate(scenario, **QUICK),
    "validate": lambda scenario: rs.validate(scenario, **QUICK),
    "compare": lambda scenario: rs.compare(scenario, **QUICK),
    "run": lambda scenario: rs.run(scenario, **QUICK),
    "stress": lambda scenario: rs.stress(scenario, vary={"segments.arrivals": [80]}, **QUICK),
    "sweep": lambda scenario: rs.sweep(scenario, vary={"segments.arrivals": [80, 90]}, **QUICK),
    "tune": lambda scenario: rs.tune(scenario, trials=2, **QUICK),
}


@pytest.mark.parametrize("verb", VERBS)
def test_an_answer_says_whose_profit_it_is_and_that_the_plan_has_no_proof(verb):
    text = said(VERBS[verb](town()))
    assert "profit for both firms together" in text
    assert "heuristic" in text
    assert "(optimal)" not in text


def test_a_chain_is_one_firm_and_a_proved_plan_is_no_heuristics():
    assert "together" not in said(rs.solve(rs.load(town(), {"sellers.firm": "Chain"})))
    assert "heuristic" not in said(rs.solve("product-line"))
    assert "heuristic" in said(rs.solve("product-line", "equal-margins"))


def test_stress_names_the_firm_whose_loss_the_sum_hides():
    vary = {"products.cost": [4, 5.2]}
    text = said(rs.stress(town(), vary=vary, regret=False, **QUICK))
    assert "For Cheap, the mean profit falls to -" in text
    assert "For Dear" not in text


def test_sweep_says_where_each_firm_does_best():
    text = said(rs.sweep(town(), vary={"ranges.1.price": [7, 8]}, **QUICK))
    assert "= 8, the best of these" in text
    assert "For Cheap, it is highest with ranges.1.price = 7" in text


def test_tune_says_which_rival_pays_for_a_joint_gain():
    text = said(rs.tune(town(), trials=30, **QUICK))
    assert "as one firm" in text
    assert "Cheap loses" in text


def test_tune_moves_all_of_a_firms_sellers_and_no_other():
    keys = town()
    keys["sellers"] = [{**each, "firm": "Chain"} for each in keys["sellers"]] + [{"name": "Rival"}]
    result = rs.tune(keys, metric="profit.Chain", trials=1, **QUICK)
    assert {key.split(".")[2] for key in result.to_frame().index} == {"Cheap", "Dear"}


def test_a_firms_advice_is_its_gain_from_changing_alone():
    result = rs.compare(town(), **QUICK)
    (advised,) = result.advice["Dear"]["differences"]
    alone = rs.compare(
        town(), variants=[{"sellers.Dear.safety_stock": 0.5}], metric="profit.Dear", **QUICK
    )
    changed, written = (alone.policies[x] for x in ("sellers.Dear.safety_stock=0.5", "as written"))
    assert advised["mean"] == pytest.approx(changed["mean"] - written["mean"])
    (jointly,) = result.to_dict()["other_metrics"]["profit.Dear"]["differences"]
    assert advised["mean"] != pytest.approx(jointly["mean"])
    assert "For Dear, acting alone" in said(result)


def test_a_firm_is_not_advised_to_do_what_only_its_rival_can():
    changes = {"planning.learning_periods": 10}
    advice = rs.compare(rs.load("channel-competition", changes), **QUICK).advice
    assert "browsing blocked" in advice["store"]["policies"]
    assert advice["store"]["policies"].keys() & advice["online"]["policies"].keys() == {"optimal"}


def test_among_many_firms_only_the_one_that_is_named_is_advised(monkeypatch):
    shops = [{"name": f"S{k}", "pricing": "fixed"} for k in range(12)]
    scenario, plays = market(products=[{**TEA, "price": 7}], sellers=shops), []
    play = Job.play
    monkeypatch.setattr(Job, "play", lambda job, block: plays.append(job) or play(job, block))
    result = rs.compare(scenario, **QUICK)
    assert (result.advice, len(plays)) == ({}, 2)
    assert "--metric profit.NAME" in said(result)
    assert list(rs.compare(scenario, metric="profit.S7", **QUICK).advice) == ["S7"]


@pytest.mark.parametrize("verb", ["compare", "run"])
def test_a_note_that_several_plans_have_is_given_once(verb):
    scenario = rs.load(town(), {"sellers.ordering": "optimal"})
    (note,) = rs.solve(scenario).to_dict()["notes"]
    assert VERBS[verb](scenario).to_dict()["notes"] == [note]


def test_a_short_run_of_a_correct_model_does_not_read_as_a_failure():
    assert "finds no fault in" in said(rs.validate("product-line", **QUICK))
