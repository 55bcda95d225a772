"""The command line, as a new user meets it."""

import os
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

import retailsim as rs
from retailsim import numba_cache

QUICK = ["--replications", "200"]


def test_an_example_is_copied_out_edited_and_run(cli):
    assert "product-line" in cli("examples").out
    assert cli("new", "product-line", "bakery").status == 0
    table = Path("bakery/products.csv")
    table.write_text(table.read_text().replace("Whole wheat", "[bold]Flûte"), encoding="utf-8")
    finished = cli("run", "bakery/scenario.toml", *QUICK)
    assert finished.status == 0
    for expected in "[bold]Flûte", "agrees", "equal-margins", "report.html":
        assert expected in finished.out
    assert "[bold]Flûte" in Path("results/bakery/report.html").read_text(encoding="utf-8")
    assert "already exists" in cli("new", "product-line", "bakery").err


def test_run_keeps_the_results_of_a_different_run(cli):
    for seed in 1, 2, 1:
        cli("run", "product-line", "--seed", seed, "--replications", "20")
    seeds = {path.name: rs.open_results(path).seed for path in Path("results").iterdir()}
    assert seeds == {"product-line": 1, "product-line-2": 2}


@pytest.mark.parametrize("verb", ["simulate", "validate", "compare"])
def test_json_is_what_python_returns(cli, verb):
    printed = cli(verb, "product-line", "--json", "--set", "customers.arrivals=80", *QUICK).json
    scenario = rs.load("product-line", {"customers.arrivals": 80})
    assert printed == getattr(rs, verb)(scenario, replications=200).to_dict()


def test_a_users_prints_stay_out_of_the_json(cli):
    Path("noisy.py").write_text(
        "print('hello')\nclass Noisy:\n    def plan(self, scenario):\n"
        "        print('planning')\n        return {'price': {'Brioche': 7}}\n"
    )
    assert (
        cli("solve", "product-line", "--policy", "noisy.py:Noisy", "--json").json["policy"]
        == "Noisy"
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--policy optimum", "Did you mean 'optimal'?"),
        ("--policy given", "needs a [plan]"),
        ("--policy none.py:Mine", "none.py: there is no such file"),
        ("--policy broken.py:Mine", "line 1"),
        ("--set arrivals", "KEY=VALUE"),
        ("--out broken.py", "Cannot write to broken.py"),
    ],
)
def test_bad_options_get_one_line_and_status_2(cli, arguments, message):
    Path("broken.py").write_text("class Mine(\n")
    finished = cli("solve", "product-line", *arguments.split())
    assert (finished.status, finished.out, finished.err.count("\n")) == (2, "", 1)
    assert message in finished.err


def test_help_loads_no_heavy_library_and_the_users_modules_shadow_nothing(tmp_path):
    for name in "agents", "analysis", "models", "sim":
        (tmp_path / f"{name}.py").write_text("raise RuntimeError('shadowed')")
    script = (
        "import sys, retailsim.cli\n"
        "try: retailsim.cli.main(['--help'])\n"
        "except SystemExit: assert not {'numpy', 'pydantic'} & set(sys.modules)\n"
        "retailsim.solve('product-line')\n"
        "assert not {'matplotlib', 'mesa', 'pandas'} & set(sys.modules)\n"
    )
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True, capture_output=True)


def test_compiled_code_has_a_home_when_nothing_else_can_be_written(monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", "")
    monkeypatch.setattr(os, "access", lambda path, mode: mode == os.F_OK)
    numba_cache.ensure_writable()
    assert Path(os.environ["NUMBA_CACHE_DIR"]).name.startswith("retailsim-")


def test_every_public_name_is_there_and_documented():
    assert all(getattr(rs, name).__doc__ for name in rs.__all__)


def test_the_version_is_that_of_the_installed_package(cli):
    assert rs.__version__ == version("retailsim")
    assert cli("--version").out == f"retailsim {rs.__version__}\n"
