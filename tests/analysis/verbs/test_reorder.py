import io
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import stats

import retailsim as rs
from support.weekly_sales import TERMS, one_series, stock_of, weekly_sales

SALES = weekly_sales()
STOCK = stock_of(SALES)


def lines(sales=SALES, stock=STOCK, **options):
    return rs.reorder(sales, stock, **TERMS | options).to_frame().set_index(["store", "product"])


def test_without_a_lead_time_the_order_and_its_risk_are_the_newsvendors():
    sales = one_series([30] * 60)
    (line,) = lines(sales, pd.DataFrame({"units": [4]}), lead_time=0).itertuples()
    assert (line.forecast, line.forecast_sd**2) == pytest.approx((30, 30), rel=0.01)
    assert line.order + 4 == stats.poisson.ppf(1 / 1.2, line.forecast)
    risk = stats.poisson.sf(line.order + 4, line.forecast)
    assert line.stockout_probability == pytest.approx(risk, abs=0.015)
    assert line.stockout_before_arrival == 0


def test_a_fill_rate_target_gives_about_the_least_order_that_meets_it():
    terms = {"lead_time": 0, "shortage_cost": None, "min_fill_rate": 0.97}
    (line,) = lines(one_series([30] * 60), pd.DataFrame({"units": [0]}), **terms).itertuples()
    served = stats.poisson.sf(np.arange(line.order), 30).cumsum() / 30
    assert served[-3] < 0.97 <= served[-1]


def test_stock_counts_by_when_it_is_due():
    def line(due):
        stock = pd.DataFrame({"units": [80], "due": [due]})
        return lines(one_series([30] * 60), stock).iloc[0]

    assert [line(due).position for due in (0, 2, 9)] == [80] * 3
    assert line(0).stockout_before_arrival == pytest.approx(stats.poisson.sf(80, 60), abs=0.003)
    assert line(2).stockout_before_arrival == 1
    assert line(2).order == 0 < line(0).order < line(9).order


def test_what_cannot_be_forecast_or_has_no_stock_is_listed():
    sales = SALES.copy()
    north = sales.store == "North"
    sales.loc[north & (sales["product"] == "Oat"), ["available", "units"]] = 0
    sales = sales[~(north & (sales["product"] == "Spelt") & (sales.period > "2024-03"))]
    new = pd.DataFrame({"store": ["South"], "product": "Barley", "units": 3})
    stock = pd.concat([STOCK.iloc[1:], new])
    result = rs.reorder(sales, stock, new_products=True, **TERMS)
    frame = result.to_frame().set_index(["store", "product"])
    assert frame.remark[frame.remark != ""].to_dict() == {
        ("North", "Oat"): "no history",
        ("North", "Rye"): "no row of stock",
        ("North", "Spelt"): "long off the shelf",
        ("South", "Barley"): "no history",
    }
    assert frame.order["North", "Rye"] > 0 == frame.order["South", "Barley"]
    assert np.isnan(frame.forecast["South", "Barley"])
    assert "'Barley' in 'South'" in " ".join(result.to_dict()["notes"])


def test_a_product_that_has_left_the_till_lines_is_forecast_to_sell_little():
    till = SALES[(SALES.units > 0) & ((SALES["product"] != "Oat") | (SALES.period < "2024-08"))]
    till = till.drop(columns="available").rename(columns={"period": "date"})
    direct = lines(till, period="week")
    assert direct.forecast["North", "Oat"] < 2
    assert direct.equals(lines(rs.read_sales(till, period="week")))


def test_a_past_promotion_is_no_rise_in_the_level_and_a_planned_one_raises_the_order():
    sales = weekly_sales(60, promotions=True)
    day = sales.period.max() + pd.Timedelta(weeks=3)
    plan = pd.DataFrame({"store": ["North"], "product": "Rye", "period": day, "promo": 1})
    planned = lines(sales, calendar=plan)
    assert planned.forecast["North", "Rye"] == pytest.approx(60, rel=0.2)
    assert planned.forecast["South", "Rye"] == pytest.approx(20, rel=0.2)


