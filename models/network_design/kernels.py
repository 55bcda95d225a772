"""Compiled shortest paths: Dijkstra's, and resource-constrained ones by label setting."""

import heapq
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..compiled import compiled, step


class Star(NamedTuple):
    """The legs at each node: `legs[first[node] : first[node + 1]]`. `far_end` is by leg."""

    first: Ints
    legs: Ints
    far_end: Ints


class PairCharges(NamedTuple):
    """Charges on pairs of arcs. Each arc that matters has a bit, and a pair is two bits."""

    bit: Ints
    """Of each leg; 0 for most."""
    bits: Ints
    both: Bools
    """Whether a pair is charged only if both its arcs are used, rather than if either is."""
    price: Floats


@compiled
def least_sums(star: Star, length: Floats, start: int) -> Floats:
    """Dijkstra's distances from a node."""
    distance = np.full(len(star.first) - 1, np.inf)
    distance[start] = 0.0
    queue = [(0.0, start)]
    while queue:
        so_far, node = heapq.heappop(queue)
        if so_far > distance[node]:
            continue
        for place in range(star.first[node], star.first[node + 1]):
            leg = star.legs[place]
            reached, end = so_far + length[leg], star.far_end[leg]
            if reached < distance[end]:
                distance[end] = reached
                heapq.heappush(queue, (reached, end))
    return distance


@compiled
def cheapest_path(
    star: Star,
    ends: tuple[int, int],
    cost: Floats,
    cost_to_go: Floats,
    weights: Floats,
    room: Floats,
    pairs: PairCharges,
    ceiling: float,
    size: int,
) -> tuple[float, Ints]:
    """The cheapest path within limits, by labels that are settled in order of least final cost.

    A label is a path from the origin. It is dropped if it weighs more than the `room` at its node,
    or is dominated: a settled label there costs and weighs no more, and has no further pair's arc.

    Returns:
        The cost and the legs, last first. The cost is infinite if no path is below the ceiling,
        and NaN if `size` labels were too few to tell.
    """
    node, leg, parent, bits, next_settled = np.empty((5, size), dtype=np.int64)
    sums = np.empty((size, 1 + len(weights)))  # the cost, then each weight
    settled = np.full(len(cost_to_go), -1)
    node[0], bits[0], sums[0] = ends[0], 0, 0.0
    queue, count = [(cost_to_go[ends[0]], 0)], 1
    while queue:
        least, label = heapq.heappop(queue)
        here = node[label]
        if here == ends[1]:
            return least, _trace_back(label, parent, leg)
        if _is_dominated(label, settled[here], next_settled, sums, bits):
            continue
        next_settled[label], settled[here] = settled[here], label
        for place in range(star.first[here], star.first[here + 1]):
            if count == size:
                return np.nan, leg[:0]
            onward = star.legs[place]
            end = star.far_end[onward]
            node[count], leg[count], parent[count] = end, onward, label
            bits[count] = bits[label] | pairs.bit[onward] if len(pairs.bits) else 0
            sums[count, 0] = sums[label, 0] + cost[onward]
            least = sums[count, 0] + cost_to_go[end] + _charge(pairs, bits[count])
            for limit in range(len(weights)):
                sums[count, limit + 1] = sums[label, limit + 1] + weights[limit, onward]
                if sums[count, limit + 1] > room[limit, end]:
                    least = np.inf
            if least < ceiling:
                heapq.heappush(queue, (least, count))
                count += 1
    return np.inf, leg[:0]


@step
def _is_dominated(label: int, rival: int, next_settled: Ints, sums: Floats, bits: Ints) -> bool:
    while rival >= 0:
        column = sums.shape[1] - 1
        while column >= 0 and sums[rival, column] <= sums[label, column]:
            column -= 1
        if column < 0 and not bits[rival] & ~bits[label]:
            return True
        rival = next_settled[rival]
    return False


@step
def _charge(pairs: PairCharges, bits: int) -> float:
    total = 0.0
    for pair in range(len(pairs.bits) if bits else 0):
        shared = bits & pairs.bits[pair]
        if shared == pairs.bits[pair] or (shared and not pairs.both[pair]):
            total += pairs.price[pair]
    return total


@compiled
def _trace_back(label: int, parent: Ints, leg: Ints) -> Ints:
    legs, count = np.empty(label, dtype=np.int64), 0
    while label:
        legs[count], label, count = leg[label], parent[label], count + 1
    return legs[:count]
