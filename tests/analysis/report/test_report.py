"""What results say and show: numbers, answers, tables, charts and the command that repeats them."""

import io
import json
import math
import re
import shlex
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.text import Text
from rich.console import Console, Group

import retailsim as rs
from retailsim.analysis.report import charts
from retailsim.analysis.report.figures import figure_of
from retailsim.analysis.report.grid import columns_of
from retailsim.analysis.report.terminal import SCREEN, renderables
from retailsim.analysis.report.wording import estimated
from retailsim.analysis.statistics.estimates import Estimate
from retailsim.scenarios.display import Table, short
from support.examples import example
from support.tables import line_with

QUICK = {"replications": 200, "seed": 1, "workers": 1}


def shown(values):
    (column,) = columns_of(Table("", ["x"], [[value] for value in values]), len(values))
    return column.texts


def prose(result):
    return " ".join(repr(result).split())


def line_of(names):
    products = [{"name": name, "cost": 1, "mean_valuation": 3} for name in names]
    return line_with(products, plan={"price": dict.fromkeys(names, 2)})


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        ([2.6, 4.8, 7], ["2.60", "4.80", "7.00"]),
        ([5.8464, 1190.833], ["5.85", "1,190.83"]),
        ([49, 1200.0, None], ["49", "1,200", ""]),
        ([1_155_472.3, -9_059.52], ["1,155,472", "-9,060"]),
        ([0.97312, 0.71875], ["0.973", "0.719"]),
        ([0.001, 0.1, 10], ["0.001", "0.100", "10.000"]),
        ([1.00123, 1.00412], ["1.0012", "1.0041"]),
        ([1e-9, -1e-9], ["0", "0"]),
        ([math.nan, math.inf], ["n/a", "∞"]),
    ],
)
def test_a_column_has_the_decimals_that_suit_it(values, texts):
    assert shown(values) == texts


@given(st.lists(st.floats(-1e14, 1e14), min_size=1, max_size=6))
def test_a_column_has_even_decimals_and_stays_true(values):
    texts = shown(values)
    assert len({len(text.partition(".")[2]) for text in texts}) == 1
    read = [float(text.replace(",", "")) for text in texts]
    assert read == pytest.approx(values, abs=max(0.0051, 1e-5 * max(map(abs, values))))


def test_points_line_up_where_each_row_has_a_unit_of_its_own():
    rows = [["profit", 1_180_923.4], ["lost_sales", 23.812], ["on_time_share", 0.97312]]
    texts = columns_of(Table("", ["metric", "mean"], rows, same_unit="row"), 3)[1].texts
    assert texts == ["1,180,923    ", "23.81 ", "0.973"]


def test_an_estimate_is_given_as_finely_as_it_is_known():
    assert estimated(Estimate(2159.06, 5.3, 2148.71, 2169.41)) == "2,159 (2,149 to 2,169)"
    assert (
        estimated(Estimate(4.6571, 0.8, 3.001, 6.313), "95%") == "4.66 (95% interval 3.00 to 6.31)"
    )
    assert estimated(Estimate(7.5, 0.0, 7.5, 7.5)) == "7.50"
    assert estimated(Estimate(7.5, math.inf, -math.inf, math.inf)) == "7.50"


def test_the_answer_of_run_is_the_plan_its_result_and_its_risk_in_two_sentences():
    answer = rs.run("tying", **QUICK)._answer().partition("\n")[0]
    assert answer.count(". ") == 1
    assert all(x in answer for x in ("is to display", "95% interval", "one time in twenty"))


@pytest.mark.parametrize(
    ("kind", "baseline", "signs"),
    [
        ("random-yield", "optimal", {"postponed": 1, "mean-yield": -1}),
        ("substitution", "optimal", {"ignore-substitution": -1}),
        ("tying", "independent", {"tied": 1}),
    ],
)
def test_a_plain_comparison_gives_the_differences_that_its_kind_is_about(kind, baseline, signs):
    result = rs.compare(kind, replications=10_000, seed=1, workers=1)
    gaps = {each["policy"]: each for each in result.to_dict()["differences"]}
    for policy, sign in signs.items():
        gap = gaps[policy]
        assert gap["against"] == baseline
        assert sign * gap["ci_low"] > 0 < sign * gap["ci_high"]
        cells = [f"{gap[key]:,.2f}" for key in ("mean", "ci_low", "ci_high")]
        assert " ".join(cells) in prose(result)


def test_each_firm_gets_an_answer_of_its_own():
    said = prose(rs.compare("bundle-coordination", ["optimal", "bundle-discount"], **QUICK))
    assert "For retailer, the best is bundle-discount, a gain of" in said
    assert 'For supplier, nothing is clearly better than "optimal".' in said
    assert "if all firms act as it says" in said


