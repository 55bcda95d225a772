import math

import networkx as nx
import numpy as np
import pytest

from retailsim.agents.transport.links import NO_LEG, Link, Links
from retailsim.agents.transport.shipment import Consignment, Shipment, Shipper
from retailsim.models.distributions import Constant
from retailsim.sim.block import Block
from retailsim.sim.market import Market


def market_with(links, route, *, engine="agents", rows=3, periods=1, reroute=False, **frictions):
    market = Market(Block(1, range(rows), engine, tracing=True), periods=periods, items=["mail"])
    carrier = Links(market, "carrier", links, **frictions)
    goods = Consignment("A", [5.0], route, cost=2.0, allowed_time=7.0)
    return market, Shipper(market, "post", carrier, goods, reroute=reroute)


def journey(market):
    return [(e.time, e.event, e.other) for e in market.trace.events if e.agent == "shipment post"]


@pytest.mark.parametrize("engine", ["agents", "fast"])
def test_a_shipment_moves_arc_by_arc_on_the_clock(engine):
    links = [Link("x", "A", "B", time=2), Link("y", "C", "B", time=4, two_way=True)]
    market, shipper = market_with(links, ["x", "y"], engine=engine, node_delay=Constant(1.5))
    market.play()
    assert journey(market) == [
        (0, "departs", "A"),
        (2, "arrives", "B"),
        (3.5, "departs", "B"),
        (7.5, "arrives", "C"),
        (7.5, "delivers late", "(outside)"),
    ]
    assert (shipper.delivered.tolist(), shipper.on_time.tolist()) == ([1] * 3, [0] * 3)


def test_each_replication_has_a_shipment_agent_each_period_until_it_arrives():
    market, shipper = market_with([Link("x", "A", "B", time=6, fixed_cost=10)], ["x"], periods=3)
    market.step()
    market.step()
    assert len(market.agents_by_type[Shipment]) == 6
    assert (market.ledger.held("shipment post") == 10).all()
    market.play()
    assert not market.ledger.held("shipment post").any()
    assert (shipper.on_time == 3).all()
    assert (market.ledger.paid("carrier") == 36).all()


def test_a_shipment_is_lost_where_it_meets_a_failed_link():
    links = [Link("x", "A", "B", time=2), Link("y", "B", "C", time=4, reliability=0)]
    market, shipper = market_with(links, ["x", "y"], reroute=True)
    market.play()
    assert journey(market)[-2:] == [(2, "is blocked", "B"), (2, "loses", "(outside)")]
    assert not shipper.delivered.any()
    assert (shipper.route_time == 6).all()


def test_of_equally_quick_detours_the_one_with_fewest_links_is_taken():
    links = [
        Link("broken", "A", "C", reliability=0),
        Link("x", "A", "B", time=0.1),
        Link("y", "B", "C", time=0.7),  # in floating point, 0.1 + 0.7 is less than 0.8
        Link("z", "A", "C", time=0.8),
    ]
    market, _ = market_with(links, ["broken"], reroute=True)
    market.play()
    assert [e.item for e in market.trace.events if e.event == "departs"] == ["z"]


def test_detours_are_the_quickest_paths_over_working_links():
    random = np.random.default_rng(0)
    ends = [("A", "B"), *(random.choice(list("ABCDEFG"), 2, replace=False) for _ in range(17))]
    links = [
        Link(str(i), a, b, random.integers(5), reliability=0.6, two_way=i % 3 == 0)
        for i, (a, b) in enumerate(ends)
    ]
    _, shipper = market_with(links, ["0"], rows=60)
    carrier = shipper.carrier
    carrier.decide()
    for works, path in zip(carrier.works, carrier.detours(0, 1, np.arange(60)), strict=True):
        graph = nx.MultiDiGraph()
        graph.add_node(0)
        for link, tail, head in zip(*carrier.legs, strict=True):
            if works[link]:
                graph.add_edge(tail, head, weight=100 * links[link].time + 1)
        taken = carrier.legs.link[path[path != NO_LEG]]
        assert works[taken].all()
        length = sum(100 * links[link].time + 1 for link in taken) or math.inf
        assert length == nx.single_source_dijkstra_path_length(graph, 0).get(1, math.inf)
