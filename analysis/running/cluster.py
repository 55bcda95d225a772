"""Playing blocks on a Dask cluster.

Each task carries its whole job, users' classes included, so workers need no files, and a task that
dies with its worker can simply be run again elsewhere.
"""

import logging
import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import ExitStack, contextmanager
from functools import partial
from importlib.metadata import version
from typing import Any

from ...scenarios.errors import ScenarioError, shown
from ...sim.block import Block
from ..statistics.metrics import Outcomes
from ..version import __version__
from .job import Job

_CONNECT_SECONDS = 10
_RESTART_SECONDS = 30
_RESUMES = "With a results folder, the same command resumes."


class Cluster:
    """The workers of a Dask scheduler, which must have this version of retailsim."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._address = client.scheduler.address
        problem = f"has no workers. Start some: dask worker {self._address}"
        self._await_worker(_CONNECT_SECONDS, problem)
        # The standard library's own function answers even on a worker that lacks retailsim.
        for name, theirs in client.run(version, "retailsim", on_error="return").items():
            if theirs != __version__ and not isinstance(theirs, OSError):
                raise ScenarioError(f"Worker {name} lacks retailsim {__version__}. Install it.")

    @property
    def threads(self) -> int:
        """How many blocks can be played at once."""
        return max(sum(self._client.nthreads().values()), 1)

    def executor(self) -> Executor:
        """An executor for the function that `player` returns."""
        executor: Executor = self._client.get_executor(pure=False)
        return executor

    def player(self, job: Job) -> Callable[[Block], Outcomes]:
        """A function that plays the job's blocks on a worker."""
        from .packing import pack

        return partial(_play_payload, __version__, pack(job))

    def require_workers(self) -> None:
        """Give up on a cluster whose workers are all gone, unless one soon comes back.

        Dask would keep the tasks waiting for ever.
        """
        problem = f"has lost all its workers. Start some again. {_RESUMES}"
        self._await_worker(_RESTART_SECONDS, problem)

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Report the loss of the cluster as a message."""
        from distributed import KilledWorker

        try:
            yield
        except (CancelledError, KilledWorker, OSError) as error:
            remedy = f"Check that it runs, and its logs. {_RESUMES}"
            raise self._failure(f"dropped the work. {remedy}") from error
        except RuntimeError as error:
            if self._client.status == "running":
                raise
            raise self._failure("has lost its scheduler. Start it again.") from error

    def _await_worker(self, seconds: float, problem: str) -> None:
        try:
            self._client.wait_for_workers(1, timeout=seconds)
        except TimeoutError:
            raise self._failure(problem) from None

    def _failure(self, problem: str) -> ScenarioError:
        return ScenarioError(f"The cluster at {self._address} {problem}")


@contextmanager
def connect(cluster: object) -> Iterator[Cluster]:
    """Use the caller's Dask client, or connect to an address for as long as this lasts."""
    try:
        from distributed import Client
    except ImportError:
        remedy = "In retailsim's folder, run: pip install '.[cluster]'"
        raise ScenarioError(f"A cluster needs the extra 'cluster'. {remedy}") from None
    with ExitStack() as stack:
        client: Any = cluster
        if isinstance(cluster, str) and cluster:
            stack.enter_context(_without_tracebacks())
            try:
                client = stack.enter_context(
                    Client(cluster, timeout=_CONNECT_SECONDS / 2, set_as_default=False)
                )
            except (OSError, ValueError) as error:
                remedy = (
                    "Check the address, such as tcp://HOST:8786, and that `dask scheduler` runs."
                )
                raise ScenarioError(
                    f"No Dask scheduler answers at {shown(cluster)}. {remedy}"
                ) from error
        if not isinstance(client, Client) or client.status != "running":
            raise ScenarioError(
                f"cluster = {shown(cluster)}: give an address or an open Dask client."
            )
        yield Cluster(client)


@contextmanager
def _without_tracebacks() -> Iterator[None]:
    """Dask logs a traceback when it loses its scheduler, where we have a message for that."""

    def is_plain(record: logging.LogRecord) -> bool:
        return not record.exc_info

    logger = logging.getLogger("distributed.client")
    logger.addFilter(is_plain)
    try:
        yield
    finally:
        logger.removeFilter(is_plain)


def _play_payload(wanted_version: str, payload: bytes, block: Block) -> Outcomes:
    if __version__ != wanted_version:
        raise ScenarioError(f"A worker lacks retailsim {wanted_version}. Install it there.")
    try:
        job: Job = pickle.loads(payload)
    except ImportError as error:
        raise ScenarioError(
            f"A worker lacks what the policy needs: {error}. Install it there."
        ) from None
    return job.play(block)
