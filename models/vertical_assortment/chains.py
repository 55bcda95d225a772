"""Three dynamic programs for the chain of highest profit. Each returns its products by quality."""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats, Ints
from .ladder import Counting, Ladder, Steps, StepsInto

_Ends = Callable[[int], tuple[StepsInto, Floats]]
"""For a node: the steps into it, and the best value of a chain that ends with each."""


def sweep(ladder: Ladder, cap: int | None = None) -> Ints:
    """Any ladder, in O(n² log n).

    Sweeping the steps into a node by rising key gives its best chain for each limit on the last
    key. Only the records of that sweep are kept, and a step out of the node looks its own key up.
    """
    steps, counting = Steps(ladder), Counting(cap)
    records = _Records(counting.columns)

    def ends(node: int) -> tuple[StepsInto, Floats]:
        into = steps.into(node)
        return into, counting.extend(records.before(into.start, into.key), into.profit)

    best = np.zeros(steps.nodes)
    for node in range(1, steps.nodes):
        into, values = ends(node)
        records.add(node, into.key, values)
        best[node] = values[:, -1].max(initial=-np.inf)
    return _walk_back(steps, counting, ends, int(best.argmax()))


def pair_network(ladder: Ladder, cap: int | None = None) -> Ints:
    """Any ladder, in O(n³): the longest path among pairs, with an arc wherever the key rises."""
    steps, counting = Steps(ladder), Counting(cap)
    keys = np.full((steps.nodes, steps.nodes), np.inf)
    value = np.full((counting.columns, steps.nodes, steps.nodes), -np.inf)
    keys[0, 0], value[:, 0, 0] = -np.inf, 0.0

    def ends(node: int) -> tuple[StepsInto, Floats]:
        into = steps.into(node)
        arcs = keys[into.start, :node] < into.key[:, None]
        before = value[:, into.start, :node].max(axis=2, where=arcs, initial=-np.inf)
        return into, counting.extend(before.T, into.profit)

    for node in range(1, steps.nodes):
        into, values = ends(node)
        keys[node, into.start], value[:, node, into.start] = into.key, values.T
    return _walk_back(steps, counting, ends, int(value[-1].max(axis=1).argmax()))


def longest_path(hull: Ladder, cap: int | None = None) -> Ints:
    """Free prices for products on a convex hull, in O(n²): there the keys rise on every chain."""
    steps, counting = Steps(hull), Counting(cap)
    best = np.zeros((steps.nodes, counting.columns))

    def ends(node: int) -> tuple[StepsInto, Floats]:
        into = steps.into(node)
        return into, counting.extend(best[into.start], into.profit)

    for node in range(1, steps.nodes):
        best[node] = ends(node)[1].max(axis=0, initial=-np.inf)
    return _walk_back(steps, counting, ends, int(best[:, -1].argmax()))


def _walk_back(steps: Steps, counting: Counting, ends: _Ends, node: int) -> Ints:
    """The best chain that ends at a node. Working its few steps out again saves storing all."""
    chain, limit, column = [], np.inf, counting.columns - 1
    while node:
        chain.append(node)
        into, values = ends(node)
        last = np.where(into.key <= limit, values[:, column], -np.inf).argmax()
        node, limit, column = int(into.start[last]), into.key[last], column - counting.per_step
    return steps.products(chain)


class _Records:
    """For each node so far, the keys at which its best chain improves, and the values there."""

    def __init__(self, columns: int) -> None:
        # NumPy orders complex numbers by real part first, so one search serves all the nodes.
        self._places = np.array([complex(0, -np.inf)])
        self._values = np.zeros((1, columns))
        self._size = 1

    def before(self, nodes: Ints, keys: Floats) -> Floats:
        """The value of the best chain into each node whose last key is below the given one."""
        found = np.searchsorted(self._places[: self._size], nodes + 1j * keys) - 1
        return np.where((self._places.real[found] == nodes)[:, None], self._values[found], -np.inf)

    def add(self, node: int, keys: Floats, values: Floats) -> None:
        """Take in the chains that end at the next node."""
        order = np.argsort(keys)
        running = np.maximum.accumulate(values[order])
        earlier = np.vstack([np.full(values.shape[1], -np.inf), running])[:-1]
        improves = (running > earlier).any(axis=1)
        new = slice(self._size, self._size + int(improves.sum()))
        if new.stop > len(self._places):
            self._places = np.resize(self._places, 3 * new.stop // 2)
            self._values = np.resize(self._values, (len(self._places), values.shape[1]))
        self._places[new] = node + 1j * keys[order[improves]]
        self._values[new] = running[improves]
        self._size = new.stop
