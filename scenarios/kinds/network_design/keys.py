"""The keys of a `network-design` scenario."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from ....models.distributions import Constant
from ....models.network_design.cuts import Family
from ....models.network_design.incumbent import Formulation
from ...common.mip import MipPlanning
from ...distributions import AnyDistribution
from ...errors import BadKeyError, require_known, shown
from ...keys import Keys, Name, NonNegative, PositiveWhole, Probability, Rows, SomeRows
from ...scenario import Scenario
from .rows import Arc, Limit, NetworkCommodity, RoutingCost, Weight

MOST_CELLS = 10_000_000
"""The planner holds a number for each arc, for each commodity and each of its limits."""


class NetworkPlanning(MipPlanning):
    """What only the planner uses."""

    time_buffer: NonNegative = 0.0
    """Routes must meet `max_time` with each arc's time multiplied by 1 plus this."""
    formulation: Formulation = "auto"
    """Whether the model's variables are arcs or whole routes. The optimum is the same."""
    cuts: tuple[Family, ...] | None = None
    """The families of cuts to look for; by default, all that help."""
    rule: Annotated[PositiveWhole, Field(le=5)] | None = None
    """How `lp-heuristic` rounds; by default, it takes the best of the five rules."""
    bounds: bool = False
    """Whether to report the values of the linear relaxations."""


class NetworkWorld(Keys):
    """Frictions that only the simulation has."""

    time_factor: AnyDistribution = Constant(1.0)
    """Drawn for each arc once a period, it multiplies the arc's time. It is cut below at 0."""
    node_delay: AnyDistribution = Constant(0.0)
    """A shipment's wait at each node on its way. It is cut below at 0."""
    failure_probability: Probability = 0.0
    """A further chance that an arc fails, beside its own reliability."""
    reroute: bool = False
    """A shipment whose route has a failed arc takes the quickest path over open arcs that work."""


class NetworkPlan(Keys):
    """The user's own plan."""

    arcs: tuple[Name, ...] | None = None
    """The open arcs, spares included; by default, those of the routes."""
    routes: dict[Name, tuple[Name, ...]] = Field(default_factory=dict)
    """Each commodity's arcs in order of travel. One with none takes its cheapest over `arcs`."""
    outsourced: tuple[Name, ...] | None = None
    """The commodities that another carrier takes."""


class NetworkDesign(Scenario):
    """Which links to open, and how to route each stream of shipments within its limits."""

    arcs: SomeRows[Arc]
    """The links that could be opened, each with an `origin` and a `destination`."""
    commodities: SomeRows[NetworkCommodity]
    """The streams to be carried, each with a `name`, an `origin` and a `destination`."""
    weights: Rows[Weight] = ()
    """Further measures of the arcs."""
    limits: Rows[Limit] = ()
    """Limits on those measures."""
    routing_costs: Rows[RoutingCost] = ()
    """Costs that differ by commodity."""
    planning: NetworkPlanning = NetworkPlanning()
    world: NetworkWorld = NetworkWorld()
    plan: NetworkPlan | None = None

    @property
    def arc_named(self) -> dict[str, Arc]:
        """The arcs by name."""
        return {arc.name: arc for arc in self.arcs}

    @property
    def nodes(self) -> list[str]:
        """The nodes, in the order in which the arcs name them."""
        return list(dict.fromkeys(end for a in self.arcs for end in (a.origin, a.destination)))

    @model_validator(mode="after")
    def _check_arcs(self) -> Self:
        names = set()
        for row, arc in enumerate(self.arcs):
            if arc.name in names:
                problem = f"an earlier arc is also called {shown(arc.name)}."
                raise BadKeyError(("arcs", row), f"{problem} Give each a name of its own.")
            names.add(arc.name)
        rows = len(self.limits) + sum(
            1 + sum(most is not None for most in (c.max_time, c.max_hops, c.min_reliability))
            for c in self.commodities
        )
        if rows * len(self.arcs) > MOST_CELLS:
            problem = f"with {len(self.arcs):,} arcs, {rows:,} commodities and limits are too many."
            raise BadKeyError("commodities", f"{problem} Keep their product under {MOST_CELLS:,}.")
        return self

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        nodes = dict.fromkeys(self.nodes)
        known: Mapping[str, tuple[str, Mapping[str, Any]]] = {
            "origin": ("node", nodes),
            "destination": ("node", nodes),
            "arc": ("arc", self.arc_named),
            "commodity": ("commodity", {each.name: each for each in self.commodities}),
            "metric": ("metric in `weights`", {each.metric: each for each in self.weights}),
        }
        for table in "commodities", "weights", "limits", "routing_costs":
            for position, row in enumerate(getattr(self, table)):
                for column, (what, names) in known.items():
                    if (name := getattr(row, column, None)) is not None:
                        require_known((table, position, column), name, names, what)
        return self

    @model_validator(mode="after")
    def _check_plan(self) -> Self:
        if self.plan is None:
            return self
        plan, arcs = self.plan, self.arc_named
        commodities = {each.name: each for each in self.commodities}
        for name in plan.arcs or ():
            require_known(("plan", "arcs"), name, arcs, "arc")
        for name in plan.outsourced or ():
            require_known(("plan", "outsourced"), name, commodities, "commodity")
            if plan.routes.get(name):
                problem = "it is also outsourced. Remove one of the two."
                raise BadKeyError(("plan", "routes", name), problem)
        for name, route in plan.routes.items():
            require_known(("plan", "routes", name), name, commodities, "commodity")
            for arc in route:
                require_known(("plan", "routes", name), arc, arcs, "arc")
        return self
