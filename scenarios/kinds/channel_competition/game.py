"""From the scenario's keys to the planner's game, and from prices back to named results."""

import math
from typing import Any

from ....models.channel_competition import prediction
from ....models.channel_competition.game import Game
from ....models.channel_competition.terms import FIRMS, ROUTES, ByFirm, GameTerms
from ...solution import Plan, Solution, Status
from .keys import ChannelCompetition


def game_of(scenario: ChannelCompetition, visit_fee: float | None = None) -> Game:
    """The scenario as the planner takes it, with the store's own fee unless another is given."""
    customers, store, online = scenario.customers, scenario.store, scenario.online
    showroom = online.showroom_visit_cost
    terms = GameTerms(
        fit_probability=customers.fit_probability,
        store_visit_cost=customers.store_visit_cost,
        valuation=customers.valuation or math.inf,
        informed_share=customers.informed_share,
        store_cost=store.cost,
        online_cost=online.cost,
        traffic_cost=store.traffic_cost,
        visit_fee=store.visit_fee if visit_fee is None else visit_fee,
        refund_fee=store.refund_fee,
        block_browsing=store.block_browsing,
        showroom_visit_cost=math.inf if showroom is None else showroom,
        takes_returns=online.restocking_fee is not None,
        restocking_fee=online.restocking_fee or 0.0,
        fee_kept=online.fee_kept,
        return_cost=online.return_cost,
    )
    return Game(terms, customers.online_order_cost)


def position_of(scenario: ChannelCompetition, plan: Plan) -> tuple[Game, ByFirm]:
    """The game under a plan's fee, and the plan's prices."""
    return game_of(scenario, plan.get("visit_fee")), ByFirm(**plan["price"])


def plan_of(game: Game, prices: ByFirm) -> Plan:
    """The plan that posts these prices."""
    return {"price": prices._asdict(), "visit_fee": game.terms.visit_fee}


def by_firm(amounts: ByFirm, times: float) -> dict[str, float]:
    """Amounts per customer as amounts per period, by the firms' names."""
    return {firm: times * amount for firm, amount in zip(FIRMS, amounts, strict=True)}


def solution_at(
    scenario: ChannelCompetition,
    game: Game,
    prices: ByFirm,
    status: Status,
    *notes: str,
    **details: Any,
) -> Solution:
    """A pair of prices, with all that the model predicts for it."""
    arrivals, trade = scenario.customers.arrivals, game.trade(prices)
    shares = prediction.route_shares(game, prices).tolist()
    per_customer = {
        "profit": trade.store_profit + trade.online_profit,
        "profit.store": trade.store_profit,
        "profit.online": trade.online_profit,
        "sales.store": trade.store_sales,
        "sales.online": trade.online_sales,
        "returns": trade.returns,
        "visits": trade.visits,
        **{f"customers.{route}": share for route, share in zip(ROUTES, shares, strict=True)},
    }
    if scenario.customers.valuation:
        per_customer["consumer_surplus"] = prediction.consumer_surplus(game, prices)
    predicted = {metric: arrivals * value + 0.0 for metric, value in per_customer.items()}  # no -0
    standing = {
        "regime": prediction.regime(game, prices),
        "regret": by_firm(game.regrets(prices), arrivals),
    }
    return Solution(status, plan_of(game, prices), predicted, None, standing | details, notes)
