"""Branch and bound on the segments' choices, largest segment first, at landed costs.

A node holds a panel of suppliers and the choices of the first few segments. Later choices can only
lower the prices that these allow, so the bounds on each customer's gain add up to one for the node.
Nodes are taken depth first in batches, the best first, so the first dive is a beam search.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..mip import Deadline
from .landed import Gains
from .problem import NONE, PricingProblem
from .surplus import Surpluses

_BATCH = 256
_MOST_CELLS = 500_000  # of one array of a batch


class Leaves(NamedTuple):
    """Choices of all segments, with their panels and their profits at landed costs."""

    choice: Ints
    panel: Ints
    profit: Floats


class _Nodes(NamedTuple):
    panel: Ints
    choice: Ints
    surplus: Floats
    best_other: Floats
    bound: Floats

    def take(self, rows: Ints | Bools) -> "_Nodes":
        return _Nodes._make(each[rows] for each in self)


class _Children(NamedTuple):
    """Nodes that wait to be settled, by falling bound."""

    parents: _Nodes
    parent: Ints
    option: Ints
    bound: Floats


class Tree:
    """The choices within `options` whose profit at landed costs is above `floor`.

    The caller may raise `floor` between batches of leaves.
    """

    def __init__(self, problem: PricingProblem, gains: Gains, options: Bools, floor: float) -> None:
        self.floor = floor
        self._gains, costs = gains, gains.costs
        self._order = np.lexsort((-problem.size, options.sum(axis=1) > 1))
        self._size, self._options = problem.size[self._order], options[self._order]
        self._surpluses = Surpluses(problem, self._order)
        self._value = np.where(self._options, self._surpluses.worth.T, -np.inf)
        self._before_surplus = np.array([(self._value - c).max(axis=1) for c in gains.least_cost])
        self._at_any_price = gains.at_any_price.max(axis=2, where=options, initial=-np.inf)[
            :, self._order
        ]
        segments, panels = len(self._size), len(costs.panels)
        self._batch = min(max(_MOST_CELLS // segments**2, 1), _BATCH)
        self._stack: list[_Children] = []
        no_other = np.full((panels, segments), -np.inf)
        panel = np.arange(panels)
        bound = self._later_bounds(panel, no_other) @ self._size - costs.panel_cost
        nothing = np.empty((panels, 0))
        roots = _Nodes(panel, nothing.astype(np.int64), nothing, no_other, bound)
        self._branch(roots.take(bound > floor))

    @property
    def finished(self) -> bool:
        """Whether every leaf above the floor has been seen."""
        return not self._stack

    @property
    def bound(self) -> float:
        """No leaf that has not been seen is better than this."""
        return max([self.floor, *(float(children.bound[0]) for children in self._stack)])

    def leaves(self, deadline: Deadline) -> Iterator[Leaves]:
        """Search on from where it stopped, until all is seen or the deadline has passed."""
        while self._stack and not deadline.passed:
            nodes = self._settle(self._next_batch())
            if nodes.choice.shape[1] < len(self._size):
                self._branch(nodes)
            elif nodes.bound.size:
                yield Leaves(nodes.choice[:, np.argsort(self._order)], nodes.panel, nodes.bound)

    def _next_batch(self) -> _Children:
        parents, parent, option, bound = self._stack.pop()
        alive = int(np.count_nonzero(bound > self.floor))
        now, later = slice(min(alive, self._batch)), slice(self._batch, alive)
        if alive > self._batch:
            self._stack.append(_Children(parents, parent[later], option[later], bound[later]))
        return _Children(parents, parent[now], option[now], bound[now])

    def _settle(self, children: _Children) -> _Nodes:
        """The children that are feasible and still promising at their own prices."""
        parents = children.parents.take(children.parent)
        choice = np.column_stack([parents.choice, children.option])
        feasible, surplus, best_other = self._surpluses.settle(choice, parents.surplus)
        nodes = _Nodes(parents.panel, choice, surplus, best_other, children.bound).take(feasible)
        bound = self._bound(nodes)
        return nodes._replace(bound=bound).take(bound > self.floor)

    def _bound(self, nodes: _Nodes) -> Floats:
        choice, depth = nodes.choice, nodes.choice.shape[1]
        size, later = self._size[:depth], self._size[depth:]
        price = self._value[np.arange(depth), choice] - nodes.surplus
        demand = (choice[:, :, None] == choice[:, None, :]) @ size
        reservation = self._value[depth:].T[choice] - self._least_surplus(nodes.best_other)[:, None]
        gain = self._gains.of_segments(nodes.panel, choice, price, demand, reservation, later)
        earned = np.where(choice == NONE, 0.0, gain) @ size
        ahead = self._later_bounds(nodes.panel, nodes.best_other) @ later
        return np.asarray(earned + ahead - self._gains.costs.panel_cost[nodes.panel])

    def _later_bounds(self, panel: Ints, best_other: Floats) -> Floats:
        """The most that a customer of each later segment can add."""
        first = len(self._size) - best_other.shape[1]
        buying: Floats = np.minimum(
            self._at_any_price[panel, first:],
            self._before_surplus[panel, first:] - self._least_surplus(best_other),
        )
        return np.where(self._may_buy_nothing(best_other, first), np.maximum(buying, 0.0), buying)

    def _least_surplus(self, best_other: Floats) -> Floats:
        """The least surplus at which each later segment would buy anything."""
        return np.asarray(np.maximum(best_other, self._surpluses.margin))

    def _may_buy_nothing(self, best_other: Floats, first: int) -> Bools:
        allowed = self._options[first : first + best_other.shape[1], NONE]
        return allowed & (best_other + self._surpluses.margin <= self._surpluses.rounding)

    def _branch(self, nodes: _Nodes) -> None:
        """Stack each option of the next segment, bounded as if no earlier price had to fall."""
        depth, best_other = nodes.choice.shape[1], nodes.best_other[:, :1]
        gain = np.minimum(
            self._gains.at_any_price[nodes.panel, self._order[depth]],
            self._value[depth]
            - self._gains.least_cost[nodes.panel]
            - self._least_surplus(best_other),
        )
        gain[:, NONE] = np.where(self._may_buy_nothing(best_other, depth)[:, 0], 0.0, -np.inf)
        assumed = self._later_bounds(nodes.panel, nodes.best_other)[:, :1]
        bound = nodes.bound[:, None] + self._size[depth] * (gain - assumed)
        parent, option = np.nonzero(bound > self.floor)
        if parent.size:
            order = np.argsort(-bound[parent, option], kind="stable")
            parent, option = parent[order], option[order]
            kept = bound[parent, option]
            option[option == gain.shape[1] - 1] = NONE
            self._stack.append(_Children(nodes, parent, option, kept))
