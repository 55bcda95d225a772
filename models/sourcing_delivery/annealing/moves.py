"""Random changes to one or two routes, written into the candidate rows."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...compiled import step
from .routes import HOLD, SITE, START, SUPPLIER, Routes

NONE = -1
_TRIES = 24


class MoveTables(NamedTuple):
    """What the moves choose from. Being smaller than the problem, it is quicker to pass around."""

    periods: int
    waiting: bool
    types: Ints
    """By pool."""
    latest: Ints
    shortage_cost: Floats
    trip_costs: Floats
    empty_costs: Floats
    """Like `trip_costs`, by type, supplier and site, and infinite where there is no such move."""
    sources: Ints
    """By type and site: the suppliers that can serve it, cheapest first."""
    source_count: Ints
    tolerance: float
    """A swap that adds no more than this in empty moves is worth proposing."""
    rng: Ints
    """The state of the random generator."""


class Proposal(NamedTuple):
    """The vehicles whose routes the candidates replace, and the sites that lose or gain a load."""

    first: int
    second: int = NONE
    dropped: int = NONE
    added: int = NONE


@step
def draw(rng: Ints, sides: int) -> int:
    """A random number from 0 to `sides` - 1, from Knuth's 64-bit congruential generator."""
    state = np.uint64(rng[0]) * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    rng[0] = np.int64(state)
    return int((np.int64(state >> np.uint64(33)) * sides) >> 31)


@step
def propose(tables: MoveTables, routes: Routes, missing: Ints) -> Proposal:
    """Propose a move. Its `first` is NONE if the draws gave nothing that can be done."""
    rng, vehicles = tables.rng, len(routes.length) - 2
    a, b, choice = draw(rng, vehicles), draw(rng, vehicles), draw(rng, 100)
    for _ in range(8):
        a = a if routes.length[a] or choice < 6 else draw(rng, vehicles)
    if choice < 6:
        return _change_loads(tables, routes, missing, a)
    if routes.length[a] == 0:
        return Proposal(NONE, NONE, NONE, NONE)
    if choice < 10:
        return _retime(tables, routes, a)
    if choice < 22:
        return _change_suppliers(tables, routes, a, b)
    b = a if choice < 42 else b
    i, i_end, j, j_end = _choose_runs(tables, routes, a, b)
    if a == b:
        return _reorder(tables, routes, a, i, i_end, j, j_end)
    return _exchange(tables, routes, a, i, i_end, b, j, j_end)


@step
def _choose_runs(tables: MoveTables, routes: Routes, a: int, b: int) -> tuple[int, int, int, int]:
    """Two runs of stops to swap, either of which may be empty. In one route they come in order.

    Most pairs lie far apart or would be late, which is far cheaper to see here than in a candidate.
    """
    rng, stops, length = tables.rng, routes.stops, routes.length
    i = i_end = j = j_end = 0
    for _ in range(1 + draw(rng, _TRIES)):
        i = draw(rng, length[a])
        i_end = _run_end(rng, stops[a], length[a], i)
        if a == b:
            j = i_end + draw(rng, min(length[a] - i_end, 3 if draw(rng, 2) else length[a]) + 1)
        else:
            j = _position_near(rng, stops[b], length[b], stops[a, i, START])
        j_end, shape = _run_end(rng, stops[b], length[b], j), draw(rng, 10)
        if shape < 3:
            j_end = min(j + i_end - i, length[b])
        elif shape < 5:
            j_end = j
        elif shape < 7:
            i_end, j_end = (i, j_end) if a == b else (length[a], length[b])
        detour = 0.0
        for own, cut, resume, other, low, high in (
            (a, i, i_end, b, j, j_end),
            (b, j, j_end, a, i, i_end),
        ):
            costs, route = (
                tables.empty_costs[tables.types[routes.pool[own]]],
                stops[own, : length[own]],
            )
            detour += _detour(costs, tables.latest, route, cut, resume, stops[other, low:high])
        if detour <= tables.tolerance:
            break
    return i, i_end, j, j_end


