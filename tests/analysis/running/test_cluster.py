"""A real scheduler and two worker processes, on loopback."""

import socket
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest
from distributed import Client

import retailsim as rs
from retailsim.analysis.running import cluster as cluster_module
from retailsim.scenarios.plugins import python_object, run_file
from support.product_lines import BASE_PLAN, base_case

SCENARIO = base_case(plan=BASE_PLAN, world={"substitution": True})

pytestmark = pytest.mark.xdist_group("cluster")


def free_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    address, home = free_address(), tmp_path_factory.mktemp("workers")

    def start(role, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *arguments]
        command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        return subprocess.Popen(command, cwd=home, stderr=subprocess.DEVNULL)

    processes = [start("scheduler", "--host", address)]
    processes += [
        start("worker", address, "--host", "127.0.0.1", "--no-nanny", "--nthreads", "1")
        for _ in range(2)
    ]
    try:
        with Client(address, timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield client, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def kill_once_busy(client, workers):
    def kill():
        while not all(client.processing().values()):
            time.sleep(0.005)
        for worker in workers:
            worker.kill()

    threading.Thread(target=kill, daemon=True).start()


def test_workers_need_none_of_the_users_files(cluster, tmp_path):
    (tmp_path := tmp_path / "my-packages").mkdir()
    (tmp_path / "margins.py").write_text("def price(name):\n    return 12.5 - int(name)\n")
    (tmp_path / "mine.py").write_text(
        "import margins\n"
        "class Mine:\n"
        "    def prices(self, view):\n"
        "        return {name: margins.price(name) for name in view.offers}\n"
    )
    policies = ["given", python_object(f"{tmp_path / 'mine.py'}:Mine")]
    local = rs.compare(SCENARIO, policies, replications=300).to_dict()
    (tmp_path / "mine.py").unlink()
    address = cluster[0].scheduler.address
    assert rs.compare(SCENARIO, policies, replications=300, cluster=address).to_dict() == local


@pytest.fixture
def news_stand(tmp_path):
    """The kind of the docs, with a part of its rule moved into a second compiled function."""
    page = (Path(__file__).parents[3] / "docs" / "extending.md").read_text(encoding="utf-8")
    code = page.partition('title="news_stand.py"\n')[2].partition("```")[0]
    helper = "@ex.both_engines\ndef draw(key):\n    return ex.uniform(key, 0)\n"
    assert "ex.uniform(customer.key, 0)" in code
    code = code.replace("ex.uniform(customer.key, 0)", "draw(customer.key)") + helper
    (tmp_path / "stand.py").write_text(code.replace("news-stand", "far-stand"), encoding="utf-8")
    run_file(tmp_path / "stand.py")
    (tmp_path / "stand.py").unlink()
    return {"kind": "far-stand", "cost": 1, "max_valuation": 4, "customers": {"arrivals": 60}}


def test_a_users_kind_runs_on_workers_and_is_compiled_once_on_each(cluster, news_stand):
    def compiled():
        from retailsim.analysis.running.packing import _compilable

        return _compilable.cache_info().currsize

    client, options = cluster[0], {"vary": {"cost": [0.5, 1.5]}, "replications": 5000}
    spread = rs.sweep(news_stand, cluster=client, **options)
    assert spread.to_dict() == rs.sweep(news_stand, **options).to_dict()
    assert max(client.run(compiled).values()) == 2  # `visit` and `draw`


def test_a_policy_that_cannot_be_sent_is_named(cluster):
    class Locked:
        lock = threading.Lock()

        def prices(self, view):
            return {}

    with pytest.raises(rs.ScenarioError, match=r"cannot be sent to the cluster.*lock"):
        rs.simulate(SCENARIO, Locked(), replications=2, cluster=cluster[0])


def test_losing_a_worker_mid_run_changes_no_number(cluster):
    client, workers = cluster
    options = {"replications": 100_000, "seed": 2}
    kill_once_busy(client, workers[:1])
    spread = rs.simulate(SCENARIO, "given", cluster=client, **options)
    assert workers[0].poll() is not None
    assert spread.to_dict() == rs.simulate(SCENARIO, "given", **options).to_dict()


def test_losing_the_last_worker_is_a_message_and_no_hang(cluster, monkeypatch):
    client, workers = cluster
    monkeypatch.setattr(cluster_module, "_RESTART_SECONDS", 0.2)
    kill_once_busy(client, workers)
    with pytest.raises(rs.ScenarioError, match="lost all its workers"):
        rs.simulate(SCENARIO, "given", replications=100_000, cluster=client)


def test_a_scheduler_that_is_not_there_is_named(monkeypatch):
    monkeypatch.setattr(cluster_module, "_CONNECT_SECONDS", 0.5)
    with pytest.raises(rs.ScenarioError, match=r"No Dask scheduler answers at 'tcp://127\.0\.0\.1"):
        rs.simulate(SCENARIO, cluster=free_address())


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(rs.ScenarioError, match="needs the extra 'cluster'"):
        rs.simulate(SCENARIO, cluster=free_address())
