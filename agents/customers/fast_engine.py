"""The `fast` engine: a period's customers pass one by one through a compiled loop."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any

from ...sim.arrays import Ints
from ...sim.closures import bind, call_bound, empty_closures
from ...sim.compiled import both_engines, kernel
from ...sim.draws import child
from .arrivals import admit, open_queue
from .floor import Floor, list_offers, queue_of, shelves_of
from .rule import Customer, Visit
from .shelves import Shelves

_AGENTS = Path(__file__).parents[1]
_compiling = Lock()


def serve_all(visits: Sequence[Visit], tastes: Sequence[Any], floor: Floor) -> None:
    """Serve every customer of every replication, by her segment's `visits` and `tastes`."""
    closures, shelves = empty_closures(len(visits)), shelves_of(floor, 0)
    with _compiling:
        for closure, visit, own in zip(closures, visits, tastes, strict=True):
            _binder(visit)(closure, own, shelves)
        serve = _server()
    serve(closures, floor)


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
        bind(closure, _serve_turns, (visit, tastes), (shelves, whole, whole, whole, (whole, whole)))

    return kernel(bind_rule, around=visit, sources=_AGENTS)


@cache
def _server() -> Callable[[Ints, Floor], None]:
    def serve(closures: Ints, floor: Floor) -> None:
        for row in range(len(floor.arrivals)):
            list_offers(floor, row)
            shelves, queue = shelves_of(floor, row), queue_of(floor, row)
            # A lone segment comes in the order of its turns, so its arrival times are not needed.
            if len(queue.waiting) == 1:
                segment = queue.waiting[0]
                turns = 0, queue.counts[segment]
                call_bound(closures[segment], (shelves, queue.keys[segment], row, segment, turns))
                continue
            for _ in range(open_queue(queue)):
                segment = queue.waiting[0]
                turn = admit(queue)
                turns = turn, turn + 1
                call_bound(closures[segment], (shelves, queue.keys[segment], row, segment, turns))

    return kernel(serve, around=serve_all, sources=_AGENTS)
