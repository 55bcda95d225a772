import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import retailsim as rs
from support.damage import damaged_bytes
from support.histories import CONSTANTS, FEATURED, NAMES, PRICE, purchases, sales

TRUTH = {"price": PRICE, **{f"constant.{n}": c for n, c in zip(NAMES, CONSTANTS, strict=True)}}
COSTS = dict.fromkeys(NAMES, 1.0)


def assert_recovers(result, truth):
    assert result.coefficients.keys() == truth.keys()
    for name, estimate in result.coefficients.items():
        assert abs(estimate["value"] - truth[name]) < 3.5 * estimate["se"] < 0.7, name


def assert_same(result, other):
    pd.testing.assert_frame_equal(result.to_frame(), other.to_frame(), check_like=True)


def notes(result):
    return " ".join(result.to_dict().get("notes", []))


def changed(table, row, **cells):
    table = table.astype(object)
    table.loc[row, list(cells)] = list(cells.values())
    return table


def test_purchases_give_back_the_customers_who_made_them():
    result = rs.fit(purchases())
    assert_recovers(result, {**TRUTH, "featured": FEATURED})
    test = result.to_dict()["held_out"]
    assert all(test["model"][score] > test["constants_only"][score] for score in test["model"])


def test_the_simulator_s_own_sales_give_back_its_scenario():
    products = [
        {"name": name, "cost": 1, "mean_valuation": valuation}
        for name, valuation in zip(NAMES, CONSTANTS / -PRICE, strict=True)
    ]
    customers = {"arrivals": 20_000, "arrival_process": "fixed", "noise_scale": -1 / PRICE}
    shop = {"kind": "product-line", "products": products, "customers": customers}
    rng, rows = np.random.default_rng(0), []
    for week in range(20):
        price = {name: rng.uniform(2, 4) for name in NAMES[: 2 + week % 2]}
        plan = {"price": price, "stock": dict.fromkeys(price, 20_000)}
        run = rs.simulate(
            {**shop, "plan": plan}, "given", replications=1, seed=100 + week
        ).to_dict()
        rows += [(week, n, price[n], run["metrics"][f"sales.{n}"]["mean"], 20_000) for n in price]
    history = pd.DataFrame(rows, columns=["week", "product", "price", "units", "visitors"])
    result = rs.fit(history, costs=COSTS)
    assert_recovers(result, TRUTH)
    fitted = result.to_scenario()
    assert fitted.customers.arrivals == 20_000
    assert fitted.customers.noise_scale == pytest.approx(-1 / PRICE, rel=0.04)
    valuations = [product.mean_valuation for product in fitted.products]
    assert valuations == pytest.approx(CONSTANTS / -PRICE, abs=0.06)


def test_a_product_off_the_shelf_is_not_taken_for_an_unwanted_one():
    history = sales()
    marked, absent = rs.fit(history), history[history.available == 1].drop(columns="available")
    assert_recovers(marked, TRUTH)
    assert_same(marked, rs.fit(absent))
    assert "off the shelf" in notes(rs.fit(absent))
    unmarked = rs.fit(history.drop(columns="available"))
    assert unmarked.coefficients["constant.Spelt"]["value"] < TRUTH["constant.Spelt"] - 0.5
    assert "standard errors are widened" in notes(unmarked)
    assert "widened" not in notes(marked)


def test_half_a_period_on_the_shelf_doubles_the_appeal_that_sales_imply():
    history = sales()
    half = history.assign(available=history.available / np.where(history["product"] == "Oat", 2, 1))
    gain = (rs.fit(half).to_frame() - rs.fit(history).to_frame())["value"]
    assert gain.to_dict() == pytest.approx(
        {**dict.fromkeys(TRUTH, 0), "constant.Oat": np.log(2)}, abs=1e-7
    )


def test_without_a_record_of_leavers_it_asks_for_a_market_share():
    history = sales()
    share, buyers = history.units.sum() / (40 * 400), history.drop(columns="visitors")
    result = rs.fit(buyers, costs=COSTS)
    assert result.to_dict()["scenario"] is None
    assert "--market-share" in notes(result)
    with pytest.raises(rs.ScenarioError, match="market share"):
        result.to_scenario()
    result = rs.fit(buyers, costs=COSTS, market_share=share)
    assert_recovers(result, TRUTH)
    assert result.to_scenario().customers.arrivals == pytest.approx(400)


def test_buying_nothing_may_have_a_row_of_its_own():
    history = purchases(300)
    left = 1 - history.groupby("occasion").chosen.sum()
    nothing = pd.DataFrame({"occasion": left.index, "product": "No purchase", "chosen": left})
    assert_same(rs.fit(pd.concat([history, nothing])), rs.fit(history))


