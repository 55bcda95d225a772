"""The `fast` engine: a period's customers pass one by one through a compiled loop."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any

from ...sim.compiled import kernel
from ...sim.draws import child
from .arrivals import admit, next_segment, open_queue
from .floor import Floor, queue_of, shelves_of
from .rule import Shopper, Visit

_compiling = Lock()


def serve_all(visit: Visit, tastes: Any, floor: Floor) -> None:
    """Let every customer of every replication make her visit, in order of arrival."""
    with _compiling:
        serve = _kernel_for(visit, merging=floor.arrivals.shape[1] > 1)
    serve(tastes, floor)


@cache
def _kernel_for(visit: Visit, *, merging: bool) -> Callable[[Any, Floor], None]:
    def serve_in_turn(tastes: Any, floor: Floor) -> None:
        # A lone segment comes in the order of its turns, so its arrival times are not needed.
        for row in range(len(floor.arrivals)):
            shelves, key = shelves_of(floor, row), floor.keys[row, 0]
            for turn in range(floor.arrivals[row, 0]):
                visit(tastes, Shopper(child(key, turn), row, 0, turn), shelves)

    def serve_merged(tastes: Any, floor: Floor) -> None:
        for row in range(len(floor.arrivals)):
            shelves, queue = shelves_of(floor, row), queue_of(floor, row)
            open_queue(queue)
            for _ in range(queue.counts.sum()):
                segment = next_segment(queue)
                turn = admit(queue, segment)
                key = child(queue.keys[segment], turn)
                visit(tastes, Shopper(key, row, segment, turn), shelves)

    serve = serve_merged if merging else serve_in_turn
    return kernel(serve, around=visit, sources=Path(__file__).parent)
