import gc
import weakref
from types import SimpleNamespace

import numpy as np
import pytest

import retailsim as rs
from retailsim.analysis.running.job import Job
from retailsim.sim.block import Block
from retailsim.sim.market import Actor, Market


class Diarist(Actor):
    def __init__(self, market, wait):
        super().__init__(market, "diarist")
        self.wait, self.diary = wait, []

    def note(self, what):
        self.diary.append((what, self.market.clock.now))

    def deliver(self):
        self.note("deliver")

    def decide(self):
        self.note("decide")

    def trade(self):
        self.market.clock.timeout(self.wait).callbacks.append(lambda _: self.note("event"))

    def close_period(self):
        self.note("close")

    def wind_up(self):
        self.note("wind up")


def diary(periods, wait):
    with Market(Block(0, range(1)), periods=periods) as market:
        diarist = Diarist(market, wait)
        market.play()
        return diarist.diary


def test_an_event_on_the_stroke_belongs_to_the_period_that_it_ends():
    assert diary(periods=2, wait=1) == [
        *[("deliver", 0), ("decide", 0), ("event", 1), ("close", 1)],
        *[("deliver", 1), ("decide", 1), ("event", 2), ("close", 2)],
        ("wind up", 2),
    ]


def test_events_after_the_last_period_come_before_the_wind_up():
    assert diary(periods=1, wait=2.5)[-3:] == [("close", 1), ("event", 2.5), ("wind up", 2.5)]


def test_a_played_market_is_not_kept_alive():
    with Market(Block(0, range(1))) as market:
        Diarist(market, 0)
        market.play()
    remembered = weakref.ref(market)
    del market
    gc.collect()
    assert remembered() is None


def test_a_market_and_an_actor_may_keep_a_scenario():
    class Early(Market):
        def __init__(self, scenario):
            self.scenario = scenario
            super().__init__(Block(0, range(1)))

    scenario = rs.load("product-line")
    with Early(scenario) as market:
        actor = Actor(market, "actor")
        assert market.scenario is actor.scenario is scenario
        market.scenario, actor.scenario = {"mine": 1}, "his"
        market.play()
        assert (market.scenario, actor.scenario) == ({"mine": 1}, "his")


@pytest.mark.parametrize("generator", ["random", "rng"])
def test_mesas_generators_follow_the_seed_and_the_replication_in_any_block(generator):
    class Lottery(Market):
        def measure(self):
            return {"draw": np.full(self.rows, self.draw)}

    def cast(block, *_):
        market = Lottery(block)
        market.draw = getattr(Actor(market, "player"), generator).random()
        return market

    def draws(seed, replications):
        job = Job(SimpleNamespace(cast=cast), None, None, {}, "given")
        return job.play(Block(seed, replications))["draw"].tolist()

    assert draws(1, range(5)) == draws(1, range(1)) + draws(1, range(1, 5))
    assert len({*draws(1, range(5)), *draws(2, range(5))}) == 10
