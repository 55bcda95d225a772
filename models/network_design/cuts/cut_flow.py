"""Cut-flow inequalities: what passes through a subgraph must enter and leave it in ways that fit.

L is a set of legs out of one node, within a set G. An inlet is a leg outside G or the start at s,
and an outlet is a leg outside G or the end at t. A pair of them is possible if the lightest route
that comes by the inlet, stays in G through L and goes by the outlet weighs at most V. If H holds a
member of every possible pair, Σ_L x ≤ Σ_H x.
"""

from collections.abc import Iterator

import numpy as np

from ...arrays import Bools, Floats
from . import NO_FLOW
from .flow import Cut, LegFlow, distances


def cut_flow_cuts(flow: LegFlow) -> Iterator[Cut]:
    """With G the legs that still carry something once the flow's feasible paths are taken out."""
    inside = _infeasible_part(flow)
    within = distances(
        flow.tail[inside], flow.head[inside], flow.weight[inside], len(flow.distance)
    )
    for node in np.unique(flow.tail[inside]):
        onward = np.flatnonzero(inside & (flow.tail == node)).tolist()
        for legs in [onward, *([leg] for leg in onward if len(onward) > 1)]:
            beyond = (flow.weight[legs, np.newaxis] + within[flow.head[legs]]).min(axis=0)
            by_inlet = np.where(inside, np.inf, flow.to_head + within[flow.head, node])
            by_outlet = np.where(inside, np.inf, beyond[flow.tail] + flow.from_tail)
            ends = within[flow.origin, node], beyond[flow.destination]
            cover = _cheapest_cover(flow, by_inlet, by_outlet, *ends)
            if cover is not None:
                coefficients = -cover.astype(np.int64)
                coefficients[legs] = 1
                yield Cut(coefficients, 0)


def _cheapest_cover(
    flow: LegFlow, by_inlet: Floats, by_outlet: Floats, by_start: float, by_end: float
) -> Bools | None:
    """The H of least flow, given the least weight before L by each inlet, and from L on.

    A pair is possible if its two weights sum to at most V. So a cheapest cover takes the inlets
    below some threshold, and the outlets that are possible with the lightest inlet left.
    """
    thresholds = np.append(by_inlet[(flow.share > 0) & (by_inlet < by_start)], by_start)
    thresholds = thresholds[thresholds + by_end > flow.cap, np.newaxis]
    needed = (by_inlet < thresholds) & (by_inlet + min(by_outlet.min(), by_end) <= flow.cap)
    covers = needed | (thresholds + by_outlet <= flow.cap)
    return covers[np.argmin(covers @ flow.share)] if len(covers) else None


def _infeasible_part(flow: LegFlow) -> Bools:
    left = flow.share.copy()
    while path := _lightest_feasible_path(flow, left > NO_FLOW):
        left[path] -= left[path].min()
    return left > NO_FLOW


def _lightest_feasible_path(flow: LegFlow, usable: Bools) -> list[int]:
    """By Bellman and Ford's method, as few legs are usable."""
    paths: dict[int, tuple[float, list[int]]] = {flow.origin: (0.0, [])}
    legs = np.flatnonzero(usable).tolist()
    steps = list(zip(legs, *(column[legs].tolist() for column in flow.legs), strict=True))
    improved = True
    while improved:
        improved = False
        for leg, tail, head, weight in steps:
            if tail in paths and paths[tail][0] + weight < paths.get(head, (np.inf,))[0]:
                paths[head], improved = (paths[tail][0] + weight, [*paths[tail][1], leg]), True
    total, path = paths.get(flow.destination, (np.inf, []))
    return path if total <= flow.cap else []
