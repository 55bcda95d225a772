import csv
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

import retailsim as rs
from retailsim.analysis.worlds.axes import axes_of
from retailsim.cli.inputs import assignments
from retailsim.scenarios.variants import Variants
from retailsim.scenarios.writing import write_scenario
from support.histories import sales
from support.tables import line_with, refusal

LINE = line_with([{"name": "Cola 1.5 L", "cost": 4, "mean_valuation": 7}])


def axis(text, key="customers.arrivals"):
    return axes_of(Variants(rs.load(LINE)), {key: text})[0]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("80,100,120", (80, 100, 120)),
        ("1,10,100", (1, 10, 100)),
        ("1,200, 1,500", (1200, 1500)),
        ("80, 100", (80, 100)),
        ("900:1,500", (900, 1500)),
        ("$4.50,$5", (4.5, 5)),
    ],
)
def test_listed_values_are_read_as_they_are_meant(text, values):
    assert (axis(text).values, axis(text).doubt) == (values, None)


@pytest.mark.parametrize("text", ["1,200,1,500", "1,000", "0,5,1,5"])
def test_commas_within_numbers_are_refused(text):
    with pytest.raises(rs.ScenarioError, match="commas part the values"):
        axis(text)


@pytest.mark.parametrize("verb", [rs.stress, rs.sweep])
def test_a_comma_that_may_be_within_a_number_gets_a_note(verb):
    result = verb(LINE, vary={"customers.arrivals": "1,200"}, replications=2)
    assert "1,200 is taken as two values" in " ".join(result.to_dict()["notes"])


def test_a_percentage_is_a_share_and_never_a_change():
    assert axis("5%,10%", "planning.gap").values == (0.05, 0.1)
    with pytest.raises(rs.ScenarioError, match=r"write 0\.9x"):
        axis("90%:110%", "products.cost")
    assert "looks like a change" in refusal(LINE, {"products.cost": "+5%"})


def test_a_set_value_is_a_number_only_where_the_key_takes_one():
    typed = ["name=$5", "products.cost=$4.50", "planning.gap=5%", "world.demand_factor=90%"]
    scenario = rs.load(LINE, assignments(typed))
    assert (scenario.name, scenario.products[0].cost, scenario.planning.gap) == ("$5", 4.5, 0.05)
    assert scenario.world.demand_factor.expectation == 0.9
    assert "ambiguous" in refusal(LINE, {"customers.arrivals": "1,200"})


def test_options_take_percentages_and_thousands(cli):
    ran = cli("validate", "product-line", "--error-rate", "1%", "--replications", "1,000", "--json")
    assert ran.json == rs.validate("product-line", error_rate=0.01, replications=1000).to_dict()
    assert "not a number" in cli("validate", "product-line", "--error-rate", "few").err


@pytest.mark.parametrize("key", ["Cola 1.5 L", '"Cola 1.5 L"', "'Cola 1.5 L'"])
def test_a_name_may_hold_a_dot(key):
    scenario = rs.load(LINE, assignments([f"plan.price.{key}=6", f"products.{key}.cost=3"]))
    assert (scenario.plan.price, scenario.products[0].cost) == ({"Cola 1.5 L": 6}, 3)


def test_a_quoted_name_may_hold_an_equals_sign():
    assert assignments(['plan.price."a=b"=6']) == {'plan.price."a=b"': 6}


def test_written_tables_keep_their_accents_in_excel_and_read_back(tmp_path):
    history = sales().replace({"Rye": "Żurek"}).assign(cost=1)
    rs.fit(history, out=tmp_path / "shop")
    for file in (tmp_path / "shop").rglob("*.csv"):
        assert file.read_bytes().isascii() or file.read_bytes().startswith(b"\xef\xbb\xbf"), file
    assert rs.load(tmp_path / "shop").products[0].name == "Żurek"


def test_a_legacy_code_page_on_standard_output_loses_no_result(tmp_path):
    shop = line_with([{"name": "Żurek", "cost": 4, "mean_valuation": 7}])
    write_scenario(shop, tmp_path / "shop", "A test.")

    def output(*arguments):
        env = os.environ | {"PYTHONIOENCODING": "cp1252"}
        command = [sys.executable, "-m", "retailsim", *arguments]
        return subprocess.run(
            command, cwd=tmp_path, env=env, capture_output=True, check=True
        ).stdout

    assert b"Wrote ?urek" in output("new", "product-line", "Żurek")
    assert Path(tmp_path, "Żurek", "scenario.toml").exists()
    events = csv.reader(io.StringIO(output("trace", "shop").decode("utf-8-sig")))
    assert any("Żurek" in row for row in events)
