import numpy as np
import pandas as pd
import pytest

import retailsim as rs
from support.histories import NAMES, purchases, sales

HISTORY = sales(8).assign(
    date=lambda t: pd.Timestamp("2024-01-01") + pd.to_timedelta(t.period % 4 * 7, "D"),
    store=lambda t: np.where(t.period < 4, "North", "South"),
    cost=lambda t: 1 + t.period % 4 / 10,
)
HISTORY = HISTORY.drop(columns="period")
ODD = HISTORY.index % 2 == 1


def slope(result):
    return result.coefficients["price"]["value"]


def notes(result):
    return " ".join(result.to_dict().get("notes", []))


def costs(result):
    return [product.cost for product in result.to_scenario().products]


def odd_rows(**cells):
    return HISTORY.assign(**{k: HISTORY[k].astype(str).mask(ODD, v) for k, v in cells.items()})


@pytest.mark.parametrize(
    "history",
    [
        HISTORY[::-1],
        odd_rows(date=HISTORY.date.dt.strftime("%d/%m/%Y")),
        odd_rows(date=HISTORY.date.dt.strftime("%Y-%m-%d 00:00:00")),
        odd_rows(store=HISTORY.store.str.upper()),
        HISTORY.replace({"product": {"Oat": "OAT."}}).where(
            HISTORY.store == "South", HISTORY, axis=0
        ),
        HISTORY.rename(columns={"units": "Qty", "store": "Shop"}),
        pd.concat([HISTORY, HISTORY.head(1).assign(units=-2)]),
        pd.concat([HISTORY, HISTORY.head(1).assign(units=-2, date=pd.Timestamp("2024-02-05"))]),
        pd.concat([HISTORY.assign(units=HISTORY.units / 2)] * 2),
    ],
)
def test_the_same_sales_give_the_same_fit_and_the_latest_costs(history):
    result = rs.fit(history)
    assert slope(result) == pytest.approx(slope(rs.fit(HISTORY)))
    assert costs(result) == pytest.approx([1.3] * 3)


def test_dates_that_could_be_either_way_round_get_a_note():
    early = HISTORY[HISTORY.date < "2024-01-13"]
    result = rs.fit(early.assign(date=early.date.dt.strftime("%m/%d/%Y"))[::-1])
    assert "month first" in notes(result)
    assert costs(result) == pytest.approx([1.1] * 3)


def test_dated_purchases_give_the_latest_costs():
    history = purchases(200).assign(
        date=lambda t: np.where(t.occasion < 100, "2024-03-01", "2024-01-01"),
        cost=lambda t: np.where(t.occasion < 100, 1.5, 1),
    )
    assert costs(rs.fit(history, features=[])) == [1.5] * 3


def test_costs_are_matched_to_the_products_or_named():
    result = rs.fit(HISTORY, costs={"RYE": 2, "Oats": 2})
    assert costs(result) == pytest.approx([2, 1.3, 1.3])
    assert "'Oats' match no product that was sold, and play no part. Did you mean" in notes(result)
    with pytest.raises(rs.ScenarioError, match="'RYE' is 'Rye' again"):
        rs.fit(HISTORY, costs={"RYE": 2, "Rye": 3})


def test_a_market_that_rests_on_one_blank_occasion_says_so():
    buyers = purchases(400, with_leavers=False)
    slip = buyers.assign(chosen=buyers.chosen.where(buyers.occasion != buyers.occasion.min(), 0))
    assert "Only 1 of" in notes(rs.fit(slip, costs=dict.fromkeys(NAMES, 1)))
    assert "Only" not in notes(rs.fit(purchases(400)))


def test_a_rounded_copy_of_the_price_is_left_out_unless_it_is_named():
    history = purchases(400)
    wider = history.assign(before_tax=(history.price / 1.19).round(2))
    assert slope(rs.fit(wider)) == pytest.approx(slope(rs.fit(history)))
    assert "'before_tax' moves almost as the price does, and is left" in notes(rs.fit(wider))
    assert "hard to tell apart" in notes(rs.fit(wider, features=["before_tax"]))


def test_the_command_takes_the_options_of_sales(cli):
    HISTORY.rename(columns={"product": "Ware"}).to_csv("sales.csv", index=False)
    fitted = cli("fit", "sales.csv", "--column", "product=Ware", "--period", "week", "--json")
    assert fitted.json["coefficients"]["price"]["value"] == pytest.approx(slope(rs.fit(HISTORY)))
    assert "NAME=HEADING" in cli("fit", "sales.csv", "--column", "Ware").err
