"""Nothing is lost, mixed in or replaced unasked."""

import json
import os
import re
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from functools import partial
from pathlib import Path

import pandas as pd
import pytest

import retailsim as rs
from retailsim.analysis.running.job import Job
from retailsim.analysis.storage import checkpoints
from retailsim.analysis.storage.checkpoints import Checkpoints
from retailsim.analysis.storage.folder import FirstFree
from support.product_lines import BASE_PLAN, base_case

SCENARIO = base_case(plan=BASE_PLAN)
STORED = Path(__file__).parents[2] / "stored"


def simulate(out=None, scenario=SCENARIO, replications=5000, **options):
    return rs.simulate(scenario, "given", replications=replications, workers=1, out=out, **options)


@pytest.fixture
def played(monkeypatch):
    """The replications that get played. Setting `limit` interrupts the run after that many."""

    class Played(list):
        limit = float("inf")

    replications, play = Played(), Job.play

    def counting(job, block):
        if len(replications) >= replications.limit:
            raise KeyboardInterrupt
        replications.extend(block.replications)
        return play(job, block)

    monkeypatch.setattr(Job, "play", counting)
    return replications


def test_a_folder_opens_as_it_was_and_its_report_is_rebuilt(tmp_path):
    result = simulate(tmp_path, seed=3, replications=50)
    page = result.report.read_bytes()
    result.report.unlink()
    saved = rs.open_results(tmp_path)
    assert (saved.verb, saved.seed, saved.plan) == ("simulate", 3, result.plan)
    assert (saved.to_dict(), repr(saved)) == (result.to_dict(), repr(result))
    assert saved.scenario.to_dict() == result.scenario.to_dict()
    pd.testing.assert_frame_equal(saved.to_frame(), result.to_frame())
    pd.testing.assert_frame_equal(saved.samples(), result.samples(), check_exact=True)
    assert saved.rebuild_report().read_bytes() == page


def test_a_folder_of_format_1_opens_whole(tmp_path):
    saved = rs.open_results(shutil.copytree(STORED / "format-1", tmp_path / "copy"))
    metrics = saved.to_dict()["metrics"]
    assert saved.samples()["profit"].mean() == pytest.approx(metrics["profit"]["mean"])
    assert saved.to_frame().loc["profit", "sd"] == metrics["profit"]["sd"]
    assert rs.solve(saved.scenario, saved.plan).plan == saved.plan
    assert "<img" in saved.rebuild_report().read_text(encoding="utf-8")


def test_a_newer_format_is_refused(tmp_path):
    (tmp_path / "run.json").write_text(json.dumps({"format_version": 99}))
    with pytest.raises(rs.ScenarioError, match=r"newer format 99\. Upgrade"):
        rs.open_results(tmp_path)


@pytest.mark.parametrize("contents", [b"", b"[1]", b"\x80\x81"])
@pytest.mark.parametrize(
    "name", ["run.json", "result.json", "frame.json", "report.json", "replications.csv"]
)
def test_a_damaged_file_is_named(tmp_path, name, contents):
    def read_all(saved):
        return saved.to_dict(), saved.to_frame(), saved.tables(), saved.samples()

    folder = shutil.copytree(STORED / "format-1", tmp_path / "copy")
    (folder / name).write_bytes(contents)
    with pytest.raises(rs.ScenarioError, match=f"{name} is damaged"):
        read_all(rs.open_results(folder))


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("finished"), replications=30).report.parent


