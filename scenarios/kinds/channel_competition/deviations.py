"""The moves of one firm's price by which `validate` tests a Nash equilibrium."""

from ....models.channel_competition.equilibria import TOLERANCE
from ....models.channel_competition.terms import FIRMS, ONLINE, STORE
from ...kind import Deviation
from ...solution import Solution
from .game import plan_of, position_of
from .keys import ChannelCompetition

# Shares of the firm's margin: near moves test the slope, and far ones look for another peak.
_MOVES = (-0.4, -0.1, 0.1, 0.4)


def deviations(scenario: ChannelCompetition, solution: Solution, policy: str) -> list[Deviation]:
    """Some fixed moves of each firm that should not gain, and its best reply if it has one."""
    game, prices = position_of(scenario, solution.plan)
    regrets, replies = game.regrets(prices), game.best_responses(prices)
    found: dict[str, Deviation] = {}
    for firm in _replying_firms(solution, policy):
        name, price = FIRMS[firm], prices[firm]
        margin = max(price - game.break_even[firm], game.scale / 10)
        tried = [max(price + move * margin, 0.0) for move in _MOVES]
        if regrets[firm] > TOLERANCE * game.scale:
            tried.insert(0, replies[firm])
        for other in (each for each in tried if each != price):
            label = f"gain.{name} at price {other - price:+.4g}"
            plan = plan_of(game, prices._replace(**{name: other}))
            found.setdefault(label, Deviation(label, f"profit.{name}", plan))
    return list(found.values())


def _replying_firms(solution: Solution, policy: str) -> tuple[int, ...]:
    """The firms that the policy claims are at a best reply. `given` claims it of both."""
    if policy == "given" or solution.details.get("equilibrium_count"):
        return STORE, ONLINE
    return {"store-reply": (STORE,), "online-reply": (ONLINE,)}.get(policy, ())
