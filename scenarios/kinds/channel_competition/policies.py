"""The policies of `channel-competition`."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

from ....models.channel_competition.best_fee import best_fee
from ....models.channel_competition.equilibria import equilibria, is_equilibrium, least_regret
from ....models.channel_competition.game import Game
from ....models.channel_competition.prediction import regime
from ....models.channel_competition.terms import FIRMS, ONLINE, STORE, ByFirm
from ...errors import ScenarioError
from ...scenario import Provenance
from ...solution import Solution
from .game import by_firm, game_of, solution_at
from .keys import ChannelCompetition

_NO_EQUILIBRIUM = (
    "There is no pure equilibrium: at any pair of prices, one firm gains by moving its own. "
    "These are the prices found at which the larger such gain is least."
)


def optimal(scenario: ChannelCompetition) -> Solution:
    """The Nash equilibrium of highest total profit, and a list of all."""
    return _equilibrium(scenario, game_of(scenario))


def with_best_fee(scenario: ChannelCompetition) -> Solution:
    """The store sets its best fee as a Stackelberg leader, and then the firms compete."""
    game = game_of(scenario)
    fee = best_fee(game, scenario.planning.max_fee or 2 * game.order_cost.expectation)
    return _equilibrium(scenario, game.changed(visit_fee=fee))


def ignore_browsers(scenario: ChannelCompetition) -> Solution:
    """The prices that would be an equilibrium if nobody could browse."""
    game = game_of(scenario)
    blocked = game.changed(block_browsing=True)
    if found := equilibria(blocked):
        return solution_at(scenario, game, found[0], "feasible")
    note = "Without browsers there would be no pure equilibrium. These prices come nearest to one."
    return solution_at(scenario, game, least_regret(blocked), "feasible", note)


def reply(firm: int, scenario: ChannelCompetition) -> Solution:
    """One firm's best price against the other's in `[plan]`."""
    rival = _planned_price(scenario, ONLINE if firm == STORE else STORE, f"{FIRMS[firm]}-reply")
    game = _planned_game(scenario)
    own = game.respond(firm, rival).price.item()
    prices = ByFirm(own, rival) if firm == STORE else ByFirm(rival, own)
    return solution_at(scenario, game, prices, "feasible")


def adaptive(scenario: ChannelCompetition) -> Solution:
    """The prices that the firms learn from their own sales in the simulated world."""
    from .learning import learn

    learned, notes = learn(scenario), []
    if learned.cut_short:
        periods = f"{learned.periods:,} of {scenario.planning.learning_periods:,} periods"
        notes.append(f"Learning stopped after {periods}. Raise planning.time_limit for more.")
    return solution_at(scenario, game_of(scenario), learned.prices, "feasible", *notes)


def given(scenario: ChannelCompetition) -> Solution:
    """The prices in `[plan]`."""
    prices = ByFirm(*(_planned_price(scenario, firm, "given") for firm in (STORE, ONLINE)))
    game, notes = _planned_game(scenario), []
    if not is_equilibrium(game, prices):
        regrets = game.regrets(prices)
        firm = regrets.index(max(regrets))
        gain, move = scenario.customers.arrivals * regrets[firm], game.best_responses(prices)[firm]
        notes.append(
            f"These prices are no equilibrium: price.{FIRMS[firm]} = {move:.6g} would add "
            f"{gain:,.4g} to profit.{FIRMS[firm]}."
        )
    return solution_at(scenario, game, prices, "evaluated", *notes)


def _equilibrium(scenario: ChannelCompetition, game: Game) -> Solution:
    found = equilibria(game)
    prices = found[0] if found else least_regret(game)
    if not found and is_equilibrium(game, prices):
        found = [prices]
    listed = {
        str(number): {
            "price": pair._asdict(),
            "profit": by_firm(game.profits(pair), scenario.customers.arrivals),
            "regime": regime(game, pair),
        }
        for number, pair in enumerate(found, start=1)
    }
    return solution_at(
        scenario,
        game,
        prices,
        "optimal" if found else "feasible",
        *_notes_on(game, found),
        equilibrium_count=len(found),
        equilibria=listed,
    )


def _notes_on(game: Game, found: list[ByFirm]) -> list[str]:
    if len(found) < 2:
        return [] if found else [_NO_EQUILIBRIUM]
    notes = [f"Of the {len(found)} equilibria listed, the plan is that of highest total profit."]
    for one, other in pairwise(sorted(found)):
        halfway = ByFirm((one.store + other.store) / 2, (one.online + other.online) / 2)
        if is_equilibrium(game, halfway):
            ends = f"{one.online:,.6g} to {other.online:,.6g}"
            notes.append(
                f"Two of them are the ends of a whole range, at online prices from {ends}."
            )
    return notes


def _planned_game(scenario: ChannelCompetition) -> Game:
    return game_of(scenario, scenario.plan.visit_fee if scenario.plan else None)


def _planned_price(scenario: ChannelCompetition, firm: int, policy: str) -> float:
    price: float | None = getattr(scenario.plan.price, FIRMS[firm]) if scenario.plan else None
    if price is None:
        place = f"{Provenance.of(scenario).source}, plan.price.{FIRMS[firm]}"
        raise ScenarioError(
            f"{place}: this key is missing. Add it: the policy '{policy}' needs it."
        )
    return price


POLICIES: dict[str, Callable[[ChannelCompetition], Solution]] = {
    "optimal": optimal,
    "best-fee": with_best_fee,
    "ignore-browsers": ignore_browsers,
    "store-reply": partial(reply, STORE),
    "online-reply": partial(reply, ONLINE),
    "adaptive": adaptive,
    "given": given,
}