def test_a_term_is_the_same_as_a_dict_a_series_a_table_or_a_file(tmp_path):
    sizes = {"Rye": 12, "oat": 5}
    table = pd.DataFrame({"SKU": list(sizes), "Case size": list(sizes.values())})
    table.to_csv(file := tmp_path / "cases.csv", index=False)
    first = lines(case_size=sizes)
    assert first.order["North", "Rye"] % 12 == first.order["North", "Oat"] % 5 == 0
    assert not first.equals(lines())
    for form in pd.Series(sizes), table, file:
        assert lines(case_size=form).equals(first)
    assert lines(products=file).equals(first)
    by_store = lines(case_size={("North", "Rye"): 12})
    assert list(by_store.order[:, "Rye"]) == [first.order.iloc[1], lines().order["South", "Rye"]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("store,product,units\nNorth,Ryee,1", "row 2, product = 'Ryee': .* Did you mean 'Rye'"),
        ("store,product,units\nWest,Rye,1", "row 2, store = 'West': the sales have no such store"),
        ("store,product,units\nNorth,Rye,1\nNorth,Oat,-3", "row 3, units = '-3': this is negative"),
        ("store,product,units\nNorth,Rye,", "row 2, units: this cell is empty"),
        ("store,product,units\nNorth,Rye,many", "units = 'many': this is not a usable number"),
        ("store,product,units,due\nNorth,Rye,1,-1", "due = '-1': use a whole number of periods"),
        ("store,product,units,due\nNorth,Rye,1,1.5", "due = '1.5': use a whole number of periods"),
        ("store,product,units,On order\nNorth,Rye,1,4", "'On order' seems to be about stock on"),
        ("product,units\nRye,1", "no column 'store', and the sales have 2 stores"),
        ("store,product\nNorth,Rye", "the header lacks 'units'"),
    ],
)
@pytest.mark.parametrize("verb", [rs.reorder, rs.backtest])
def test_bad_stock_gets_a_clear_message(verb, text, message, tmp_path):
    (file := tmp_path / "stock.csv").write_text(text)
    with pytest.raises(rs.ScenarioError, match=f"stock.csv.*{message}"):
        verb(SALES, stock=file, **TERMS)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lead_time": None}, r"Give lead_time \(--lead-time\)"),
        ({"lead_time": 1.5}, "lead_time = 1.5: use a whole number from 0 to 1,000"),
        ({"holding_cost": -1}, "holding_cost = -1: use a number from 0 up"),
        ({"holding_cost": float("nan")}, "holding_cost = nan"),
        ({"min_fill_rate": 95}, "use a share"),
        ({"shortage_cost": {"Rye": 1}}, "none is given for 'Oat' in 'North'"),
        ({"case_size": {"Rye": 0}}, "case_size = 0: use a whole number from 1"),
        ({"case_size": [1, 2]}, "give a file's path or a DataFrame"),
        ({"case_size": pd.DataFrame({"product": ["Rye"] * 2, "case_size": 2})}, "an earlier row"),
    ],
)
def test_bad_terms_get_a_message(options, message):
    with pytest.raises(rs.ScenarioError, match=message):
        lines(**options)


@pytest.mark.parametrize("units", [[3], [0, 0, 1], [0.5, 2.25], [10**6] * 5])
def test_any_history_gives_an_order(units):
    (line,) = lines(one_series(units), pd.DataFrame({"units": []})).itertuples()
    assert 0 <= line.order <= 2 * max(units) + 2
    assert 0 <= line.stockout_probability <= 1


def test_the_files_hold_the_orders_and_names_stay_text(tmp_path):
    sales, stock = (each.replace({"Rye": "=1+1", "Oat": "007"}) for each in (SALES, STOCK))
    result = rs.reorder(sales, stock, out=tmp_path / "week", **TERMS)
    frame, sheet = (
        result.to_frame(),
        openpyxl.load_workbook(tmp_path / "week/orders.xlsx")["Orders"],
    )
    header, *rows = sheet.values
    assert list(header) == list(frame)
    assert [list(row[:3]) for row in rows] == frame.iloc[:, :3].values.tolist()
    assert {cell.data_type for cell in sheet["B"]} == {"s"}
    text = pd.read_csv(tmp_path / "week/orders.csv", dtype=str)
    assert set(text["product"]) == {"'=1+1", "007", "Spelt"}
    assert list(text.order.astype(int)) == list(frame.order)
    assert rs.open_results(tmp_path / "week").to_frame().equals(frame)


def test_the_command_works_on_the_bundled_history_and_on_a_copy_of_it(cli):
    bundled = pd.read_csv(io.StringIO(cli("reorder", "corner-shops", "--csv").out))
    assert len(bundled) == 30
    assert cli("new", "corner-shops", "mine").status == 0
    command = "reorder", "mine/sales.csv", "mine/stock.csv", "--products", "mine/products.csv"
    assert cli(*command, "--out", "orders.xlsx").status == 0
    assert list(pd.read_excel("orders.xlsx", engine="openpyxl").order) == list(bundled.order)
    assert "already exists" in cli(*command, "--out", "orders.xlsx").err
    assert "neither a number nor a file" in cli(*command, "--lead-time", "two").err


def test_an_edited_order_list_is_not_replaced_unasked(cli):
    assert cli("reorder", "corner-shops", "--out", "week").status == 0
    Path("week/orders.csv").write_text("edited")
    assert "has been edited" in cli("reorder", "corner-shops", "--out", "week").err
