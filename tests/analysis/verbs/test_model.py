import gc
import weakref

import mesa
import pytest

import retailsim as rs
from retailsim.scenarios.registry import kind_names
from support.examples import example
from support.markets import market

QUICK_POLICIES = {"sourcing-delivery": "myopic", "network-design": "cheapest-routes"}


@pytest.mark.parametrize("kind", kind_names())
def test_mesas_tools_read_plain_numbers_and_the_end_is_what_simulate_records(kind):
    scenario, policy = example(kind), QUICK_POLICIES.get(kind, "optimal")
    model = rs.model(scenario, policy, seed=3, replication=2)
    assert isinstance(model, mesa.Model)
    assert (model.period, model.running) == (0, True)
    own = mesa.DataCollector({"all": lambda each: each.metrics()}, {"profit": "profit"})
    own.collect(model)
    while model.running:
        model.step()
        own.collect(model)
    recorded = rs.simulate(scenario, policy, seed=3, replications=2, workers=1).samples().loc[2]
    assert model.metrics() == recorded.to_dict()
    assert {type(value) for value in model.agents.get("profit")} == {float}
    assert own.get_agent_vars_dataframe().profit.dtype == float
    assert len(set(model.agents.get("unique_id"))) == len(model.agents) > 0
    assert model.datacollector.model_vars["period"] == list(range(1, model.periods + 1))


def test_the_agents_are_the_firms_and_vehicles_with_the_figures_of_the_metrics():
    model = rs.model(example("market"))
    model.run_model()
    assert model.agents.groupby("role").count() == {"seller": 3, "supplier": 3, "vehicle": 3}
    for seller in model.agents.select(lambda agent: agent.role == "seller"):
        for name in "profit", "revenue", "demand", "sales", "lost_sales":
            assert getattr(seller, name) == model.metrics()[f"{name}.{seller.name}"]
        assert seller.stock == sum(seller.shelves.values())


def test_batch_run_gives_each_replications_final_metrics():
    scenario = market(periods=3)
    varied = {"scenario": [scenario], "segments.arrivals": [20], "replication": [1, 2]}
    rows = mesa.batch_run(rs.model, varied, display_progress=False)
    expected = rs.simulate(rs.load(scenario, {"segments.arrivals": 20}), replications=2).samples()
    assert [row["profit"] for row in rows] == expected.profit.tolist()


def test_a_step_after_the_end_changes_nothing():
    model = rs.model(market())
    model.step()
    before = model.agents.get("profit")
    model.step()
    assert (model.period, model.agents.get("profit")) == (1, before)


def test_a_model_that_is_dropped_half_played_is_freed():
    model = rs.model(market(periods=3))
    model.step()
    references = weakref.ref(model), weakref.ref(model._market)
    del model
    gc.collect()
    gc.collect()
    assert [each() for each in references] == [None, None]


@pytest.mark.parametrize("arguments", [{"replication": 0}, {"replicaton": 2}, {"seed": "a"}])
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(rs.ScenarioError, match=next(iter(arguments))):
        rs.model(market(), **arguments)
