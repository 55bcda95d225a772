import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import retailsim as rs
from retailsim.analysis.statistics.serial import serial_total
from support.weekly_sales import TERMS, one_series, stock_of, weekly_sales

KEYS = ["store", "product"]
FRICTIONS = {
    "lead_time": {"Rye": 1, "Oat": 0, "Spelt": 3},
    "case_size": {"Rye": 6},
    "order_cost": {"Oat": 3.0},
    "shelf_life": {"Spelt": 3},
    "waste_cost": 0.5,
}


class Always:
    def __init__(self, units=4):
        self.units = units

    def orders(self, view):
        return dict.fromkeys(view.stock, self.units)


class LastMean:
    def orders(self, view):
        return (3 * view.sales.iloc[:, -4:].mean(axis=1) - view.position).clip(lower=0).fillna(0)


def own_rows(sales, start, policy, **options):
    result = rs.backtest(sales, start, policies=["weeks-of-cover", policy], **options)
    return result.policies[type(policy).__name__], result.details(type(policy).__name__)


def test_a_run_that_can_be_followed_by_hand():
    stock = pd.DataFrame({"product": "Rye", "units": [5, 2, 9], "due": [0, 1, 4]})
    sales = one_series([1, 3, 6, 1, 9, 2])
    totals, rows = own_rows(sales, 2, Always(), stock=stock, order_cost=0.5, **TERMS)
    assert list(rows.opening_stock) == [5, 4, 4, 7, 13]
    assert list(rows.on_order) == [11, 13, 13, 13, 4]
    assert list(rows.stock) == [2, 0, 3, 0, 11]
    assert list(rows.cost) == pytest.approx([0.4, 2, 1.1, 2.5, 2.7])
    assert (totals["warm_up_cost"], totals["cost"]) == pytest.approx((2.4, 6.3))
    assert (totals["fill_rate"], totals["stock"]) == pytest.approx((10 / 12, 14 / 3))


def test_the_oldest_units_sell_first_and_orders_come_in_cases_on_their_days():
    stock = pd.DataFrame({"product": "Rye", "units": [3, 4], "life_left": [1, None]})
    terms = TERMS | {"lead_time": 0, "shelf_life": 2, "waste_cost": 2, "case_size": 3}
    totals, rows = own_rows(one_series([1] * 5), 2, Always(), stock=stock, order_every=2, **terms)
    assert list(rows.order) == [6, 0, 6, 0]
    assert list(rows.waste) == [2, 9, 0, 4]
    assert totals["waste_cost"] == 30


def test_the_costs_of_the_series_add_up_to_the_ledgers():
    result = rs.backtest(weekly_sales(), 33, **TERMS | FRICTIONS)
    rows, table = result.details(), result.to_frame()
    by_series = rows[rows.scored].groupby("policy").cost.sum()
    assert by_series.to_dict() == pytest.approx(table.cost.to_dict())
    parts = table[["holding_cost", "shortage_cost", "order_cost", "waste_cost"]]
    assert list(parts.sum(axis=1)) == pytest.approx(list(table.cost))
    assert (parts.sum() > 0).all()


@pytest.mark.parametrize("promotions", [False, True])
def test_changing_sales_after_a_period_changes_no_order_up_to_it(promotions):
    sales = weekly_sales(promotions=promotions)
    day = sales.period.unique()[35]
    later = weekly_sales(60, ("East", "North", "South"), seed=1, promotions=promotions)
    later = later.assign(units=later.units * 7)[later.period >= day]
    changed = pd.concat([later, sales[sales.period < day]])
    one, other = (
        rs.backtest(each, 33, end=38, policies=[LastMean], **TERMS).details().query("store > 'F'")
        for each in (sales, changed)
    )
    is_same, so_far = one.order.to_numpy() == other.order.to_numpy(), one.period <= day
    assert is_same[so_far].all()
    assert one.order[so_far].sum() > 0
    assert set(one.policy[~is_same]) == {"optimal", "weeks-of-cover", "LastMean"}