def test_a_plan_comes_as_a_data_frame_also_once_it_is_saved(tmp_path):
    result = rs.solve("tying", out=tmp_path)
    for each in result, rs.open_results(tmp_path):
        plan = each.tables()["Plan"].set_index("place")
        assert plan.loc["primary", "price"] == result.plan["price"]["primary"]


def test_a_terminal_gets_the_start_of_a_long_table_and_python_all_of_it():
    result = rs.solve(line_of([f"Item {k}" for k in range(200)]), "given")
    assert 35 <= len(repr(result).splitlines()) <= SCREEN
    assert "more rows, which --out writes" in repr(result)
    assert len(result.tables()["Plan"]) == 200


def test_a_terminal_names_the_tables_that_do_not_fit_its_screen():
    tables = [Table(f"Table {k}", ["x"], [[1.0]] * 50) for k in range(5)]
    document = replace(rs.solve("tying")._document(pictures=False), sections=tables)
    text = io.StringIO()
    parts = renderables(replace(document, lead=["Table 4"]), 100)
    Console(file=text, width=100).print(Group(*parts))
    lines = text.getvalue().splitlines()
    assert len(lines) <= SCREEN
    assert next(line for line in lines if line.startswith("Table")) == "Table 4"
    assert lines[-1].endswith('"Table 2" and "Table 3".')


def test_sentences_name_metrics_in_words_with_their_units():
    answer = rs.simulate(example("market"), replications=5)._answer()
    assert re.search(r"fill rate [\d.]+% for Market Hall", answer)
    assert not re.search(r"\w_\w|profit\.\w", answer)


def test_a_wide_table_loses_whole_columns_and_no_digit():
    wide = Table("Prices", [f"P{k}" for k in range(200)], [[1234.5 + k for k in range(200)]])
    document = rs.solve("tying")._document(pictures=False)
    text = io.StringIO()
    Console(file=text, width=80).print(*renderables(replace(document, sections=[wide]), 80))
    assert "1,234.50  1,235.50" in text.getvalue()
    assert "and 192 more columns" in text.getvalue()


def test_names_stay_text_in_a_chart_and_in_its_legend():
    names = ["_hidden", "$x^$", "<script>"]
    lines = [charts.Curve(name, [1, 2, 3]) for name in names]
    figure = figure_of(charts.curves("Title", ("x", "y"), names, lines))
    figure.savefig(io.BytesIO(), format="png")  # $x^$ is no formula, and would raise as one
    assert [text.get_text() for text in figure.legends[0].findobj(Text) if text.get_text()] == names


def test_a_wide_character_takes_two_places_beside_a_chart():
    assert (short("緑茶" * 4, 9), short("tea" * 3, 9)) == ("緑茶緑茶…", "teateatea")


def test_the_histogram_of_a_count_has_no_false_gaps():
    figure = figure_of(charts.distribution("profit", 2.5 * (np.arange(3000) % 30), None))
    shares = figure.axes[0].patches[0].get_data().values
    assert shares == pytest.approx(np.full(30, 100 / 30))


@pytest.mark.parametrize(
    "line",
    [
        "solve tying --policy independent --set primary.cost=3",
        "simulate tying --metric revenue --seed 3 --replications 30",
        "validate tying --predicted profit=200 --error-rate 0.01 --replications 30",
        "compare tying --policy tied --policy independent --against tied --replications 30",
        "stress tying --vary primary.cost=0.5x:1x --no-regret --replications 4",
        "stress tying --samples 2 --threshold 100 --no-regret --replications 4",
        "sweep tying --policy tied --vary primary.cost=2,2.5 --replications 4",
        "tune tying --policy independent --trials 3 --measure tail_mean --replications 40",
    ],
)
def test_the_command_in_a_report_gives_its_result_again(cli, monkeypatch, line):
    first = cli(*line.split(), "--out", "first", "--json").json
    monkeypatch.chdir("first")
    command = json.loads(Path("report.json").read_text(encoding="utf-8"))["command"]
    assert f"retailsim {line.split()[0]} scenario.json" in Path("report.html").read_text("utf-8")
    assert cli(*shlex.split(command)[1:], "--json").json == first


def test_a_command_marks_what_the_folder_does_not_hold():
    result = rs.compare("tying", variants=[{"primary.cost": 3}], replications=4)
    document = result._document(pictures=False)
    assert "--variant ..." in document.command
    assert "put what you gave" in document.recipe.caption