def change_a_digit(path, after=b""):
    data = bytearray(path.read_bytes())
    data[re.compile(rb"[2-8]").search(data, data.index(after)).start()] += 1
    path.write_bytes(data)


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("run.json", rs.open_results),
        ("result.json", lambda folder: rs.open_results(folder).to_dict()),
        ("result.json", lambda folder: rs.solve(SCENARIO, folder)),
        ("scenario.json", lambda folder: rs.open_results(folder).scenario),
        ("frame.json", lambda folder: rs.open_results(folder).to_frame()),
        ("report.json", lambda folder: rs.open_results(folder).tables()),
        ("replications.csv", lambda folder: rs.open_results(folder).samples()),
    ],
)
def test_one_changed_digit_is_refused_and_a_repeat_mends_it(finished, tmp_path, name, read):
    folder = shutil.copytree(finished, tmp_path / "copy")
    change_a_digit(folder / name, b'"versions"' if name == "run.json" else b"")
    with pytest.raises(rs.ScenarioError, match=f"{name} is damaged"):
        read(folder)
    simulate(folder, replications=30)
    read(folder)


@pytest.mark.parametrize("name", ["tables/plan.csv", "report.html", "replications.csv"])
def test_a_changed_file_that_is_not_read_is_named_in_a_warning(finished, tmp_path, caplog, name):
    folder = shutil.copytree(finished, tmp_path / "copy")
    assert rs.open_results(folder).plan
    assert not caplog.text
    change_a_digit(folder / name)
    assert rs.open_results(folder).plan
    assert f"{folder / name} is damaged" in caplog.text


def test_a_report_that_a_later_version_rebuilds_is_not_damaged(tmp_path, monkeypatch, caplog):
    simulate(tmp_path, replications=2)
    monkeypatch.setattr("retailsim.analysis.storage.saved.report_page", lambda _: "A new design")
    rs.open_results(tmp_path).rebuild_report()
    assert rs.open_results(tmp_path).plan
    assert not caplog.text


@pytest.mark.parametrize(
    "cut", [lambda data: data[:-3], lambda data: data[: data.rindex(b"\n", 0, -1) + 1]]
)
def test_replications_without_a_digest_are_noticed_if_cut_short(tmp_path, cut):
    path = shutil.copytree(STORED / "format-1", tmp_path / "copy") / "replications.csv"
    path.write_bytes(cut(path.read_bytes()))
    with pytest.raises(rs.ScenarioError, match=r"replications\.csv is damaged"):
        rs.open_results(path.parent).samples()


@pytest.mark.parametrize(
    "damage",
    [
        "blocks SET data = zeroblob(length(data))",
        "blocks SET first = first + 1, stop = stop + 1",
        "blocks SET metrics = replace(metrics, 'revenue', 'revenuf')",
        "plans SET solution = replace(solution, '1', '2')",
    ],
)
def test_changed_progress_is_not_reused(finished, tmp_path, damage):
    folder = shutil.copytree(finished, tmp_path / "copy")
    with closing(sqlite3.connect(folder / "progress.sqlite")) as database, database:
        database.execute(f"UPDATE {damage}")
    with pytest.raises(rs.ScenarioError, match=r"progress\.sqlite is damaged"):
        simulate(folder, replications=30)


@pytest.mark.parametrize("name", ["run.json", "replications.csv", "tables/simulated.csv"])
def test_a_file_that_is_held_open_leaves_the_earlier_result_whole(
    finished, tmp_path, monkeypatch, name
):
    def files():
        return {x: x.read_bytes() for x in folder.rglob("*.*") if x.suffix != ".sqlite"}

    def as_on_windows(source, target, replace=os.replace):
        if folder / name in (source, target):
            raise PermissionError(13, "Access is denied", str(source), None, str(target))
        replace(source, target)

    folder = shutil.copytree(finished, tmp_path / "copy")
    before = files()
    with monkeypatch.context() as held:
        held.setattr(os, "replace", as_on_windows)
        with pytest.raises(rs.ScenarioError, match=f"{name}: Access is denied.*close it"):
            simulate(folder, replications=40)
    assert files() == before
    simulate(folder, replications=40)
    assert len(rs.open_results(folder).samples()) == 40
    assert files().keys() == before.keys()


