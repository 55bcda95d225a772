"""Local search and simulated annealing. A move reroutes the commodities that use one arc."""

import math
from collections.abc import Sequence

import numpy as np

from ..arrays import Bools, Floats
from ..mip import Deadline
from .greedy import routes_at
from .network import Design, Network, Route
from .subgraph import Subgraph

_ROUNDING = 1e-12
_FIRST_TEMPERATURE, _LAST_TEMPERATURE = 0.7, 0.08
"""The mean rise in cost that a move is allowed, as a share of a typical fixed cost."""
_MOST_SHARERS = 3
_BARRING_PROBABILITY = 0.5


class LocalSearch:
    """A feasible design that is being improved."""

    def __init__(
        self, network: Network, subgraphs: Sequence[Subgraph], is_open: Bools, deadline: Deadline
    ) -> None:
        """Give each commodity its cheapest option over the open arcs, opening more if need be."""
        self._network = network
        self._subgraphs = subgraphs
        self._deadline = deadline
        self._fixed_cost: list[float] = network.fixed_cost.tolist()
        self._users: list[set[int]] = [set() for _ in is_open]
        self._in_use = np.zeros(len(is_open), dtype=bool)
        self._routes = routes_at(subgraphs, np.where(is_open, 0.0, np.inf), deadline)
        self._own_cost = [0.0] * len(subgraphs)
        for k, route in enumerate(self._routes):
            if math.isinf(subgraphs[k].commodity.cost_of(route)):
                route = self._option(k, np.where(is_open | self._in_use, 0.0, network.fixed_cost))
            self._place(k, route, network.commodities[k].cost_of(route))

    def close_arcs(self) -> Design:
        """Costliest first, close each arc whose users can go by other open arcs for less in all."""
        for arc in np.argsort(-self._network.fixed_cost, kind="stable").tolist():
            if self._in_use[arc] and not self._deadline.passed:
                charge = np.where(self._in_use, 0.0, np.inf)
                charge[arc] = np.inf
                self._reroute(sorted(self._users[arc]), charge)
        return list(self._routes)

    def anneal(self, sweeps: int) -> Design:
        """Simulated annealing: reroute the users of one open arc after another. Keep the best.

        A group goes in random order and sees only a share of each fixed cost, so that it can move
        to arcs that none of its members would open alone. Early on, a move may raise the cost.

        Args:
            sweeps: How often each open arc has its turn. They are fewer if time is short.
        """
        random, deadline = np.random.default_rng(sweeps), self._deadline
        fixed_cost, seconds = self._network.fixed_cost, deadline.remaining
        paid = fixed_cost[self._in_use & (fixed_cost > 0)]
        typical = float(np.median(paid)) if len(paid) else 0.0
        best, excess, moves = list(self._routes), 0.0, sweeps * len(paid)
        for move in range(1, moves + 1):
            open_arcs = np.flatnonzero(self._in_use)
            if deadline.passed or not len(open_arcs):
                break
            progress = max(move / moves, 1 - deadline.remaining / seconds)
            temperature = (
                typical * _FIRST_TEMPERATURE * (_LAST_TEMPERATURE / _FIRST_TEMPERATURE) ** progress
            )
            arc = open_arcs[random.integers(len(open_arcs))]
            group = sorted(self._users[arc])
            random.shuffle(group)
            charge = fixed_cost / random.uniform(1, min(len(group), _MOST_SHARERS))
            if random.random() < _BARRING_PROBABILITY:
                charge[arc] = np.inf
            excess += self._reroute(group, charge, allowance=random.exponential(temperature))
            if excess < 0:
                best, excess = list(self._routes), 0.0
        return best

    def _reroute(self, group: list[int], charge: Floats, allowance: float = 0.0) -> float:
        """Route a group again, at a charge for arcs that nobody uses, and return the cost's rise.

        The move is undone unless that is below the allowance.
        """
        before = [(k, self._routes[k], self._own_cost[k]) for k in group]
        saved, spent = sum(map(self._lift, group)), 0.0
        for placed, k in enumerate(group, 1):
            route = self._option(k, np.where(self._in_use, 0.0, charge))
            spent += self._place(k, route, self._network.commodities[k].cost_of(route))
            if spent >= saved * (1 - _ROUNDING) + allowance:
                for moved in group[:placed]:
                    self._lift(moved)
                for place in before:
                    self._place(*place)
                return 0.0
        return spent - saved

    def _option(self, k: int, charge: Floats) -> Route:
        return routes_at([self._subgraphs[k]], charge, self._deadline)[0]

    def _place(self, k: int, route: Route, own_cost: float) -> float:
        """Put a commodity on a route, and return what that adds to the cost."""
        self._routes[k], self._own_cost[k], added = route, own_cost, own_cost
        for arc in route:
            if not self._users[arc]:
                self._in_use[arc] = True
                added += self._fixed_cost[arc]
            self._users[arc].add(k)
        return added

    def _lift(self, k: int) -> float:
        """Take a commodity off its route, and return what that saves."""
        saved = self._own_cost[k]
        for arc in self._routes[k]:
            self._users[arc].remove(k)
            if not self._users[arc]:
                self._in_use[arc] = False
                saved += self._fixed_cost[arc]
        return saved