def test_stores_are_told_apart_and_the_order_of_rows_does_not_matter():
    history = sales()
    by_store = history.assign(store=history.period % 4, period=history.period // 4)
    assert_same(rs.fit(by_store.sample(frac=1, random_state=0)), rs.fit(history))


def test_what_cannot_be_estimated_is_left_out_with_a_note():
    history = purchases(300)
    unsold = history[history["product"] == "Rye"].assign(product="Kelp", chosen=0)
    wider = pd.concat([history, unsold]).assign(
        grams=lambda t: t["product"].str.len(), cents=lambda t: 100 * t.price, aisle="Bread"
    )
    result = rs.fit(wider)
    assert_same(result, rs.fit(history))
    assert all(part in notes(result) for part in ["'Kelp'", "'grams', 'cents'", "'aisle'"])


def test_further_columns_of_sales_count_only_when_they_are_named():
    history = sales().assign(Promotion=lambda t: np.where(t.index % 5, "no", "yes"))
    assert "promotion" not in rs.fit(history).coefficients
    assert "promotion" in rs.fit(history, features=["promotion"]).coefficients


def test_sales_that_rise_with_price_make_no_scenario():
    result = rs.fit(sales().assign(price=lambda t: 6 - t.price))
    assert result.to_dict()["scenario"] is None
    assert "higher prices go with higher sales" in notes(result)


FEW, SOME = purchases(60, with_leavers=False).reset_index(drop=True), sales(6)
APART = pd.concat([FEW, FEW.assign(occasion=FEW.occasion + 99, product=FEW["product"] + " bun")])


@pytest.mark.parametrize(
    ("history", "options", "message"),
    [
        (SOME.assign(price=3.1), {}, "prices never vary, so"),
        (FEW.assign(price=FEW.occasion + FEW["product"].str.len()), {}, "against one another"),
        (FEW.assign(price=5 - FEW.chosen), {"features": []}, "price has no finite estimate"),
        (FEW.assign(spent=FEW.chosen * FEW.price), {}, "'spent' has no finite estimate"),
        (APART, {}, "appeal of 'Spelt bun' cannot be estimated"),
        (FEW.assign(chosen=0), {}, "nothing was ever bought"),
        (FEW.assign(chosen=1), {}, "row 2, chosen = 1: this occasion has a choice already"),
        (FEW.drop(columns="chosen"), {}, "purchases need the columns occasion and chosen"),
        (FEW.head(0), {}, "no rows"),
        (changed(FEW, 4, chosen=2), {}, "row 5, chosen = 2: use 1 or 0"),
        (changed(FEW, 4, featured="n/a"), {}, "row 5, featured = 'n/a'"),
        (changed(FEW, 4, price=None), {}, "row 5, price: this cell is empty"),
        (changed(FEW, 4, product="Rye"), {}, "row 5, product = 'Rye': this occasion has a row"),
        (changed(SOME, 4, price=0), {}, "row 5, price = 0: give the price on the shelf"),
        (changed(SOME, 4, available=0), {}, "row 5, available = 0: something was bought"),
        (changed(SOME, 4, visitors=9), {}, "row 5, visitors = 9: another row"),
        (SOME.assign(visitors=9), {}, "row 1, visitors = 9: more units were sold"),
        (SOME.rename(columns={"visitors": "visitor"}), {}, "Did you mean 'visitors'"),
        (SOME, {"market_share": 0.3}, "Leave out the market share"),
        (FEW, {"market_share": 30}, "between 0 and 1"),
        (FEW, {"features": ["feature"]}, "Did you mean 'featured'"),
        (FEW, {"costs": {"Rye": -1}}, "'Rye'.*cost = -1"),
        (FEW, {"sheet": "Sales"}, "setting for files"),
        (7, {}, "no table"),
    ],
)
def test_bad_data_are_refused_with_the_reason(history, options, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.fit(history, **options)


@given(damaged_bytes(SOME.to_csv(index=False).encode()) | damaged_bytes(FEW.to_csv().encode()))
def test_a_damaged_history_is_fitted_or_refused(tmp_path_factory, data):
    file = tmp_path_factory.getbasetemp() / "history.csv"
    file.write_bytes(data)
    try:
        result = rs.fit(file)
    except rs.ScenarioError:
        return
    assert result.to_dict()["log_likelihood"] <= 0


def test_worlds_spread_as_the_estimate_does():
    result = rs.fit(sales(), costs=COSTS)
    worlds, price = pd.DataFrame(result.worlds(2000, seed=1)), result.coefficients["price"]
    slopes = -1 / worlds["customers.noise_scale"]
    assert slopes.mean() == pytest.approx(price["value"], abs=0.1 * price["se"])
    assert slopes.std() == pytest.approx(price["se"], rel=0.06)
    constants = -slopes * worlds["products.Oat.mean_valuation"]
    assert constants.std() == pytest.approx(result.coefficients["constant.Oat"]["se"], rel=0.06)
    assert result.worlds(3, seed=1) == result.worlds(3, seed=1) != result.worlds(3, seed=2)
    assert rs.load(result.to_scenario(), result.worlds(1)[0]) != result.to_scenario()


def test_the_command_writes_a_scenario_that_runs_once_it_has_costs(cli):
    history = sales().replace({"Rye": "=SUM(A1)", "Oat": "1.5 L", "Spelt": "007"})
    history.to_csv("sales.csv", sep=";", decimal=",", encoding="utf-16", index=False)
    fitted = cli("fit", "sales.csv", "--out", "shop", "--json")
    assert fitted.json["coefficients"] == rs.fit(history).coefficients
    assert "needs the cost of" in fitted.json["notes"][-1]
    assert "cost: this cell is empty" in cli("solve", "shop").err

    pd.DataFrame({"product": history["product"][:3], "cost": 1}).to_csv("costs.csv", index=False)
    assert cli("fit", "sales.csv", "--costs", "costs.csv", "--out", "shop").status == 0
    plan = cli("solve", "shop", "--policy", "given", "--json").json["plan"]
    assert list(plan["price"]) == ["=SUM(A1)", "1.5 L", "007"]
    assert len(pd.read_csv("shop/worlds.csv")) == 100

    edited = Path("shop/products.csv").read_bytes().replace(b",1.0,", b",1.25,")
    Path("shop/products.csv").write_bytes(edited)
    assert "has been edited" in cli("fit", "sales.csv", "--out", "shop").err
    assert Path("shop/products.csv").read_bytes() == edited


def test_a_cost_column_fills_the_scenario():
    history = sales().assign(cost=lambda t: 1 + t.period / 100)
    scenario = json.loads(json.dumps(rs.fit(history).to_dict()))["scenario"]
    assert [product.cost for product in rs.load(scenario).products] == pytest.approx([1.39] * 3)
