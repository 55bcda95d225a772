"""Spreading a job's replications over blocks, and those over cores or a cluster."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from itertools import islice

from ...sim.block import Block
from ..progress import tracking
from ..statistics.metrics import Outcomes
from .collector import Collector
from .fingerprints import job_fingerprint
from .job import Job
from .settings import Settings

_BLOCK_SECONDS = 0.2
_POLL_SECONDS = 1.0

Played = Iterator[tuple[Block, Outcomes]]


def replicate(job: Job, settings: Settings, replications: range | None = None) -> Outcomes:
    """Play these replications of a job: by default, as many as the settings say, from the first."""
    if replications is None:
        replications = range(settings.replications_for(job))
    collector, checkpoints = Collector(replications), settings.checkpoints
    name = checkpoints and job_fingerprint(job, settings.seed)
    with tracking("Simulating", len(replications)) as advance:
        for saved, metrics in (
            checkpoints.blocks(name, replications) if checkpoints and name else ()
        ):
            collector.add(saved, metrics)
        gaps = collector.gaps()
        advance(len(replications) - sum(map(len, gaps)))
        last = time.monotonic()
        for block, metrics in _play(job, settings, gaps):
            collector.add(block.replications, metrics)
            if checkpoints and name:
                checkpoints.add_block(name, block.replications, metrics, time.monotonic() - last)
                last = time.monotonic()
            advance(len(block.replications))
    return collector.outcomes()


def _play(job: Job, settings: Settings, gaps: Sequence[range]) -> Played:
    if cluster := settings.cluster:
        with cluster.watching():
            workers = cluster.threads
            blocks = _blocks(job, settings, gaps, workers)
            executor, play = cluster.executor(), cluster.player(job)
            yield from _in_parallel(executor, workers, play, blocks, cluster.require_workers)
        return
    # Threads help only where a kernel releases the GIL, which the agents engine never does.
    workers = settings.workers if settings.engine == "fast" else 1
    blocks = _blocks(job, settings, gaps, workers)
    # A kernel cannot be interrupted, so a long one runs beside the thread that hears Ctrl-C.
    brief = settings.seconds_per_replication(job) < _BLOCK_SECONDS
    if workers == 1 and (brief or settings.engine == "agents"):
        yield from ((block, job.play(block)) for block in blocks)
    else:
        yield from _in_parallel(ThreadPoolExecutor(workers), workers, job.play, blocks)


def _blocks(job: Job, settings: Settings, gaps: Sequence[range], workers: int) -> Iterator[Block]:
    """Blocks of equal size that share out evenly, each short enough to keep progress moving."""
    seconds = settings.seconds_per_replication(job)
    largest = max(job.kind.block_rows(job.scenario, seconds), 1)
    for gap in gaps:
        count = math.ceil(len(gap) / largest)
        if seconds * len(gap) > _BLOCK_SECONDS / 20:
            count = workers * math.ceil(count / workers)
        size = math.ceil(len(gap) / count)
        for first in range(0, len(gap), size):
            yield Block(settings.seed, gap[first : first + size], settings.engine)


def _in_parallel(
    executor: Executor,
    workers: int,
    play: Callable[[Block], Outcomes],
    blocks: Iterator[Block],
    on_idle: Callable[[], None] = lambda: None,
) -> Played:
    """Keep the workers busy with few blocks in hand, so that memory stays flat."""
    running: dict[Future[Outcomes], Block] = {}
    try:
        while True:
            for block in islice(blocks, 2 * workers - len(running)):
                running[executor.submit(play, block)] = block
            if not running:
                return
            done = wait(running, _POLL_SECONDS, FIRST_COMPLETED).done
            if not done:
                on_idle()
            for future in done:
                yield running.pop(future), future.result()
    finally:
        for future in running:
            future.cancel()
        executor.shutdown(wait=False)