def test_fewer_replications_replace_more_only_if_asked(finished, tmp_path, played):
    folder = shutil.copytree(finished, tmp_path / "copy")
    with pytest.raises(rs.ScenarioError, match=r"of 30 replications.* has 29\. .*--overwrite"):
        simulate(folder, replications=29, engine="agents")
    assert not played
    with pytest.raises(rs.ScenarioError, match="of 30 replications"):
        simulate(replications=5).save(folder)
    assert len(rs.open_results(folder).samples()) == 30
    simulate(folder, replications=5, overwrite=True)
    assert len(rs.open_results(folder).samples()) == 5


def test_the_first_free_folder_passes_over_a_larger_result(finished):
    chosen = [FirstFree(finished).choose({"replications": n}) for n in (29, 30, 31, None)]
    assert [each == finished for each in chosen] == [False, True, True, False]


def test_progress_that_is_damaged_past_its_header_is_named(tmp_path):
    path = tmp_path / "progress.sqlite"
    Checkpoints(path).close()
    whole = path.read_bytes()
    path.write_bytes(whole[:4096].ljust(len(whole), b"\xff"))
    with pytest.raises(rs.ScenarioError, match=r"progress\.sqlite is damaged\. Delete"):
        simulate(tmp_path)


def test_the_first_free_folder_passes_over_a_foreign_one(tmp_path):
    (tmp_path / "shop").mkdir()
    (tmp_path / "shop" / "run.json").write_text('{"from": "another program"}')
    assert FirstFree(tmp_path / "shop").choose({}) == tmp_path / "shop-2"


def test_an_interrupted_run_resumes_and_then_extends(tmp_path, played):
    played.limit = 3000
    with pytest.raises(KeyboardInterrupt):
        simulate(tmp_path)
    with pytest.raises(rs.ScenarioError, match="unfinished"):
        rs.open_results(tmp_path)
    played.limit = float("inf")
    simulate(tmp_path)
    extended = simulate(tmp_path, replications=6000)
    assert played == list(range(6000))
    assert extended.to_dict() == simulate(replications=6000).to_dict()


def test_a_full_disk_leaves_the_earlier_files_whole_and_the_run_resumable(
    tmp_path, played, monkeypatch
):
    simulate(tmp_path, replications=10)
    before = rs.open_results(tmp_path).to_dict()
    with monkeypatch.context() as full:

        def no_space(_):
            if (tmp_path / ".replications.csv.part").exists():
                raise OSError(28, "No space left on device")

        full.setattr(os, "fsync", no_space)
        with pytest.raises(rs.ScenarioError, match="No space left on device"):
            simulate(tmp_path, replications=20)
    assert rs.open_results(tmp_path).to_dict() == before
    assert not list(tmp_path.rglob("*.part"))
    assert simulate(tmp_path, replications=20).replications == len(played) == 20


def test_a_result_that_is_written_stands_if_there_is_no_room_for_progress(tmp_path, monkeypatch):
    class Full(sqlite3.Connection):
        def commit(self):
            raise sqlite3.OperationalError("database or disk is full")

    monkeypatch.setattr(sqlite3, "connect", partial(sqlite3.connect, factory=Full))
    monkeypatch.setattr(checkpoints, "_COMMIT_SECONDS", float("inf"))
    assert simulate(tmp_path, replications=10).to_dict() == rs.open_results(tmp_path).to_dict()


def test_another_run_is_not_replaced_unless_asked(tmp_path):
    first = simulate(tmp_path, replications=10)
    others = {
        "seed": lambda: simulate(tmp_path, seed=1),
        "scenario": lambda: simulate(tmp_path, base_case(50, plan=BASE_PLAN)),
        "verb": lambda: rs.solve(SCENARIO, "given").save(tmp_path),
    }
    for what, other in others.items():
        with pytest.raises(rs.ScenarioError, match=f"different {what}.*--overwrite"):
            other()
    assert rs.open_results(tmp_path).to_dict() == first.to_dict()
    simulate(tmp_path, replications=10, seed=1, overwrite=True)
    assert rs.open_results(tmp_path).to_dict() == simulate(replications=10, seed=1).to_dict()


