"""Inequalities on legs or nodes that no feasible route can pass together.

Stops are incompatible if in every order their weights, with the distances from the origin, between
them and to the destination, exceed V. If every r of a set are, a route passes at most r - 1.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise, permutations

import numpy as np

from ...arrays import Bools, Floats, Ints
from . import MIN_VIOLATION
from .flow import Cut, LegFlow, Stops

_SEEDS = 8
_MOST_MEMBERS = {2: 60, 3: 12}


def incompatible(flow: LegFlow, groups: Sequence[Stops]) -> Bools:
    """Whether a stop from each group are incompatible. The groups' arrays are broadcast."""
    distance, result = flow.distance, np.array(True)
    for order in permutations(groups):
        weight = distance[flow.origin, order[0].entry] + distance[order[-1].exit, flow.destination]
        weight = weight + sum(distance[one.exit, then.entry] for one, then in pairwise(order))
        result = result & (weight + sum(stop.weight for stop in order) > flow.cap)
    return result


def arc_cuts(flow: LegFlow) -> Iterator[Cut]:
    """Σ x ≤ r - 1 over sets of legs, for r = 2 and 3."""
    for members, most in _sets(flow, flow.legs, flow.share):
        yield Cut(members.astype(np.int64), most)


def node_cuts(flow: LegFlow) -> Iterator[Cut]:
    """The same for the flow out of sets of nodes."""
    nodes = np.arange(len(flow.distance))
    outflow = np.bincount(flow.tail, flow.share, len(nodes)).astype(np.float64)
    for members, most in _sets(flow, Stops(nodes, nodes, np.zeros(len(nodes))), outflow):
        yield Cut(members[flow.tail].astype(np.int64), most)


def support_cuts(flow: LegFlow) -> Iterator[Cut]:
    """Counts of the flow's heavier legs. They say nothing until they are `lowered`."""
    weights = np.unique(flow.weight[flow.support])
    for least in weights[:: len(weights) // _SEEDS + 1]:
        counted = (flow.share > 0) & (flow.weight >= least)
        yield Cut(counted.astype(np.int64), int(counted.sum()))


def lowered(flow: LegFlow, cut: Cut) -> Cut:
    """The cardinality inequality: the same left side, with the most that a route can collect.

    T(e,h), the least weight from the origin that ends with leg e and has collected h, is the least
    T(f, h - a_e) + D(head of f, tail of e) + w_e over the other legs f of the cut.
    """
    members = np.flatnonzero(cut.coefficients)
    worth, legs = cut.coefficients[members], flow.legs.only(members)
    onto = flow.distance[legs.exit[:, np.newaxis], legs.entry] + legs.weight
    np.fill_diagonal(onto, np.inf)
    room = flow.cap - flow.distance[legs.exit, flow.destination]
    least = np.full((cut.most + 1, len(members)), np.inf)
    most = 0
    for h in range(1, cut.most + 1):
        before = least[np.maximum(h - worth, 0)].T
        extended = (before + onto).min(axis=0, initial=np.inf)
        least[h] = np.where(worth == h, flow.to_head[members], extended)
        if (least[h] <= room).any():
            most = h
    return Cut(cut.coefficients, most)


def _sets(flow: LegFlow, stops: Stops, share: Floats) -> Iterator[tuple[Bools, int]]:
    """Sets that are grown by falling share, from each of the fullest stops that the flow splits."""
    order = np.argsort(-share, kind="stable")
    seeds = order[(share[order] > 0) & (share[order] < flow.carried - MIN_VIOLATION)]
    for r in _MOST_MEMBERS:
        covered = np.zeros(len(share), dtype=bool)
        for seed in seeds[:_SEEDS].tolist():
            if not covered[seed]:
                members = np.zeros(len(share), dtype=bool)
                members[_grow(flow, stops, share, [seed], order[order != seed], r)] = True
                covered |= members
                yield members, r - 1


def _grow(
    flow: LegFlow, stops: Stops, share: Floats, members: list[int], candidates: Ints, r: int
) -> list[int]:
    while len(members) < _MOST_MEMBERS[r]:
        for others in combinations(members[:-1], r - 2):
            groups = [stops.only([member]) for member in (*others, members[-1])]
            candidates = candidates[incompatible(flow, [*groups, stops.only(candidates)])]
        is_broken = share[members].sum() > (r - 1) * flow.carried + MIN_VIOLATION
        # Stops without flow strengthen a broken inequality, but cannot break one.
        if not len(candidates) or not (share[candidates[0]] or is_broken):
            break
        members.append(int(candidates[0]))
        candidates = candidates[1:]
    return members
