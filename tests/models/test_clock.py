"""Time is made up here: it passes only when a test says so."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numba
import pytest
from numba.extending import overload

from retailsim.models import clock
from retailsim.models.mip import Deadline


@pytest.fixture
def wall(monkeypatch):
    wall = SimpleNamespace(seconds=0.0)
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=lambda: wall.seconds))
    monkeypatch.setattr(clock, "_CLOCK", clock._Clock())
    clock.watch_compiler()
    return wall


def compile_while(action):
    """Really compile a function, and do this in the midst of it."""

    def hook(): ...

    @overload(hook)
    def _():
        action()
        return lambda: None

    numba.njit(lambda: hook())()


def test_compiling_on_another_thread_does_not_count(wall):
    deadline, meanwhile = Deadline(90), []

    def take_an_hour():
        wall.seconds += 3600
        meanwhile.append(deadline.remaining)

    wall.seconds += 10
    with ThreadPoolExecutor() as pool:
        pool.submit(compile_while, take_an_hour).result()
    assert set(meanwhile) == {deadline.remaining} == {80}
    wall.seconds += 80
    assert deadline.passed


def test_the_clock_runs_again_after_an_interrupted_compilation(wall):
    def interrupt():
        raise KeyboardInterrupt

    deadline = Deadline(1)
    with pytest.raises(KeyboardInterrupt):
        compile_while(interrupt)
    wall.seconds += 1
    assert deadline.passed


def test_a_planner_that_is_imported_late_is_announced_once(tmp_path):
    (tmp_path / "planner.py").write_text(
        "__name__ = 'retailsim.planner'\n"
        "from retailsim.models.compiled import numba\n"
        "twice = numba.njit(lambda x: 2 * x)\n"
        "twice(1), twice(1.5)\n"
    )
    done = subprocess.run([sys.executable, "planner.py"], cwd=tmp_path, capture_output=True)
    assert done.stderr.count(b"Compiling for this machine") == 1, done.stderr
