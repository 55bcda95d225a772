"""The generator of `network-design` scenarios, and its settings."""

from typing import Annotated, Any

from pydantic import Field

from ....models.network_design import generator as model
from ...errors import BadKeyError, ScenarioError
from ...keys import Keys, PositiveWhole, Probability


class NetworkGeneratorKeys(Keys):
    """The size and the shape of a synthetic network."""

    nodes: Annotated[PositiveWhole, Field(ge=2, le=1000)] = 50
    """How many nodes stand on the ring."""
    commodities: Annotated[PositiveWhole, Field(le=1000)] = 50
    """How many commodities there are, each between a different pair of nodes."""
    neighbors: Annotated[PositiveWhole, Field(le=20)] = 2
    """Each node has arcs to this many before it on the ring, and this many after it."""
    rewiring_probability: Probability = 0.1
    """The chance that one end of an arc is moved to a random node."""
    length_share: Probability = 0.5
    """How much of an arc's fixed cost follows its length, the rest being random."""
    trade_off: Probability = 0.5
    """How much of an arc's time falls with its cost, the rest being random."""
    min_hops: PositiveWhole = 4
    """The fewest arcs between a commodity's origin and its destination."""
    min_routes: PositiveWhole = 5
    """Each `max_time` lets through a number of routes that is drawn from this..."""
    max_routes: Annotated[PositiveWhole, Field(le=1000)] = 25
    """...to this."""

    def _verify_routes(self) -> None:
        if self.min_routes > self.max_routes:
            raise BadKeyError(
                "min_routes", f"this is over max_routes. Use {self.max_routes} or less."
            )


def generate(keys: NetworkGeneratorKeys, seed: int) -> dict[str, Any]:
    """A random scenario."""
    instance = model.generate(model.SmallWorld(**keys.model_dump()), seed)
    if instance is None:
        problem = (
            f"no connected network of {keys.nodes} nodes was found with {keys.commodities} pairs"
            f" that are {keys.min_hops} or more arcs apart"
        )
        remedy = "Raise nodes, or lower commodities, min_hops or rewiring_probability."
        raise ScenarioError(f"generator settings: {problem}. {remedy}")
    arcs = zip(*(column.tolist() for column in instance[:4]), strict=True)
    return {
        "kind": "network-design",
        "name": f"{keys.nodes} nodes, {len(instance.tail)} arcs, {keys.commodities} commodities",
        "arcs": [
            {**_ends(tail, head), "fixed_cost": fixed_cost, "time": time}
            for tail, head, fixed_cost, time in arcs
        ],
        "commodities": [
            {"name": f"k{k}", **_ends(origin, destination), "max_time": max_time}
            for k, (origin, destination, max_time) in enumerate(instance.commodities, 1)
        ],
    }


def _ends(origin: int, destination: int) -> dict[str, str]:
    return {"origin": f"n{origin + 1}", "destination": f"n{destination + 1}"}
