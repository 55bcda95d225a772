import json
import math
from pathlib import Path

import pytest

import retailsim as rs
from support.tables import line_with, refusal

RYE = {"name": "Rye", "cost": 1, "mean_valuation": 3}
TOML = """kind = "product-line"
name = "Café"
products = [{name = "Rye", cost = 1, mean_valuation = 3}]
[customers]
arrivals = 10
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_scenario_file_opens_however_it_was_saved(encoding, line_end, saved):
    expected = line_with([RYE], name="Café")
    for name, text in ("a.toml", TOML), ("a.JSON", json.dumps(expected, indent=1)):
        file = saved(text.replace("\n", line_end).encode(encoding), name)
        assert rs.load(file).to_dict() == expected


def test_a_table_s_path_starts_from_the_scenario_file(saved, tmp_path):
    (tmp_path / "tables").mkdir()
    saved("name,cost,mean_valuation\nRye,1,3\n", "tables/range.csv")
    for path in "tables/range.csv", "tables\\range.csv":
        file = saved(json.dumps(line_with(path)), "shop.json")
        assert rs.load(file).to_dict() == line_with([RYE])


def test_a_table_that_is_replaced_is_not_read():
    assert rs.load(line_with("absent.csv"), {"products": [RYE]}).products[0].name == "Rye"


def test_names_that_look_alike_are_one_name():
    scenario = rs.load(line_with([{**RYE, "name": "The\u0301 "}], plan={"price": {"Thé": 2}}))
    assert list(scenario.plan.price) == [scenario.products[0].name]


@pytest.mark.parametrize(
    ("old", "new", "parts"),
    [
        ("arrivals = 10", "arrivals = = 10", ["not valid TOML", "line 5", "'arrivals = = 10'"]),
        ('"Café"', '"C:\\data"', ["line 2", "Write a path with /"]),
        ('"Café"', "“Café”", ["line 2", "straight quotes"]),
        ("arrivals", "arivals", ["customers.arivals = 10", "Did you mean 'arrivals'?"]),
        ("arrivals = 10", "", ["customers.arrivals", "missing"]),
        ("arrivals = 10", 'arrivals = 10\nproducts = "a.csv"', ["customers.products", "Move it"]),
        ("product-line", "product-lime", ["kind = 'product-lime'", "Did you mean 'product-line'?"]),
        ("cost = 1", "cost = -1", ["products row 1 ('Rye'), cost = -1", "above 0"]),
        pytest.param('"Café"', "0x" + "f" * 5000, ["thousands of digits"], id="huge"),
        (
            "10",
            '10\n[world]\ndemand_factor = {dist = "gamma", mean = 1, sd = 1e-300}',
            ["sd = 1e-300"],
        ),
        ("cost = 1", "cost = nan", ["cost = nan", "finite"]),
        ("cost = 1", "cost = true", ["cost = true", "not a number"]),
        ("}]", '}, {name = "Rye", cost = 2, mean_valuation = 3}]', ["row 2", "name 'Rye'"]),
        ("10", '10\n[world]\ndemand_factor = {dist = "gama"}', ["demand_factor.dist", "'gamma'"]),
    ],
)
def test_a_bad_scenario_gets_one_message_and_status_2(old, new, parts, cli):
    Path("shop.toml").write_text(TOML.replace(old, new), encoding="utf-8")
    status, out, err = cli("solve", "shop.toml")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert all(part in err for part in ["shop.toml", *parts]), err


@pytest.mark.parametrize(
    ("arguments", "parts"),
    [
        (["absent.toml"], ["absent.toml", "Check the path"]),
        (["product-lin"], ["Did you mean 'product-line'?"]),
        (["product-line", "--policy", "optimum"], ["'optimum'", "Did you mean 'optimal'?"]),
        (["product-line", "--set", "products=absent.csv"], ["absent.csv", "Check the path"]),
        (["product-line", "--set", "products=."], ["not a file"]),
        (["product-line", "--set", "products.Brioch.cost=1"], ["Did you mean 'Brioche'?"]),
        (["product-line", "--set", "products.Brioche.cost=-1"], ["row 7 ('Brioche'), cost = -1"]),
    ],
)
def test_a_bad_argument_gets_one_message_and_status_2(arguments, parts, cli):
    status, out, err = cli("solve", *arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert all(part in err for part in parts), err


@pytest.mark.parametrize(
    ("name", "content", "part"),
    [
        ("a.json", '{"kind": "product-line", "kind": "tying"}', "'kind' is repeated"),
        ("a.json", "[]", "not a table of keys"),
        ("a.toml", TOML.encode("cp1252"), "line 2: the encoding of this text is not UTF-8"),
        ("a.csv", "name,cost\n", "this is a table"),
    ],
)
def test_a_file_that_is_no_scenario_is_refused(name, content, part, saved):
    assert part in refusal(saved(content, name))


@pytest.mark.parametrize("valuation", [-1000, 1000, 123_456])
def test_extreme_utilities_and_prices_in_cents_do_not_overflow(valuation):
    products = [{"name": "Rye", "cost": 100, "mean_valuation": 350 + valuation}]
    scenario = line_with(products, plan={"price": {"Rye": 350}})
    predicted = rs.solve(scenario, "given").predicted
    assert all(map(math.isfinite, predicted.values()))
    assert predicted["demand.Rye"] == pytest.approx(10 if valuation > 0 else 0)
