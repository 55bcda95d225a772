"""Lifted cover inequalities.

A cover C is a set of legs that together weigh more than V, no two with the same tail or head. Each
is given one of its ends. Then Σ_C x + Σ a_e x_e ≤ |C| - 1, where a_e counts the legs of C that leg
e can stand in for: either the heaviest, or those whose given end it shares, and so excludes.
"""

from collections.abc import Iterator

import numpy as np

from ...arrays import Ints
from .flow import Cut, LegFlow


def cover_cuts(flow: LegFlow) -> Iterator[Cut]:
    """The lifted forms of a cover that is chosen greedily."""
    support = flow.support
    as_heavy = flow.weight >= flow.weight[support, np.newaxis]
    at_tail, at_head = (
        (as_heavy & (end == end[support, np.newaxis])) @ flow.share
        for end in (flow.tail, flow.head)
    )
    by_score = support[np.argsort(-np.maximum(at_tail, at_head), kind="stable")]
    if cover := _minimal_cover(flow, by_score):
        by_tail = dict(zip(support.tolist(), (at_tail >= at_head).tolist(), strict=True))
        yield _lifted(flow, cover, [by_tail[leg] for leg in cover])
        yield _with_shortcut(flow, cover)


def _minimal_cover(flow: LegFlow, candidates: Ints) -> list[int]:
    cover: list[int] = []
    for leg in candidates.tolist():
        if flow.tail[leg] not in flow.tail[cover] and flow.head[leg] not in flow.head[cover]:
            cover.append(leg)
        if flow.weight[cover].sum() > flow.cap:
            cover.sort(key=flow.weight.__getitem__, reverse=True)
            while flow.weight[cover[:-1]].sum() > flow.cap:
                cover.pop()
            return cover
    return []


def _lifted(flow: LegFlow, cover: list[int], by_tail: list[bool]) -> Cut:
    """`cover` is in order of falling weight."""
    heaviest = np.searchsorted(np.cumsum(flow.weight[cover]), flow.weight, side="right")
    excluded = np.full((2, len(flow.weight)), np.inf)
    for leg, tail_is_given in zip(cover, by_tail, strict=True):
        end = flow.tail if tail_is_given else flow.head
        excluded[int(tail_is_given), end == end[leg]] = flow.weight[leg]
    sharing = (excluded.min(axis=0) <= flow.weight).astype(np.int64)
    sharing += excluded.sum(axis=0) <= flow.weight
    coefficients = np.maximum(heaviest, sharing)
    coefficients[cover] = 1
    return Cut(coefficients, len(cover) - 1)


def _with_shortcut(flow: LegFlow, cover: list[int]) -> Cut:
    """One leg from the tail of a member to the head of another excludes both, however light."""
    coefficients = np.zeros(len(flow.weight), dtype=np.int64)
    shortcuts = np.isin(flow.tail, flow.tail[cover]) & np.isin(flow.head, flow.head[cover])
    for leg in cover:
        shortcuts &= (flow.tail != flow.tail[leg]) | (flow.head != flow.head[leg])
    if shortcuts.any():
        coefficients[np.argmax(np.where(shortcuts, flow.share, -1.0))] = 1
    coefficients[cover] = 1
    return Cut(coefficients, len(cover) - 1)
