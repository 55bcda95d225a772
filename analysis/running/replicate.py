"""Spreading a job's replications over blocks and cores."""

import math
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice

from ...sim.block import Block
from ..progress import tracking
from .job import Job
from .outcomes import Collector, Outcomes
from .settings import Settings

_BLOCK_SECONDS = 0.2
_MOST_ROWS = 2048


def replicate(job: Job, settings: Settings, replications: range | None = None) -> Outcomes:
    """Play these replications of a job: by default, as many as the settings say, from the first."""
    if replications is None:
        replications = range(settings.replications_for(job))
    collector = Collector(replications)
    # Threads help only where a kernel releases the GIL, which the agents engine never does.
    workers = settings.workers if settings.engine == "fast" else 1
    blocks = _blocks(job, settings, replications, workers)
    with tracking("Simulating", len(replications)) as advance:
        for block, metrics in _play(job, blocks, workers):
            collector.add(block.replications, metrics)
            advance(len(block.replications))
    return collector.outcomes()


def _blocks(job: Job, settings: Settings, replications: range, workers: int) -> Iterator[Block]:
    """Blocks of equal size that share out evenly, each short enough to keep progress moving."""
    seconds = settings.seconds_per_replication(job)
    largest = min(max(int(_BLOCK_SECONDS / seconds), 1), _MOST_ROWS)
    count = math.ceil(len(replications) / largest)
    if seconds * len(replications) > _BLOCK_SECONDS / 20:
        count = workers * math.ceil(count / workers)
    size = math.ceil(len(replications) / max(count, 1))
    for first in range(0, len(replications), max(size, 1)):
        yield Block(settings.seed, replications[first : first + size], settings.engine)


def _play(job: Job, blocks: Iterable[Block], workers: int) -> Iterator[tuple[Block, Outcomes]]:
    if workers == 1:
        yield from ((block, job.play(block)) for block in blocks)
        return
    waiting = iter(blocks)
    running: dict[Future[Outcomes], Block] = {}
    pool = ThreadPoolExecutor(workers)
    try:
        while True:
            for block in islice(waiting, 2 * workers - len(running)):
                running[pool.submit(job.play, block)] = block
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
