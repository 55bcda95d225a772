import sys

import pytest

import retailsim as rs
from retailsim.analysis.running import memory
from retailsim.analysis.running.job import Job
from retailsim.scenarios.limits import MOST_REPLICATIONS
from support.product_lines import BASE_PLAN, base_case

SCENARIO = base_case(plan=BASE_PLAN)
MANY_WORLDS = {"vary": {"customers.arrivals": range(50, 150)}, "policy": "given"}


@pytest.mark.parametrize(
    ("verb", "replications", "arguments"),
    [
        *[(v, MOST_REPLICATIONS, {}) for v in (rs.simulate, rs.validate, rs.run, rs.tune)],
        # Each of these would fit if it were one policy, or one world.
        (rs.compare, 10**7, {"policies": {f"copy {k}": "given" for k in range(20)}}),
        (rs.stress, 10**7, MANY_WORLDS),
        (rs.sweep, 10**7, MANY_WORLDS),
    ],
)
def test_what_cannot_fit_is_refused_at_once(verb, replications, arguments, monkeypatch):
    def first_blocks_only(job, block, play=Job.play):
        assert block.replications.start < 20_000
        return play(job, block)

    monkeypatch.setattr(Job, "play", first_blocks_only)
    monkeypatch.setattr(memory, "free_bytes", lambda: 4 * 10**9)
    with pytest.raises(rs.ScenarioError, match=r"room for 4\.0 GB\. Use fewer than"):
        verb(SCENARIO, replications=replications, workers=1, **arguments)


@pytest.mark.skipif(sys.platform != "linux", reason="only there is the limit enforced")
def test_a_cap_on_the_process_counts():
    import psutil

    process = psutil.Process()
    before = process.rlimit(psutil.RLIMIT_AS)
    process.rlimit(psutil.RLIMIT_AS, (process.memory_info().vms + 10**9, before[1]))
    try:
        assert memory.free_bytes() == pytest.approx(10**9, rel=0.2)
    finally:
        process.rlimit(psutil.RLIMIT_AS, before)


def test_a_container_counts(tmp_path, monkeypatch):
    (tmp_path / "none").write_text("max\n")
    (tmp_path / "tiny").write_text("1000\n")
    monkeypatch.setattr(memory, "_CONTAINER_LIMITS", [tmp_path / "none", tmp_path / "absent"])
    assert memory.free_bytes() > 0
    monkeypatch.setattr(memory, "_CONTAINER_LIMITS", [tmp_path / "tiny"])
    assert memory.free_bytes() == 0


def test_memory_that_runs_out_all_the_same_gets_a_message(monkeypatch):
    def exhaust(*_):
        raise MemoryError

    monkeypatch.setattr(Job, "play", exhaust)
    with pytest.raises(rs.ScenarioError, match="Memory ran out"):
        rs.simulate(SCENARIO, "given", replications=2)
