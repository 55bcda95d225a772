"""Inequalities that tie together the routes of three commodities over three arcs a, b and c.

    three-or:  OR_1(b,c) + OR_2(a,b) + OR_3(a,c) ≤ y_a + y_b + y_c + 1
    one-or:    OR_1(b,c) + AND_2(a,b) + AND_3(a,c) ≤ y_a + y_b + y_c

OR_k is the share of commodity k's routes that use either arc, and AND_k the share that use both.
Each term has a commodity of its own choosing, so the search takes the largest of each.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ..routes import ArcPair
from . import MIN_VIOLATION, NO_FLOW, Family

_MOST_ARCS = 1000
_CUTS_AN_ARC = 40
_CUTS_A_PAIR = 2


class Coordination(NamedTuple):
    """The sum of the terms, each a commodity's share on a pair, is at most Σ y + `spare`."""

    terms: tuple[tuple[int, ArcPair], ...]
    arcs: tuple[int, ...]
    spare: int


class Overlaps:
    """For each two partly open arcs, the largest OR and the largest AND of any commodity."""

    def __init__(self, opened: Floats) -> None:
        fraction = np.minimum(opened, 1 - opened)
        most_fractional = np.argsort(-fraction, kind="stable")[:_MOST_ARCS]
        self._arcs = np.sort(most_fractional[fraction[most_fractional] > NO_FLOW])
        self._opened = opened[self._arcs]
        self._place = np.full(len(opened), -1)
        self._place[self._arcs] = np.arange(len(self._arcs))
        self._share = np.zeros((2, len(self._arcs), len(self._arcs)))
        self._commodity = np.zeros(self._share.shape, dtype=np.int64)

    def note(self, commodity: int, arcs: Ints, either: Floats, both: Floats) -> None:
        """Take in a commodity's OR and AND for each two of some distinct arcs."""
        places = self._place[arcs]
        known = np.flatnonzero(places >= 0)
        shares = np.array([either, both])[:, known[:, np.newaxis], known]
        block = slice(None), places[known, np.newaxis], places[known]
        larger = shares > self._share[block] + NO_FLOW
        self._share[block] = np.where(larger, shares, self._share[block])
        self._commodity[block] = np.where(larger, commodity, self._commodity[block])

    def violated(self, families: Collection[Family], most: int = 150) -> list[Coordination]:
        """The most violated inequalities, few of which have any one pair of arcs."""
        found = [
            triple
            for both, family in enumerate(("three-or", "one-or"))
            if family in families
            for triple in self._triples(both)
        ]
        cuts: list[Coordination] = []
        taken: Counter[ArcPair] = Counter()
        for _, both, a, b, c in sorted(found, reverse=True):
            terms = self._term(0, b, c), self._term(both, a, b), self._term(both, a, c)
            if all(taken[pair] < _CUTS_A_PAIR for _, pair in terms):
                taken.update(pair for _, pair in terms)
                cuts.append(Coordination(terms, tuple(self._arcs[[a, b, c]].tolist()), 1 - both))
                if len(cuts) == most:
                    break
        return cuts

    def _triples(self, both: int) -> Iterator[tuple[float, int, int, int, int]]:
        """The violation of each triple of a family, the family, and a, b and c."""
        opened, either = self._opened, self._share[0]
        for a, with_a in enumerate(self._share[both]):
            # As no share exceeds 1 or its arcs' y, only these can be in a violated triple with a.
            if both:
                near = np.flatnonzero(with_a > NO_FLOW)
                near = near[near != a]
            else:
                near = np.flatnonzero(2 * with_a > opened[a] + opened + NO_FLOW)
                near = near[near > a]
            gain = with_a[near] - opened[near]
            excess = either[near[:, np.newaxis], near] + gain + gain[:, np.newaxis]
            excess = np.triu(excess - opened[a] - (1 - both), 1)
            b, c = np.nonzero(excess > MIN_VIOLATION)
            for i in np.argsort(-excess[b, c], kind="stable")[:_CUTS_AN_ARC]:
                yield float(excess[b[i], c[i]]), both, a, int(near[b[i]]), int(near[c[i]])

    def _term(self, both: int, one: int, other: int) -> tuple[int, ArcPair]:
        first, second = sorted(self._arcs[[one, other]].tolist())
        return int(self._commodity[both, one, other]), ArcPair(first, second, bool(both))
