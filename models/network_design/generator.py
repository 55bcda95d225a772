"""Random small-world networks in which quick arcs tend to be dear, with tight time limits."""

from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from .cuts.flow import distances

_AREA = (300.0, 400.0)
_ATTEMPTS = 200


class SmallWorld(NamedTuple):
    """The generator's settings. The source's r is `length_share`, and its β `trade_off`."""

    nodes: int
    commodities: int
    neighbors: int
    rewiring_probability: float
    length_share: float
    trade_off: float
    min_hops: int
    min_routes: int
    max_routes: int


class Instance(NamedTuple):
    """Arcs, and each commodity's origin, destination and time limit."""

    tail: Ints
    head: Ints
    fixed_cost: Ints
    time: Ints
    commodities: list[tuple[int, int, int]]


def generate(recipe: SmallWorld, seed: int) -> Instance | None:
    """A random instance, or None if no network drawn had enough pairs that are far enough apart."""
    random = np.random.default_rng(seed)
    for _ in range(max(3, min(_ATTEMPTS, 10**8 // recipe.nodes**3))):
        tail, head = _rewired_ring(recipe, random)
        hops = distances(tail, head, np.ones(len(tail)), recipe.nodes)
        pairs = np.argwhere(hops >= recipe.min_hops)
        if np.isfinite(hops).all() and len(pairs) >= recipe.commodities:
            break
    else:
        return None
    places = random.uniform(0, _AREA, (recipe.nodes, 2))
    length = np.hypot(*(places[tail] - places[head]).T)
    r, beta = recipe.length_share, recipe.trade_off
    cost = r * _scaled(length) + (1 - r) * random.random(len(tail))
    weight = (1 - beta) * random.random(len(tail)) - beta * _scaled(cost)
    fixed_cost = 1 + np.rint(20 * cost).astype(np.int64)
    time = 1 + np.rint(100 * (weight - weight.min())).astype(np.int64)
    chosen = random.choice(pairs, recipe.commodities, replace=False).tolist()
    ranks = random.integers(recipe.min_routes, recipe.max_routes + 1, len(chosen)).tolist()
    graph = _graph(tail, head, time)
    commodities = [
        (s, t, _time_of_path(graph, s, t, rank)) for (s, t), rank in zip(chosen, ranks, strict=True)
    ]
    return Instance(tail, head, fixed_cost, time, commodities)


def _rewired_ring(recipe: SmallWorld, random: np.random.Generator) -> Ints:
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


def _graph(tail: Ints, head: Ints, time: Ints) -> Any:
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_weighted_edges_from(np.transpose([tail, head, time]).tolist())
    return graph


def _time_of_path(graph: Any, origin: int, destination: int, rank: int) -> int:
    """The time of the simple path that has this rank by time, or of the slowest if none has."""
    import networkx as nx

    *_, path = islice(nx.shortest_simple_paths(graph, origin, destination, "weight"), rank)
    return int(nx.path_weight(graph, path, "weight"))
