import gc
import weakref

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