def test_a_users_own_file_is_not_replaced(tmp_path):
    (tmp_path / "report.html").write_text("mine")
    with pytest.raises(rs.ScenarioError, match=r"report\.html is not from an earlier run"):
        simulate(tmp_path, replications=10)
    assert (tmp_path / "report.html").read_text() == "mine"


def test_a_folder_in_use_is_refused(tmp_path):
    other_run = Checkpoints(tmp_path / "progress.sqlite")
    with pytest.raises(rs.ScenarioError, match="in use by another run"):
        simulate(tmp_path)
    other_run.close()


def test_bad_input_leaves_no_folder(tmp_path):
    with pytest.raises(rs.ScenarioError, match="no policy"):
        rs.simulate(SCENARIO, "best", out=tmp_path / "new")
    assert not (tmp_path / "new").exists()


def test_bad_input_spares_a_folder_that_the_user_made(tmp_path):
    with pytest.raises(rs.ScenarioError, match="over 10,000 values"):
        rs.sweep(SCENARIO, vary={"customers.arrivals": range(10**12)}, out=tmp_path)
    assert not list(tmp_path.iterdir())


class Flat:
    def __init__(self, price):
        self.price = price

    def prices(self, view):
        return dict.fromkeys(view.offers, self.price)


def test_a_changed_policy_is_played_anew(tmp_path):
    revenues = [
        rs.simulate(SCENARIO, Flat(price), replications=5, out=tmp_path).metrics["revenue"]["mean"]
        for price in (10, 99)
    ]
    assert revenues[0] > revenues[1] == 0


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.usefixtures("ctrl_c_is_heard")
def test_the_command_survives_a_kill_and_ctrl_c(tmp_path):
    scenario = base_case(20_000, plan={"price": BASE_PLAN["price"]})
    (tmp_path / "big.json").write_text(json.dumps(scenario))
    arguments = "simulate big.json --policy given --replications 1000000 --out saved --workers 2"
    progress = tmp_path / "saved" / "progress.sqlite"

    def size():
        return progress.stat().st_size if progress.exists() else 0

    for stop, status in (signal.SIGKILL, -9), (signal.SIGINT, 130):
        command = [sys.executable, "-m", "retailsim", *arguments.split()]
        enough = size() + 50_000
        with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
            while size() < enough and process.poll() is None:
                time.sleep(0.05)
            process.send_signal(stop)
            assert "Traceback" not in process.communicate()[1]
        assert process.returncode == status
    resumed = simulate(tmp_path / "saved", scenario, replications=300)
    assert resumed.to_dict() == simulate(None, scenario, replications=300).to_dict()


def test_a_sweep_records_its_metric_in_each_replication_of_each_point(tmp_path):
    vary = {"customers.arrivals": [50, 100]}
    rs.sweep(SCENARIO, "given", vary=vary, replications=20, out=tmp_path)
    recorded = rs.open_results(tmp_path).samples().loc["point 2", "profit"]
    assert recorded.tolist() == simulate(replications=20).samples()["profit"].tolist()


def test_an_edited_plan_file_makes_a_different_run(tmp_path):
    plan, out = tmp_path / "plan.json", tmp_path / "out"
    plan.write_text('{"price": {"1": 11}}')
    rs.simulate(SCENARIO, plan, replications=5, out=out)
    plan.write_text('{"price": {"1": 12}}')
    with pytest.raises(rs.ScenarioError, match="different policy"):
        rs.simulate(SCENARIO, plan, replications=5, out=out)


def test_the_command_to_repeat_a_run_says_that_it_had_a_customer_rule(tmp_path):
    class Browsers:
        def draw(self, rng, products):
            return None

        def choose(self, values, offers):
            return None

    result = simulate(tmp_path, replications=1, customer_rule=Browsers())
    assert "--customer-rule ..." in result.report.read_text(encoding="utf-8")
