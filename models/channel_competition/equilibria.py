"""Finding every pure-strategy Nash equilibrium of the two prices.

With H(p) the e-tailer's best response to the store's best response to p, an equilibrium is a zero
of the residual H(p) - p. Best responses jump, so the residual can cross zero several times, or jump
over it. Best-response iteration would then miss equilibria or cycle, so the residual is scanned.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints
from .game import Game
from .terms import ONLINE, STORE, ByFirm

TOLERANCE = 1e-6
"""The most that a firm may gain in an equilibrium, per customer, as a share of the scale."""

_RESOLUTION = 1e-10
_DISTINCT = 1e-4
_MOST_ROUNDS = 80
_MOST_DOUBTFUL = 16


class _Scan(NamedTuple):
    prices: Floats
    residual: Floats

    def including(self, game: Game, prices: Floats) -> "_Scan":
        residual = game.respond(ONLINE, game.respond(STORE, prices).price).price - prices
        merged, order = np.unique(np.concatenate([self.prices, prices]), return_index=True)
        return _Scan(merged, np.concatenate([self.residual, residual])[order])

    @property
    def crossings(self) -> Bools:
        """Whether the residual changes sign between each price and the next."""
        return np.diff(self.residual > 0)

    def zero_ranges(self, scale: float) -> list[tuple[int, int]]:
        """The first and the last place of each range in which the residual is zero."""
        zero = abs(self.residual) <= 10 * _RESOLUTION * scale
        runs = np.flatnonzero(np.diff(zero, prepend=False, append=False)).reshape(-1, 2)
        ends = ((first, after - 1) for first, after in runs.tolist())
        return [(a, b) for a, b in ends if self.prices[b] - self.prices[a] > _DISTINCT * scale]


def equilibria(game: Game, *, points: int = 200) -> list[ByFirm]:
    """All Nash equilibria, by falling total profit, from a first scan of that many `points`.

    A whole range of them, as when the e-tailer wants no orders, is given by its two ends.
    """
    scan = _refine(game, _first_scan(game, points))
    found: list[ByFirm] = []
    for candidates in _zeros(scan, game.scale):
        pairs = (ByFirm(game.respond(STORE, price).price.item(), price) for price in candidates)
        pair = next((pair for pair in pairs if is_equilibrium(game, pair)), None)
        if pair and all(abs(pair.online - old.online) > _DISTINCT * game.scale for old in found):
            found.append(pair)
    return sorted(found, key=lambda pair: -sum(game.profits(pair)))


def is_equilibrium(game: Game, prices: ByFirm) -> bool:
    """Whether neither firm gains by moving its price alone."""
    return max(game.regrets(prices)) <= TOLERANCE * game.scale


def least_regret(game: Game) -> ByFirm:
    """Where there is no equilibrium: the pair whose larger regret is the least found."""
    scan = _refine(game, _first_scan(game, 200))
    # Best responses cycle around a jump of the residual. Search the prices of that cycle.
    online = np.concatenate([scan.prices[:1], scan.prices[1:][scan.crossings]])
    for _ in range(4):
        store = game.respond(STORE, [*online, *(online - _DISTINCT * game.scale).clip(0)]).price
        online = np.unique([*online, *game.respond(ONLINE, store).price])
    grids = [np.linspace(each.min(), each.max(), 201) for each in (store, online)]
    for _ in range(5):
        regret = game.regret_grid(*grids).max(axis=0)
        places = np.unravel_index(regret.argmin(), regret.shape)
        best = [float(grid[place]) for grid, place in zip(grids, places, strict=True)]
        grids = [
            (at + (grid[-1] - grid[-2]) * np.linspace(-4, 4, 41)).clip(0)
            for at, grid in zip(best, grids, strict=True)
        ]
    return ByFirm(*best)


def _first_scan(game: Game, points: int) -> _Scan:
    """Scan from 0, doubling the range until the residual stays negative and H stays inside."""
    top = max(game.terms.store_cost, game.terms.online_cost) + 4 * game.scale
    scan = _Scan(np.empty(0), np.empty(0)).including(game, np.linspace(0, top, points))
    for _ in range(_MOST_ROUNDS):
        settled = (
            scan.residual[scan.prices > top - 2 * game.scale] <= TOLERANCE * game.scale
        ).all()
        if settled and (scan.prices + scan.residual).max() <= top:
            break
        scan, top = scan.including(game, np.linspace(top, 2 * top, points // 2)), 2 * top
    return scan


def _refine(game: Game, scan: _Scan) -> _Scan:
    """Close in on each crossing, and on each place that might hold more zeros."""
    finest = _RESOLUTION * game.scale
    for _ in range(_MOST_ROUNDS):
        start, width = scan.prices[:-1], np.diff(scan.prices)
        left, right = scan.residual[:-1], scan.residual[1:]
        unsettled = np.minimum(abs(left), abs(right)) > finest
        crossing = scan.crossings & unsettled & (width > finest + 1e-15 * start)
        cells = np.union1d(np.flatnonzero(crossing), _doubtful_cells(scan, game.scale))
        if not cells.size:
            break
        secants = start[crossing] + (width * left)[crossing] / (left - right)[crossing]
        scan = scan.including(game, np.union1d((start + width / 2)[cells], secants))
    return scan


def _doubtful_cells(scan: _Scan, scale: float) -> Ints:
    """The gaps in the scan that may hold a zero beside a jump, or the end of a range of zeros."""
    width, left, right = np.diff(scan.prices), scan.residual[:-1], scan.residual[1:]
    nearest = np.minimum(abs(left), abs(right))
    # Only a jump makes the residual rise.
    finest = np.where(right > left, 100 * _RESOLUTION, 1 / 64)
    for first, last in scan.zero_ranges(scale):
        finest[max(first - 1, 0) : last + 1] = TOLERANCE
        finest[first:last] = np.inf
    # Between its jumps the residual falls at a slope of about 1 at most.
    cells = np.flatnonzero((nearest < 2 * width) & (width > finest * scale))
    return cells[np.argsort(nearest[cells])[:_MOST_DOUBTFUL]]


def _zeros(scan: _Scan, scale: float) -> list[list[float]]:
    """For each zero, jump down over zero, and end of a range of zeros: online prices to try."""
    size, crossings = abs(scan.residual), scan.crossings
    crossings &= (scan.residual[:-1] > 0) | (np.minimum(size[:-1], size[1:]) <= TOLERANCE * scale)
    places = [[0]] if scan.residual[0] <= 0 else []
    for first, last in scan.zero_ranges(scale):
        crossings[first:last] = False
        places += [list(range(first, last + 1)), list(range(last, first - 1, -1))]
    closest = [sorted([k, k + 1], key=size.__getitem__) for k in np.flatnonzero(crossings).tolist()]
    return [scan.prices[each].tolist() for each in closest + places]