@step
def _detour(costs: Floats, latest: Ints, route: Ints, cut: int, resume: int, run: Ints) -> float:
    """Roughly what it adds in empty moves to put a run in the place of `route[cut:resume]`."""
    if len(run) and cut and route[cut - 1, START] >= latest[run[0, SITE]]:
        return np.inf
    detour, at = 0.0, route[cut - 1, SITE] if cut else NONE
    if cut and cut < resume:
        detour -= costs[route[cut, SUPPLIER], at]
    if len(run):
        detour += costs[run[0, SUPPLIER], at] if cut else 0.0
        at = run[-1, SITE]
    if resume < len(route):
        detour += costs[route[resume, SUPPLIER], at] if at != NONE else 0.0
        detour -= costs[route[resume, SUPPLIER], route[resume - 1, SITE]] if resume else 0.0
    return float(detour)


@step
def _exchange(
    tables: MoveTables, routes: Routes, a: int, i: int, i_end: int, b: int, j: int, j_end: int
) -> Proposal:
    """Swap runs of stops between two vehicles."""
    rng, length = tables.rng, routes.length
    for candidate, (own, cut, resume, other, low, high) in enumerate(
        ((a, i, i_end, b, j, j_end), (b, j, j_end, a, i, i_end))
    ):
        if length[own] - (resume - cut) + high - low > routes.stops.shape[1]:
            return Proposal(NONE, NONE, NONE, NONE)
        row = _new_row(routes, candidate, own)
        _append(routes, row, own, 0, cut)
        _append(routes, row, other, low, high)
        _append(routes, row, own, resume, length[own])
        retyped = tables.types[routes.pool[own]] != tables.types[routes.pool[other]]
        for k in range(cut, cut + high - low + 1):
            if k in (cut, cut + high - low) or retyped:
                _repair(tables, routes, row, k, k in (cut, cut + high - low))
        if cut == 0 and length[row] and (length[own] == 0 or draw(rng, 2)):
            routes.begin[row] = routes.stops[row, 0, START]
    return Proposal(a, b, NONE, NONE)


@step
def _reorder(
    tables: MoveTables, routes: Routes, a: int, i: int, i_end: int, j: int, j_end: int
) -> Proposal:
    """Swap two runs of one route."""
    rng, length = tables.rng, routes.length[a]
    row = _new_row(routes, 0, a)
    for low, high in ((0, i), (j, j_end), (i_end, j), (i, i_end), (j_end, length)):
        _append(routes, row, a, low, high)
    for k in (i, i + j_end - j, j_end - (i_end - i), j_end):
        _repair(tables, routes, row, k, draw(rng, 2) == 0)
    return Proposal(a, NONE, NONE, NONE)


@step
def _change_suppliers(tables: MoveTables, routes: Routes, a: int, b: int) -> Proposal:
    """Buy a load elsewhere, and perhaps let a load of another vehicle have what that frees."""
    rng, stops, row = tables.rng, routes.stops, _copy_row(routes, 0, a)
    k = draw(rng, routes.length[a])
    type_, site = tables.types[routes.pool[a]], stops[a, k, SITE]
    stops[row, k, SUPPLIER] = tables.sources[
        type_, site, draw(rng, tables.source_count[type_, site])
    ]
    _repair(tables, routes, row, draw(rng, 2 * routes.length[a]), True)
    if a == b or draw(rng, 2):
        return Proposal(a, NONE, NONE, NONE)
    other, offset = _copy_row(routes, 1, b), draw(rng, routes.length[b])
    for skip in range(routes.length[b]):
        stop = stops[other, (offset + skip) % routes.length[b]]
        if stop[SUPPLIER] == stops[row, k, SUPPLIER]:
            stop[SUPPLIER] = stops[a, k, SUPPLIER]
            break
    return Proposal(a, b, NONE, NONE)


@step
def _retime(tables: MoveTables, routes: Routes, a: int) -> Proposal:
    """Shift a route's beginning; or, where vehicles may wait, hold a stop back or let it go."""
    rng = tables.rng
    row, shift = _copy_row(routes, 0, a), 1 + draw(rng, 1 + draw(rng, 6))
    if tables.waiting and draw(rng, 4):
        stop = routes.stops[row, draw(rng, routes.length[a])]
        stop[HOLD] = 0 if stop[HOLD] and draw(rng, 2) else stop[START] + shift
    else:
        routes.begin[row] = routes.stops[a, 0, START] + (shift if draw(rng, 3) == 0 else -shift)
    return Proposal(a, NONE, NONE, NONE)


