"""The `fast` engine: a period's customers pass one by one through a compiled loop."""

from collections.abc import Callable, Sequence
from functools import cache
from threading import Lock
from typing import Any

from ...models.compiled import source_digest
from ...sim.arrays import Ints
from ...sim.closures import bind, call_bound, empty_cells, store
from ...sim.compiled import both_engines, kernel
from ...sim.draws import child
from .arrivals import Queue, admit, open_queue
from .floor import Floor, list_offers, queue_of, shelves_of
from .rule import Customer, Visit
from .shelves import Shelves

_compiling = Lock()


def serve_all(visits: Sequence[Visit], tastes: Sequence[Any], floor: Floor) -> None:
    """Serve every customer of every replication, by her segment's `visits` and `tastes`."""
    closures, shelves = empty_cells(len(visits)), shelves_of(floor, 0, False)
    with _compiling:
        for closure, visit, own in zip(closures, visits, tastes, strict=True):
            _binder(visit)(closure, own, shelves)
        serve = _server()
    serve(closures, floor, empty_cells(2))


@both_engines
def _serve_turns(
    visit: Visit, tastes: Any, shelves: Shelves, key: int, row: int, segment: int, turns: Any
) -> None:
    for turn in range(turns[0], turns[1]):
        visit(tastes, Customer(child(key, turn), row, segment, turn), shelves)


@cache
def _binder(visit: Visit) -> Callable[[Ints, Any, Shelves], None]:
    def bind_rule(closure: Ints, tastes: Any, shelves: Shelves) -> None:
        whole = closure[0]  # any 64-bit integer
        bind(closure, _serve_turns, (visit, tastes), shelves, (whole, whole, whole, (whole, whole)))

    # What a user's rule takes from other files cannot be traced, so it is never kept on disk.
    if not visit.__module__.startswith(f"{__package__}."):
        return kernel(bind_rule, None)
    return kernel(bind_rule, source_digest(serve_all, visit))


@both_engines
def _serve_queue(closures: Ints, floor: Floor, shelves: Ints, row: int, queue: Queue) -> None:
    # A lone segment comes in the order of its turns, so its arrival times are not needed.
    is_lone = len(queue.waiting) == 1
    left = queue.counts[queue.waiting[0]] if is_lone else open_queue(queue)
    while left:
        segment = queue.waiting[0]
        first = queue.came[segment]
        last = left if is_lone else first
        while last - first < left and queue.waiting[0] == segment:
            last = admit(queue) + 1
        left -= last - first
        own = shelves[int(floor.takes_freshest[segment])]
        call_bound(closures[segment], own, (queue.keys[segment], row, segment, (first, last)))


@cache
def _server() -> Callable[[Ints, Floor, Ints], None]:
    def serve(closures: Ints, floor: Floor, shelves: Ints) -> None:
        for row in range(len(floor.arrivals)):
            list_offers(floor, row)
            for takes_freshest in range(2):
                store(shelves[takes_freshest], shelves_of(floor, row, takes_freshest > 0))
            first = 0
            for last in floor.catchment_ends:
                _serve_queue(closures, floor, shelves, row, queue_of(floor, row, first, last))
                first = last

    return kernel(serve, source_digest(serve_all))