@pytest.mark.parametrize("case", ["plain", "frictions", "promotions", "calendar", "till lines"])
def test_reorder_gives_the_backtests_order(case):
    sales, options = weekly_sales(promotions=case in ("promotions", "calendar")), dict(TERMS)
    if case == "frictions":
        options |= FRICTIONS | {"shelf_life": None}
    if case == "calendar":
        options["calendar"] = sales
    if case == "till lines":
        sales = sales[sales.units > 0].drop(columns="available").rename(columns={"period": "date"})
        options |= {"period": "week", "shortage_cost": 9}
    rows = rs.backtest(sales, 32, policies=["optimal"], **options).details()
    lead_time = rows["product"].map(FRICTIONS["lead_time"]) if case == "frictions" else 2
    for day in rows.period.unique()[[4, 7]]:
        now = rows[rows.period == day]
        placed = rows.assign(units=rows.order, due=lead_time - (day - rows.period).dt.days // 7)
        placed = placed[(placed.period < day) & (placed.due > 0)]
        stock = pd.concat([now.assign(units=now.opening_stock, due=0), placed])
        past = sales[sales["date" if case == "till lines" else "period"] < day]
        orders = rs.reorder(past, stock[[*KEYS, "units", "due"]], **options).to_frame()
        assert orders[[*KEYS, "order"]].values.tolist() == now[[*KEYS, "order"]].values.tolist()
        assert orders.order.sum() > 0


def test_reorder_gives_the_backtests_first_order_for_stock_that_has_aged():
    sales, terms = weekly_sales(), TERMS | {"lead_time": 1, "shelf_life": 3, "waste_cost": 1}
    past, aged = sales[sales.period < sales.period.max()], stock_of(sales, 60).assign(life_left=1)
    first = rs.backtest(sales, 40, stock=aged, policies=["optimal"], **terms).details().order
    assert list(rs.reorder(past, aged, **terms).to_frame().order) == list(first)
    assert rs.reorder(past, stock_of(sales, 60), **terms).to_frame().order.sum() < first.sum()


def test_a_users_policy_sees_a_copy_of_the_past():
    sales, seen = weekly_sales(12, promotions=True).iloc[1:], []

    class Meddler:
        def orders(self, view):
            seen.append((view, view.sales.sum().sum()))
            view.sales.iloc[:] = 0
            return {}

    rs.backtest(sales, "2024-03-11", policies=["weeks-of-cover", Meddler], **TERMS)
    for period, (view, total) in enumerate(seen, 1):
        assert (view.period, view.date) == (period, view.dates(3)[0])
        assert total == sales.units[sales.period < view.date].sum()
        for frame in view.sales, view.available, view.features["promo"]:
            assert frame.columns[-1] == view.date - pd.Timedelta(weeks=1)
        assert view.available.loc["North", "Rye"].iloc[0] == 0
        assert view.position["South", "Oat"] >= view.stock["South", "Oat"]
    assert len(seen) == 2


def test_optimal_beats_weeks_of_cover_beyond_doubt():
    steady = rs.backtest(weekly_sales(60, list("ABCD")), 41, **TERMS)
    (gap,) = steady.differences
    assert steady.best == gap["against"] == "optimal"
    assert 0 < gap["ci_low"] < gap["mean"] < gap["ci_high"]


def test_the_promise_holds_in_a_steady_world_and_is_flagged_in_one_that_changes():
    units = np.random.default_rng(0).poisson(10, (30, 100))
    sales = pd.concat(one_series(x).assign(product=f"P{k}") for k, x in enumerate(units))
    kept = rs.backtest(sales, 81, policies=["optimal"], **TERMS).promise
    for name in "cost", "fill_rate", "stock", "demand":
        assert kept[name]["happened"] == pytest.approx(kept[name]["promised"], rel=0.12)
    surge = sales.assign(units=sales.units * (1 + (sales.period > 90)))
    broken = rs.backtest(surge, 81, policies=["optimal"], **TERMS)
    assert broken.promise["cost"]["promised"] == kept["cost"]["promised"]
    assert broken.promise["cost"]["happened"] > broken.promise["cost"]["p95"]
    assert "outside the range" in broken._answer()


def test_copies_of_a_series_do_not_narrow_the_interval():
    units = np.random.default_rng(0).poisson(9, 40)
    widths = []
    for copies in 1, 25:
        sales = pd.concat(one_series(units).assign(store=k) for k in range(copies))
        options = {"stock": stock_of(sales), "policies": ["weeks-of-cover", Always]}
        (gap,) = rs.backtest(sales, 10, **options, **TERMS).differences
        widths.append((gap["ci_high"] - gap["ci_low"]) / copies)
    assert widths[0] == pytest.approx(widths[1])


def test_intervals_cover_where_periods_depend_on_one_another():
    noise = np.random.default_rng(0).normal(size=(1000, 52))
    values = noise[:, 2:] + noise[:, 1:-1] + noise[:, :-2]
    assert np.mean([serial_total(x).excludes_zero for x in values]) == pytest.approx(0.05, abs=0.02)
    assert not serial_total(np.ones(4)).excludes_zero


def test_a_calendar_of_promotions_lowers_the_cost():
    sales = weekly_sales(60, promotions=True)
    blind, told = (
        rs.backtest(sales, 49, calendar=x, policies=["optimal"], **TERMS) for x in (None, sales)
    )
    assert told.policies["optimal"]["cost"] < 0.7 * blind.policies["optimal"]["cost"]
    assert "taken as unknown" in " ".join(blind.to_dict()["notes"])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda sales: sales, "The real shelf was empty for all or part of"),
        (lambda sales: sales.assign(available=1), "never empty"),
        (lambda sales: sales.drop(columns="available"), "do not say when the real shelf was"),
        (lambda sales: sales[sales.available == 1], "There is no record for"),
    ],
)
def test_it_says_how_it_treats_empty_shelves(change, words):
    result = rs.backtest(change(weekly_sales()), 10, policies="weeks-of-cover", **TERMS)
    assert words in " ".join(result.to_dict()["notes"])


