"""Random small-world networks in which quick arcs tend to be dear, with tight time limits."""

from itertools import islice
from typing import Annotated, Any, Self

import networkx as nx
import numpy as np
from pydantic import Field, model_validator

from ....models.arrays import Floats, Ints
from ....models.network_design.cuts.flow import distances
from ...errors import BadKeyError, ScenarioError
from ...keys import Keys, PositiveWhole, Probability

_AREA = (300.0, 400.0)
_ATTEMPTS = 200


class NetworkGeneratorKeys(Keys):
    """The size and the shape of a synthetic network.

    The source's r is `length_share`, and its β `trade_off`.
    """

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

    @model_validator(mode="after")
    def _check_routes(self) -> Self:
        if self.min_routes > self.max_routes:
            raise BadKeyError(
                "min_routes", f"this is over max_routes. Use {self.max_routes} or less."
            )
        return self


def generate(recipe: NetworkGeneratorKeys, seed: int) -> dict[str, Any]:
    """A random scenario."""
    random = np.random.default_rng(seed)
    tail, head, pairs = _connected_network(recipe, random)
    places = random.uniform(0, _AREA, (recipe.nodes, 2))
    length = np.hypot(*(places[tail] - places[head]).T)
    r, beta = recipe.length_share, recipe.trade_off
    cost = r * _scaled(length) + (1 - r) * random.random(len(tail))
    weight = (1 - beta) * random.random(len(tail)) - beta * _scaled(cost)
    fixed_cost = 1 + np.rint(20 * cost).astype(np.int64)
    time = 1 + np.rint(100 * (weight - weight.min())).astype(np.int64)
    chosen = random.choice(pairs, recipe.commodities, replace=False).tolist()
    ranks = random.integers(recipe.min_routes, recipe.max_routes + 1, len(chosen)).tolist()
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(np.transpose([tail, head, time]).tolist())
    return {
        "kind": "network-design",
        "name": f"{recipe.nodes} nodes, {len(tail)} arcs, {recipe.commodities} commodities",
        "arcs": [
            {**_ends(s, t), "fixed_cost": fixed, "time": taken}
            for s, t, fixed, taken in np.transpose([tail, head, fixed_cost, time]).tolist()
        ],
        "commodities": [
            {"name": f"k{k}", **_ends(s, t), "max_time": _time_of_path(graph, s, t, rank)}
            for k, ((s, t), rank) in enumerate(zip(chosen, ranks, strict=True), 1)
        ],
    }


def _connected_network(
    recipe: NetworkGeneratorKeys, random: np.random.Generator
) -> tuple[Ints, Ints, Ints]:
    """Tails, heads, and the pairs of nodes that are far enough apart to be a commodity's ends."""
    for _ in range(max(3, min(_ATTEMPTS, 10**8 // recipe.nodes**3))):
        tail, head = _rewired_ring(recipe, random)
        hops = distances(tail, head, np.ones(len(tail)), recipe.nodes)
        pairs = np.argwhere(hops >= recipe.min_hops)
        if np.isfinite(hops).all() and len(pairs) >= recipe.commodities:
            return tail, head, pairs
    problem = (
        f"no connected network of {recipe.nodes} nodes was found with {recipe.commodities} pairs"
        f" that are {recipe.min_hops} or more arcs apart"
    )
    remedy = "Raise nodes, or lower commodities, min_hops or rewiring_probability."
    raise ScenarioError(f"generator settings: {problem}. {remedy}")


def _rewired_ring(recipe: NetworkGeneratorKeys, random: np.random.Generator) -> Ints:
    """Tails and heads."""
    nodes, reach = recipe.nodes, recipe.neighbors
    ring = ((i, (i + step) % nodes) for i in range(nodes) for step in range(-reach, reach + 1))
    arcs = {(tail, head) for tail, head in ring if tail != head}
    for tail, head in sorted(arcs):
        if random.random() < recipe.rewiring_probability:
            moves_tail = random.random() < 0.5
            moved = [(node, head) if moves_tail else (tail, node) for node in range(nodes)]
            if free := [arc for arc in moved if arc[0] != arc[1] and arc not in arcs]:
                arcs ^= {(tail, head), free[random.integers(len(free))]}
    return np.array(sorted(arcs), dtype=np.int64).T


def _scaled(values: Floats) -> Floats:
    scaled: Floats = (values - values.min()) / (np.ptp(values) or 1.0)
    return scaled


def _time_of_path(graph: Any, origin: int, destination: int, rank: int) -> int:
    """The time of the simple path that has this rank by time, or of the slowest if none has."""
    *_, path = islice(nx.shortest_simple_paths(graph, origin, destination, "weight"), rank)
    return int(nx.path_weight(graph, path, "weight"))


def _ends(origin: int, destination: int) -> dict[str, str]:
    return {"origin": f"n{origin + 1}", "destination": f"n{destination + 1}"}
