from functools import cache

import numpy as np
import pandas as pd
import pytest

import retailsim as rs
from retailsim.models.estimation.mixture import Mixture
from retailsim.scenarios.reading.history import read_history
from retailsim.scenarios.reading.sales import SalesOptions
from support.households import purchases
from support.markets import market

VALUES = {"thrifty": [4.0, 3.0, 2.0], "fussy": [2.0, 5.0, 8.0]}
COSTS = {"plain": 1, "good": 2, "best": 3}
TRUTH = market(
    products=[
        {"name": n, "cost": c, "min_price": c + 1, "max_price": c + 4} for n, c in COSTS.items()
    ],
    segments=[
        {"name": "thrifty", "arrivals": 70, "noise_scale": 0.6},
        {"name": "fussy", "arrivals": 30, "noise_scale": 1.5},
    ],
    values=[
        {"segment": segment, "product": product, "value": value}
        for segment, values in VALUES.items()
        for product, value in zip(COSTS, values, strict=True)
    ],
)


@pytest.fixture(autouse=True)
def few_starts(monkeypatch):
    monkeypatch.setattr("retailsim.models.estimation.latent_classes._MOST_STARTS", 6)


@cache
def data():
    return purchases(TRUTH, 150, 8)


def test_the_number_of_classes_and_their_tastes_are_recovered():
    fitted = rs.fit(data(), classes="auto", costs=COSTS)
    assert len(fitted.classes) == 2
    truths = zip(fitted.classes, (0.7, 0.3), (0.6, 1.5), VALUES.values(), strict=True)
    for found, share, noise, values in truths:
        true = [share, -1 / noise, *(np.array(values) / noise)]
        figures = [found["share"], *found["coefficients"].values()]
        assert all(abs(x["value"] - t) < 3.5 * x["se"] for x, t in zip(figures, true, strict=True))
        assert found["coefficients"]["price"]["se"] < 0.15
    scenario = fitted.to_scenario()
    assert sum(segment.arrivals for segment in scenario.segments) == pytest.approx(1200)
    assert [segment.noise_scale for segment in scenario.segments] == pytest.approx([0.6, 1.5], 0.25)
    for world in fitted.worlds(3):
        assert rs.load(scenario, world).values != scenario.values


@pytest.mark.parametrize("market_share", [None, 0.4])
def test_one_class_is_the_plain_fit(market_share):
    bought = data().groupby(["customer", "occasion"]).chosen.transform("sum") > 0
    table = data()[bought | (market_share is None)].copy()
    table["occasion"] += 100 * table.customer
    one = rs.fit(table, classes=1, market_share=market_share)
    plain = rs.fit(table.drop(columns="customer"), market_share=market_share)
    assert one.log_likelihood == pytest.approx(plain.log_likelihood)
    for name, figures in plain.coefficients.items():
        assert one.classes[0]["coefficients"][name] == pytest.approx(figures, rel=1e-3)


def test_the_information_is_the_curvature_of_the_likelihood():
    mixture = Mixture(read_history(data(), SalesOptions(), "customer").choices, np.ones(4, bool))
    point = np.random.default_rng(0).normal(0, 0.2, (2, 5))
    steps = 1e-4 * np.eye(10).reshape(10, 2, 5)

    def height(step):
        return mixture.posterior(point + step)[0].sum()

    curvature = [
        [height(a + b) - height(a - b) - height(b - a) + height(-a - b) for a in steps]
        for b in steps
    ]
    np.testing.assert_allclose(mixture.information(point), np.array(curvature) / -4e-8, 1e-3, 0.05)


def test_the_command_writes_a_market_that_can_be_solved(cli, tmp_path):
    table = data().assign(cost=data()["product"].map(COSTS)).rename(columns={"customer": "Who"})
    table.to_csv(tmp_path / "p.csv", index=False)
    options = "--classes", "2", "--column", "customer=Who", "--out", str(tmp_path / "fitted")
    assert cli("fit", str(tmp_path / "p.csv"), *options).status == 0
    assert rs.solve(tmp_path / "fitted" / "scenario.toml").predicted["profit"] > 0


@pytest.mark.parametrize(
    ("change", "classes", "message"),
    [
        (lambda x: x.drop(columns="customer"), 2, "column `customer`"),
        (lambda x: x.assign(customer=x.customer.where(x.index != 4)), 2, "customer: this cell"),
        (lambda x: x[x.customer < 6], 3, "no more than 2 classes"),
        (lambda x: x[x.customer < 6], "auto", "too few customers"),
        (lambda x: x.rename(columns={"occasion": "period", "chosen": "units"}), 2, "purchases"),
        (lambda x: x, 0, "classes"),
        (lambda x: x, "many", "'auto'"),
    ],
)
def test_what_cannot_give_classes_is_refused(change, classes, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.fit(change(data()), classes=classes)


def test_the_examples_plan_is_that_of_one_class_and_its_purchases_are_its_households(tmp_path):
    folder = rs.new("household-shelf", tmp_path / "shelf").parent
    drawn = purchases("household-shelf", 200, 6, whole_range=0.8)
    pd.testing.assert_frame_equal(pd.read_csv(folder / "purchases.csv"), drawn)
    truth = rs.load("household-shelf").to_dict()
    fitted = rs.fit(drawn, classes=1, costs=folder / "products.csv").to_scenario().to_dict()
    plan = rs.solve(fitted | {key: truth[key] for key in ("sellers", "planning")}).plan
    assert plan["price"] == truth["plan"]["price"]
    profit, best = (rs.solve(truth, policy).predicted["profit"] for policy in ("given", "optimal"))
    assert profit / best == pytest.approx(0.70, abs=0.005)
