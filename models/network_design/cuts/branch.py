"""Branch inequalities: a route that enters a node must leave its surroundings by a leg that fits.

Take a leg (i,j) with j ≠ t, and a set G of legs of which none enters t. With D_G the distance
within G, x_ij ≤ Σ x_hl over the legs outside G with l ≠ j and

    D(s,i) + w_ij + D_G(j,h) + w_hl + D(l,t) ≤ V.

Every leg into j that arrives no lighter joins the left side. An empty G is the turn inequality.
The same holds with all legs reversed.
"""

from collections.abc import Iterator

import numpy as np

from .flow import Cut, LegFlow


def turn_cuts(flow: LegFlow) -> Iterator[Cut]:
    """The turn inequalities of each leg that carries something."""
    return _cuts(flow, growth=0)


def branch_cuts(flow: LegFlow) -> Iterator[Cut]:
    """For each leg that carries something, the branch inequalities with the best G found."""
    return _cuts(flow, growth=len(flow.support))


def _cuts(flow: LegFlow, growth: int) -> Iterator[Cut]:
    for way in flow, flow.reversed():
        for leg in way.support.tolist():
            if way.head[leg] != way.destination:
                yield _best_branch(way, leg, growth)


def _best_branch(flow: LegFlow, leg: int, growth: int) -> Cut:
    """Grow G nearest first along the flow, and keep the G whose right side is least."""
    node, to_head, room = flow.head[leg], flow.to_head, flow.cap - flow.from_tail
    arriving = (flow.head == node) & (to_head >= to_head[leg])
    reached = np.full(len(flow.distance), np.inf)
    reached[node] = to_head[leg]
    outside = flow.head != node
    can_join = (flow.share > 0) & (flow.head != flow.destination)
    best, least = outside, np.inf
    for _ in range(growth + 1):
        leaving = outside & (reached[flow.tail] <= room)
        if (right_side := flow.share[leaving].sum()) < least:
            best, least = leaving, right_side
        arrival = np.where(leaving & can_join, reached[flow.tail] + flow.weight, np.inf)
        nearest = np.argmin(arrival)
        if np.isinf(arrival[nearest]):
            break
        outside[nearest] = False
        reached[flow.head[nearest]] = min(reached[flow.head[nearest]], arrival[nearest])
    return Cut(arriving.astype(np.int64) - best, 0)
