"""The kind `channel-competition`."""

from collections.abc import Mapping, Sequence

from ....models.channel_competition.terms import FIRMS
from ....models.distributions import Constant
from ...common.kind import PackagedKind
from ...common.variation import arrivals_shock, count_swing
from ...kind import Deviation, Kind, Lever
from ...solution import Plan, Solution
from .alternatives import alternatives, deviations, own_alternatives
from .game import game_of
from .keys import ChannelCompetition
from .policies import POLICIES
from .tables import tables


class ChannelCompetitionKind(PackagedKind[ChannelCompetition]):
    """Prices of a store and an e-tailer, whose customers may try in one and buy in the other."""

    name = "channel-competition"
    question = "What will a store and an e-tailer charge, and does a fee, showroom or return pay?"
    keys = ChannelCompetition
    optimality = "It is a Nash equilibrium: neither firm gains by moving its price alone."
    policies = POLICIES
    learned_policies = ("adaptive",)
    metrics = (
        "profit",
        "sales",
        "returns",
        "visits",
        "customers",
        "consumer_surplus",
        "lost_sales",
        "substitutions",
        "price_matches",
    )
    baseline = "optimal"
    less_is_better = Kind.less_is_better | {"returns"}
    alternatives = staticmethod(alternatives)
    own_alternatives = staticmethod(own_alternatives)
    plan_tables = staticmethod(tables)

    def is_exact(
        self, scenario: ChannelCompetition, solution: Solution, policy: str, metric: str
    ) -> bool:
        world, trip = scenario.world, Constant(scenario.customers.store_visit_cost)
        if world.choice_noise or world.store_visit_cost not in (None, trip):
            return False
        # The other frictions come as a surprise in the store, once a route is chosen.
        matching = world.price_match_probability and not scenario.store.block_browsing
        surprises = world.stockout_probability or matching
        return not surprises or metric.partition(".")[0] in ("customers", "visits", "returns")

    def swing(self, scenario: ChannelCompetition, solution: Solution, metric: str) -> float:
        customers = count_swing(scenario.customers.arrivals)
        if metric == "consumer_surplus":
            return customers * (scenario.customers.valuation or 0.0)
        if not metric.startswith("profit"):
            return customers
        game, price = game_of(scenario), solution.plan["price"]
        margin = max(abs(price[firm] - getattr(scenario, firm).cost) for firm in FIRMS)
        per_visit = solution.plan["visit_fee"] + game.terms.traffic_cost
        per_return = game.terms.restocking_fee * price["online"] + game.terms.return_cost
        return float(customers * (margin + per_visit + per_return + game.scale))

    def seconds_per_replication(self, scenario: ChannelCompetition, policy: str) -> float:
        return (1.5e-7 if scenario.world.choice_noise else 6e-8) * scenario.customers.arrivals

    def headline_metrics(self, scenario: ChannelCompetition) -> Sequence[str]:
        profits = ("profit", "profit.store", "profit.online")
        return (*profits, "consumer_surplus") if scenario.customers.valuation else profits

    def deviations(
        self, scenario: ChannelCompetition, solution: Solution, policy: str
    ) -> Sequence[Deviation]:
        # Frictions change the game, and the planner claims nothing of the changed one.
        exact = self.is_exact(scenario, solution, policy, "profit")
        return deviations(scenario, solution, policy) if exact else ()

    def shocks(self, scenario: ChannelCompetition) -> Mapping[str, tuple[float, float]]:
        customers, world, scale = scenario.customers, scenario.world, game_of(scenario).scale
        fit, trip = customers.fit_probability, customers.store_visit_cost
        shocks = {
            "customers.arrivals": arrivals_shock(customers.arrivals),
            "customers.fit_probability": (max(0.8 * fit, 1e-6), min(1.2 * fit, 1.0)),
            "customers.store_visit_cost": (0.5 * trip, 1.5 * trip or scale / 4),
            "customers.informed_share": (0.0, min(customers.informed_share + 0.3, 1.0)),
            "world.stockout_probability": (0.0, max(0.2, world.stockout_probability)),
            "world.price_match_probability": (0.0, max(0.3, world.price_match_probability)),
        }
        if world.store_visit_cost is not None:
            del shocks["customers.store_visit_cost"]  # no simulated customer would notice
        return shocks

    def levers(
        self, scenario: ChannelCompetition, plan: Plan, policy: str, metric: str
    ) -> Sequence[Lever]:
        scale, price = game_of(scenario).scale, plan["price"]
        owner = [firm for firm in FIRMS if metric in (f"profit.{firm}", f"sales.{firm}")]
        firms = owner or [firm for firm in FIRMS if policy == f"{firm}-reply"] or FIRMS
        # With no valuation, raising both prices would raise their joint profit without end.
        high = max(scenario.customers.valuation or 0.0, max(price.values()) + 2 * scale)
        return [Lever(("plan", "price", firm), scale / 20, high=high) for firm in firms]

    def describe(self, scenario: ChannelCompetition, solution: Solution) -> str:
        price, fee = solution.plan["price"], solution.plan["visit_fee"]
        charges = f"charge {price['store']:,.2f} in the store and {price['online']:,.2f} online"
        if fee:
            charges += f", with a fee of {fee:,.2f} a visit"
        standing = {None: "", 0: "no pure equilibrium exists; "}.get(
            solution.details.get("equilibrium_count"), "an equilibrium, "
        )
        return f"{charges} ({standing}regime {solution.details['regime']})"


KIND = ChannelCompetitionKind()