class Negative:
    def orders(self, view):
        return view.position - 1e6


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"start": "2030-01-01"}, "no such period. Use one from 2024-01-01 to 2024-09-30"),
        ({"start": "soon"}, "no such period"),
        ({"start": "02/03/2024"}, "either way round"),
        ({"start": 1}, "nothing was sold before it"),
        ({"start": 20, "end": 10}, "before the start"),
        ({"start": 38, "warm_up": 3}, "warm_up = 3: use a whole number from 0 to 2"),
        ({"policies": ["optimum"]}, "Did you mean 'optimal'"),
        ({"policies": [len]}, "a method orders"),
        ({"policies": [Negative()]}, "Negative.orders returned -999.* use a number of 0 or more"),
        ({"cover": -1}, "cover = -1"),
    ],
)
def test_bad_options_get_a_message(options, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.backtest(weekly_sales(), **TERMS | options)


def test_the_command_works_on_the_bundled_history_and_its_report_has_every_part(cli):
    finished = cli("backtest", "corner-shops", "--start", "2024-11-18", "--out", "run", "--json")
    assert finished.status == 0
    assert rs.open_results("run").to_dict() == finished.json
    report = json.loads(Path("run/report.json").read_text(encoding="utf-8"))
    wanted = {"Cost by week", "Fill rate by week", "Stock by week", "Series that cost most"}
    assert wanted | {"Promised and happened"} <= {each["title"] for each in report["sections"]}
    assert cli(*report["command"].split()[1:], "--json").json == finished.json
    other = cli("backtest", "corner-shops", "--lead-time", "4", "--out", "run")
    assert other.status == 2
    assert "holds a run with a different set of terms" in other.err
