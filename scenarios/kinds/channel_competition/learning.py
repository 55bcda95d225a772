"""The market of many periods in which both firms learn their prices."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ....agents.policies.learning import LearnedPrice, Trials
from ....models.channel_competition.terms import ByFirm
from ....models.mip import Deadline
from ....sim.arrays import Floats
from ....sim.block import Block
from ...errors import ScenarioError
from ...scenario import Provenance
from .cast import ChannelMarket, price_lists
from .game import game_of
from .keys import ChannelCompetition

_MOST_ARRIVALS = 1e8


@dataclass(frozen=True)
class LearnedPath:
    """The prices that the firms learned."""

    path: Floats
    """Each firm's price at the start and after every round."""
    periods: int
    cut_short: bool

    @property
    def prices(self) -> ByFirm:
        """The mean over the later half of the rounds."""
        rounds = self.path[:, 1:]
        return ByFirm(*rounds[:, rounds.shape[1] // 2 :].mean(axis=1).tolist())


@lru_cache(maxsize=1)  # the policy and the picture of a report share one run
def learn(scenario: ChannelCompetition) -> LearnedPath:
    """Play the learning periods, frictions included. The e-tailer tries its prices first."""
    arrivals, planning, game = scenario.customers.arrivals, scenario.planning, game_of(scenario)
    if arrivals > _MOST_ARRIVALS:
        place = f"{Provenance.of(scenario).source}, customers.arrivals = {arrivals:g}"
        raise ScenarioError(f"{place}: too many to learn from. Use {_MOST_ARRIVALS:,.0f} or fewer.")
    start = ByFirm(scenario.store.cost + game.scale, scenario.online.cost + game.scale)
    start = start._replace(**planning.start_price.model_dump(exclude_none=True))
    trials = Trials(game.scale, game.terms.fit_probability * arrivals, sellers=2)
    store_list, online_list = price_lists(start, game.terms.visit_fee)
    store, online = LearnedPrice(store_list, trials, turn=1), LearnedPrice(online_list, trials)

    periods = planning.learning_periods - planning.learning_periods % trials.periods
    deadline = Deadline(planning.time_limit)
    with ChannelMarket(Block(planning.seed, range(1)), scenario, store, online, periods) as market:
        while market.period < periods and not (store.path and deadline.passed):
            for _ in range(trials.periods):
                market.step()
        played = market.period
        store.observe(market.store.view(), played)
    path = np.column_stack([start, [np.ravel(store.path), np.ravel(online.path)]])
    return LearnedPath(path, played, played < periods)