@step
def _change_loads(tables: MoveTables, routes: Routes, missing: Ints, a: int) -> Proposal:
    """Take on a load that nobody carries, give one up, or do both."""
    rng, shortage_cost, length = tables.rng, tables.shortage_cost, routes.length[a]
    type_, k = tables.types[routes.pool[a]], draw(rng, length + 1)
    added, dropped, offset = NONE, NONE, draw(rng, len(missing))
    for skip in range(len(missing) if draw(rng, 4) else 0):
        site = (offset + skip) % len(missing)
        if missing[site] and tables.source_count[type_, site]:
            added = site
            break
    if k < length and (added == NONE or draw(rng, 2)):
        dropped = routes.stops[a, k, SITE]
        if shortage_cost[dropped] == np.inf and (added == NONE or shortage_cost[added] < np.inf):
            dropped = NONE
    if added == dropped or (dropped == NONE and length == routes.stops.shape[1]):
        return Proposal(NONE, NONE, NONE, NONE)
    row = _new_row(routes, 0, a)
    _append(routes, row, a, 0, k)
    if added != NONE:
        stop = routes.stops[row, k]
        stop[SITE], stop[HOLD] = added, 0
        stop[SUPPLIER] = tables.sources[type_, added, draw(rng, tables.source_count[type_, added])]
        routes.length[row] += 1
    _append(routes, row, a, k + (dropped != NONE), length)
    for position in (k, k + 1):
        _repair(tables, routes, row, position, True)
    if length == 0:
        routes.begin[row] = draw(rng, tables.periods + 1)
    return Proposal(a, NONE, dropped, added)


@step
def _repair(tables: MoveTables, routes: Routes, row: int, k: int, is_joint: bool) -> None:
    """Give a stop with a new neighbour or vehicle a supplier that suits it, if it needs one."""
    if k >= routes.length[row]:
        return
    rng, stop = tables.rng, routes.stops[row, k]
    type_, site = tables.types[routes.pool[row]], stop[SITE]
    if is_joint and stop[HOLD] and draw(rng, 2):
        stop[HOLD] = 0
    least, count = np.inf, tables.source_count[type_, site]
    for trial in range(1 + (3 if is_joint and count else 0)):
        supplier = tables.sources[type_, site, draw(rng, count)] if trial else stop[SUPPLIER]
        cost = tables.trip_costs[type_, supplier, site]
        if k:
            cost += tables.empty_costs[type_, supplier, routes.stops[row, k - 1, SITE]]
        if cost < least:
            least, stop[SUPPLIER] = cost, supplier
            if trial == 0 and draw(rng, 2):
                return
    if least == np.inf and count:
        stop[SUPPLIER] = tables.sources[type_, site, draw(rng, count)]


@step
def _run_end(rng: Ints, route: Ints, length: int, first: int) -> int:
    """The end of a run of stops: a few at random, or all that go to one site."""
    end = first + 1
    if first < length and draw(rng, 3) == 0:
        while end < length and route[end, SITE] == route[first, SITE]:
            end += 1
    elif draw(rng, 2):
        end += draw(rng, 2 + draw(rng, 8))
    return min(end, length)


@step
def _position_near(rng: Ints, route: Ints, length: int, period: int) -> int:
    """A place in a route, which is usually within a few periods of this one."""
    if draw(rng, 3) == 0:  # anywhere, and often at the end, where a stop delays no other
        return min(draw(rng, length + 1 + length // 3), length)
    k, period = 0, period + draw(rng, 13) - 6
    while k < length and route[k, START] < period:
        k += 1
    return k


@step
def _new_row(routes: Routes, candidate: int, vehicle: int) -> int:
    row = len(routes.length) - 2 + candidate
    routes.length[row], routes.pool[row] = 0, routes.pool[vehicle]
    routes.begin[row] = routes.begin[vehicle]
    return row


@step
def _copy_row(routes: Routes, candidate: int, vehicle: int) -> int:
    row: int = _new_row(routes, candidate, vehicle)
    _append(routes, row, vehicle, 0, routes.length[vehicle])
    return row


@step
def _append(routes: Routes, row: int, source: int, low: int, high: int) -> None:
    stops, shift = routes.stops, routes.length[row] - low
    for k in range(low, high):
        for column in range(4):
            stops[row, k + shift, column] = stops[source, k, column]
    routes.length[row] += high - low
