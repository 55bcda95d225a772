"""One commodity's flow in an LP solution, with the weights of one of its limits."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from ...arrays import Bools, Floats, Ints
from ..subgraph import Subgraph
from . import NO_FLOW


class Cut(NamedTuple):
    """On every feasible route, the coefficients of its legs sum to at most `most`."""

    coefficients: Ints
    most: int


class Stops(NamedTuple):
    """Things that a route may pass, such as legs or nodes."""

    entry: Ints
    exit: Ints
    weight: Floats

    def only(self, chosen: Ints | Bools | list[int]) -> "Stops":
        """Some of them."""
        return Stops(self.entry[chosen], self.exit[chosen], self.weight[chosen])


@dataclass(frozen=True, eq=False)
class LegFlow:
    """The legs of a subgraph, with nodes numbered afresh."""

    origin: int
    destination: int
    tail: Ints
    head: Ints
    weight: Floats
    """w"""
    cap: float
    """V"""
    distance: Floats
    """D(i,j), the least weight from each node to each other."""
    share: Floats
    """x, the part of the commodity that travels each leg."""
    carried: float
    """1 - o, the part that is not outsourced."""

    @classmethod
    def each_of(cls, subgraph: Subgraph, share: Floats) -> list[Self]:
        """The flow under each limit of a reduced subgraph that has legs."""
        nodes, ends = np.unique([subgraph.tail, subgraph.head], return_inverse=True)
        tail, head = ends.reshape(2, -1)
        commodity = subgraph.commodity
        origin, destination = np.searchsorted(nodes, [commodity.origin, commodity.destination])
        share = np.where(share > NO_FLOW, share, 0.0)
        carried = float(share[tail == origin].sum())
        legs = int(origin), int(destination), tail, head
        return [
            cls(*legs, weight, cap, distances(tail, head, weight, len(nodes)), share, carried)
            for weight, cap in zip(subgraph.weights, subgraph.caps.tolist(), strict=True)
        ]

    @property
    def legs(self) -> Stops:
        """The legs, as stops."""
        return Stops(self.tail, self.head, self.weight)

    @property
    def support(self) -> Ints:
        """The legs that carry something, by falling share."""
        return np.argsort(-self.share, kind="stable")[: np.count_nonzero(self.share)]

    @property
    def to_head(self) -> Floats:
        """D(s,i) + w_ij: the least weight of a route as it comes off each leg."""
        weights: Floats = self.distance[self.origin, self.tail] + self.weight
        return weights

    @property
    def from_tail(self) -> Floats:
        """w_ij + D(j,t): the least weight still to come as a route enters each leg."""
        weights: Floats = self.weight + self.distance[self.head, self.destination]
        return weights

    def violation(self, cut: Cut) -> float:
        """By how much the flow breaks a cut."""
        return float(cut.coefficients @ self.share) - cut.most * self.carried

    def reversed(self) -> Self:
        """The same flow, from the destination to the origin."""
        return replace(
            self,
            origin=self.destination,
            destination=self.origin,
            tail=self.head,
            head=self.tail,
            distance=self.distance.T,
        )


def distances(tail: Ints, head: Ints, weight: Floats, nodes: int) -> Floats:
    """The least weight between each two nodes, by Floyd and Warshall's method."""
    distance = np.full((nodes, nodes), np.inf)
    np.minimum.at(distance, (tail, head), weight)
    np.fill_diagonal(distance, 0.0)
    for via in np.intersect1d(tail, head):
        np.minimum(distance, distance[:, via, np.newaxis] + distance[via], out=distance)
    return distance
