"""Refusing replications whose outcomes cannot fit in memory."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...scenarios.errors import ScenarioError

_ALWAYS_FITS = 10_000_000  # bytes
_WORKING_COLUMNS = 4  # for the sorted copies and differences that statistics take
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def require_memory(replications: int, columns: int) -> None:
    """Raise `ScenarioError` unless there is room for so many numbers of each replication."""
    each = 8 * (columns + _WORKING_COLUMNS)
    if (needed := each * replications) > _ALWAYS_FITS and needed > (room := free_bytes()):
        raise ScenarioError(
            f"replications = {replications:,}: their outcomes would take {needed / 1e9:,.1f} GB "
            f"of memory, and there is room for {room / 1e9:,.1f} GB. "
            f"Use fewer than {room // each:,}."
        )


@contextmanager
def explaining_lack_of_memory() -> Iterator[None]:
    """Report what `require_memory` did not foresee as a message."""
    try:
        yield
    except MemoryError as error:
        remedy = "Use fewer replications or workers, or a smaller scenario."
        raise ScenarioError(f"Memory ran out. {remedy}") from error


def free_bytes() -> int:
    """How much more this process can have, by the machine, its container and its own limits."""
    import psutil

    process = psutil.Process()
    used = process.memory_info()
    rooms = [psutil.virtual_memory().total - used.rss]
    for file in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            rooms.append(int(Path(file).read_text(encoding="ascii")) - used.rss)
    if hasattr(psutil, "RLIMIT_AS"):
        for limit, taken in (psutil.RLIMIT_AS, used.vms), (psutil.RLIMIT_DATA, used.data):
            if (most := process.rlimit(limit)[0]) != psutil.RLIM_INFINITY:
                rooms.append(most - taken)
    return max(int(min(rooms)), 0)
