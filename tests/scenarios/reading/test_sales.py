import gzip
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import retailsim as rs
from retailsim.scenarios.reading.sales import SalesOptions, load_calendar, load_sales
from support.damage import damaged_bytes

TILL = """Receipt,Shop,Sold at,SKU,Qty,Line total,Cashier
1,North,2024-01-01 09:00,007,1,2.00,Kim
2,North,2024-01-02 10:30,007,3,4.00,Kim
2,North,2024-01-02 10:30,007,-1,-2.00,Kim
3,north,2024-01-09 11:00,Oat,1,3.00,Lee
4,North,2024-01-23 11:00,007,2,5.00,Lee
4,North,2024-01-23 11:00,007,2,5.00,Lee
"""
WEEKLY = "store,week,product,units,price,deal\nA,1,Rye,5,2,0\nA,2,Rye,9,1.5,1\nB,2,Oat,0,3,0\n"


def table(text):
    return pd.read_csv(io.StringIO(text), dtype=str, keep_default_na=False)


def rows(frame, *columns):
    if frame.period.dtype.kind == "M":
        frame = frame.assign(period=frame.period.astype(str))
    return list(frame[list(columns or frame)].itertuples(index=False, name=None))


def notes(frame):
    return " ".join(frame.attrs["notes"])


def periods_of(*periods, heading="date", **options):
    data = pd.DataFrame({heading: periods, "product": "Rye", "units": range(len(periods))})
    frame = rs.read_sales(data, **options).sort_values("units")
    return [period for (period,) in rows(frame, "period")]


def test_till_lines_are_summed_with_zeros_only_where_the_store_was_open(saved):
    frame = rs.read_sales(saved(TILL), period="week")
    assert rows(frame) == [
        ("North", "007", "2024-01-01", 4, 1.5),
        ("North", "007", "2024-01-08", 0, 1.5),
        ("North", "007", "2024-01-22", 4, 2.5),
        ("North", "Oat", "2024-01-08", 1, 3),
    ]
    said = ["'Qty' as units", "Returns", "come to -1", "'north' as", "'Receipt', 'Cashier'"]
    assert all(part in notes(frame) for part in [*said, "last period may be incomplete"])


def test_lines_are_summed_by_day_unless_told_otherwise():
    assert len(set(rs.read_sales(table(TILL)).period)) == 4
    assert rows(rs.read_sales(table(TILL), period="month"), "period", "units")[0] == (
        "2024-01-01",
        8,
    )


@pytest.mark.parametrize("options", [{}, {"period": "week"}])
@pytest.mark.parametrize("text", [TILL, WEEKLY])
def test_tidy_sales_pass_through_with_their_notes(text, options):
    tidy = rs.read_sales(table(text), **options)
    for frame in tidy, tidy.sort_values("period").iloc[1:].reset_index(drop=True):
        again = rs.read_sales(frame, **options)
        pd.testing.assert_frame_equal(again, frame)
        assert again.attrs == tidy.attrs


def test_a_gap_in_sales_by_period_stays_a_gap():
    frame = rs.read_sales(table(WEEKLY + "A,4,Rye,1,2,0\nA,3,Oat,1,2,0\n"))
    assert [p for p, name in rows(frame, "period", "product") if name == "Rye"] == [1, 2, 4]


def test_visitors_are_counted_once_a_day():
    text = "date,product,units,visitors\n2024-01-01,A,1,50\n2024-01-01,B,1,50\n2024-01-02,A,1,70\n"
    assert list(rs.read_sales(table(text), period="week").visitors) == [120, 120]


def test_the_user_s_headings_win():
    text = "Artikel,product,Tag,Menge,price,Summe\nRye,x,2024-01-01,2,9,5\n"
    columns = {"product": "Artikel", "period": "Tag", "units": "Menge", "revenue": "Summe"}
    assert rows(rs.read_sales(table(text), columns)) == [("Store", "Rye", "2024-01-01", 2, 2.5)]


@pytest.mark.parametrize(
    ("text", "columns", "first"),
    [
        (
            "STORE,UPC,WEEK,MOVE,QTY,PRICE,SALE,PROFIT,OK\n2,11,1,7,1,2.5,B,30,1\n2,11,2,0,1,0,,0,1",
            ["price", "sale_b"],
            ("2", "11", 1, 7, 2.5, 1),
        ),
        (
            "id,item_id,dept_id,store_id,d_1,d_2\nx,FOODS_1,FOODS,CA_1,3,0",
            [],
            ("CA_1", "FOODS_1", 1, 3),
        ),
        (
            "id,date,store_nbr,item_nbr,unit_sales,onpromotion\n0,2017-01-01,1,9,2.5,\n"
            "1,2017-01-02,1,9,1,True",
            ["onpromotion"],
            ("1", "9", "2017-01-01", 2.5, 0),
        ),
        (
            "Store,DayOfWeek,Date,Sales,Customers,Open,Promo\n1,5,2015-07-31,52,5,1,1\n"
            "1,4,2015-07-30,0,0,0,0",
            ["available", "promo"],
            ("1", "Product", "2015-07-30", 0, 0, 0),
        ),
        (
            "InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID\n"
            "1,85A,Mug,6,12/1/2010 8:26,2.55,17\nC2,85A,Mug,-6,12/13/2010 9:41,2.55,",
            ["price"],
            ("Store", "85A", "2010-12-01", 6, 2.55),
        ),
        (
            "household_key,DAY,PRODUCT_ID,QUANTITY,SALES_VALUE,STORE_ID,TRANS_TIME,WEEK_NO\n"
            "5,1,10,1,1.5,364,1631,1\n6,2,10,1,2.5,364,900,1",
            ["price"],
            ("364", "10", 1, 2, 2),
        ),
        (
            "Store,Dept,Date,Weekly_Sales,IsHoliday\n1,1,05-02-2010,249.5,FALSE\n"
            "1,1,19-02-2010,46,TRUE",
            ["isholiday"],
            ("1", "1", "2010-02-05", 249.5, 0),
        ),
    ],
)
def test_the_layouts_of_public_files_need_no_options(text, columns, first, saved):
    """The figures are synthetic."""
    frame = rs.read_sales(saved(text))
    assert list(frame) == ["store", "product", "period", "units", *columns]
    assert rows(frame)[0] == first


@pytest.mark.parametrize(
    "written",
    [
        ("2024-01-29", "2024/2/5"),
        ("29.01.2024", "05.02.24"),
        ("1/29/2024 9:00 AM", "2/5/2024"),
        ("29 Jan 2024", "Monday, February 5th, 2024"),
        ("20240129", "20240205"),
        ("2024-W05", "2024W6"),
        (45320, 45327),
        ("2024-01-29T23:30:00+01:00", pd.Timestamp("2024-02-05 10:00")),
    ],
)
def test_dates_are_read_however_they_are_written(written):
    assert periods_of(*written) == ["2024-01-29", "2024-02-05"]


def test_periods_that_are_no_dates_are_put_in_order():
    assert periods_of("W10", "Week 9", heading="week") == [10, 9]
    assert periods_of(202352, 202401, heading="week") == ["2023-12-25", "2024-01-01"]
    assert periods_of("2023-12", "2024-01", heading="month") == ["2023-12-01", "2024-01-01"]
    assert periods_of("Dec", "Jan", heading="month") == [12, 13]
    assert periods_of("2024-01-31", "2024-02-29") == ["2024-01-31", "2024-02-29"]
    frame = rs.read_sales(table("year,week,product,units\n2024,1,A,2\n2023,52,A,1\n"))
    assert rows(frame, "period", "units") == [("2023-12-25", 1), ("2024-01-01", 2)]


def test_a_date_may_be_in_three_columns_or_a_spreadsheet_s_number():
    frame = rs.read_sales(table("Year,Month,Day,product,units\n2024,1,31,A,1\n2024,Feb,2,A,2\n"))
    assert rows(frame, "period") == [("2024-01-31",), ("2024-02-02",)]
    wide = rs.read_sales(table("product,45320,45327\nA,1,2\n"))
    assert rows(wide, "period") == [("2024-01-29",), ("2024-02-05",)]


def test_the_commonest_spelling_names_a_product_unless_both_sold_side_by_side():
    text = "week,product,units\n1,RYE,1\n2,Rye,1\n3,Rye,1\n"
    assert set(rs.read_sales(table(text))["product"]) == {"Rye"}
    assert set(rs.read_sales(table(text + "1,Rye,1\n"))["product"]) == {"Rye", "RYE"}


def test_a_promotion_in_words_is_a_feature_for_each_in_sales_and_calendars():
    text = "week,product,units,Promo\n1,A,1,\n2,A,5,Coupon\n3,A,9,BOGO\n"
    sales = load_sales(table(text), SalesOptions())
    assert rows(sales.frame, "promo_bogo", "promo_coupon") == [(0, 0), (0, 1), (1, 0)]
    for asked in sales.features, ["Promo"]:
        assert rs.read_sales(table(text), features=asked).equals(sales.frame)
    calendar = load_calendar(table("week,product,Promo\n4,A,coupon\n,Total,\n"), sales)
    assert rows(calendar.frame, "promo_bogo", "promo_coupon") == [(0, 1)]


def test_a_feature_that_was_asked_for_stays_one():
    text = "week,product,units,Rival price\n1,A,1,2\n2,A,5,3\n"
    assert "rival_price" not in rs.read_sales(table(text))
    assert "rival_price" in rs.read_sales(rs.read_sales(table(text), features=["Rival price"]))


def test_a_stray_copy_of_a_row_is_pointed_out_and_fills_no_gap():
    lines = [f"{week},{name},1\n" for week in range(40) for name in "AB"]
    frame = rs.read_sales(
        table("".join(["week,product,units\n", *lines[:9], *lines[10:], lines[0]]))
    )
    assert len(frame) == 79
    assert "row 80 has the store, product and period of an earlier row" in notes(frame)


def test_it_asks_whether_the_day_comes_first():
    with pytest.raises(rs.ScenarioError, match="'01/02/2024': the day and the month could be"):
        periods_of("01/01/2024", "01/02/2024")
    assert periods_of("01/02/2024", day_first=True) == ["2024-02-01"]
    assert periods_of("01/02/2024", day_first=False) == ["2024-01-02"]


def test_a_wide_table_is_read_with_its_availability(saved):
    wide = saved("Store,Product,2024-01-08,2024-01-01,Total\n0,1,4,3,7\n0,2,0,,0\n")
    shelf = table("Store,Product,2024-01-01,2024-01-08\n0,2,True,False\n0,1,True,True\n")
    assert rows(rs.read_sales(wide, availability=shelf)) == [
        ("0", "1", "2024-01-01", 3, 1),
        ("0", "1", "2024-01-08", 4, 1),
        ("0", "2", "2024-01-08", 0, 0),
    ]
    with pytest.raises(rs.ScenarioError, match="nothing in it matches"):
        rs.read_sales(wide, availability=shelf.assign(Store="9"))


def test_a_long_file_reads_as_a_short_one_does(saved, monkeypatch):
    lines = [f'{week},"Rye, {week % 7}", 1{week % 3},"$1,200.5"\n' for week in range(300)]
    text = "Sales\n\nweek,product,units,price\n" + "".join(lines) + "\n,,,\n300,Oat,1,2\n"
    short = rs.read_sales(saved(text))
    monkeypatch.setattr("retailsim.scenarios.reading.tables.delimited._CHARACTERS_IN_BULK", 0)
    pd.testing.assert_frame_equal(rs.read_sales(saved(gzip.compress(text.encode()))), short)
    pd.testing.assert_frame_equal(rs.read_sales(saved(short.to_parquet())), short)
    for line, message in ("1,Oat,x,2", "units = 'x'"), ("1,Oat,1,2,5", "5 cells"), ('1,"', "quot"):
        with pytest.raises(rs.ScenarioError, match=f"row 307.*{message}"):
            rs.read_sales(saved(f"{text}{line}\n"))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("week,product,price\n1,A,2", {}, "--column units=HEADING"),
        ("product,units\nA,2", {}, "--column period=HEADING"),
        ("week,Ware,units\n1,A,2\n1,B,2", {}, "--column product=HEADING"),
        ("week,product,units", {}, "no rows"),
        ("date,product,units\n2024-01-01,A,1\n2024-02-30,A,1", {}, "row 2, date.*no date"),
        ("date,product,units\n13/01/2024,A,1\n01/14/2024,A,1", {}, "row 2.*the day first"),
        (WEEKLY, {"period": "month"}, "cannot be made into months"),
        ("month,product,units\n2024-01,A,1", {"period": "week"}, "cannot be split into weeks"),
        (WEEKLY, {"period": "weekly"}, "use 'day', 'week'"),
        (WEEKLY, {"columns": {"product": "SKU"}}, "no column 'SKU'"),
        (WEEKLY, {"columns": {"SKU": "product"}}, "our name first"),
        (WEEKLY + "A,3,Rye,few,2,0", {}, "row 4, units = 'few'"),
    ],
)
def test_bad_sales_are_refused_with_a_remedy(text, options, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.read_sales(table(text), **options)


@given(damaged_bytes(TILL.encode()) | damaged_bytes(WEEKLY.encode()))
def test_damaged_sales_are_read_or_refused(tmp_path_factory, data):
    file = tmp_path_factory.getbasetemp() / "sales.csv"
    file.write_bytes(data)
    try:
        frame = rs.read_sales(file)
    except rs.ScenarioError:
        return
    assert (frame.units >= 0).all()
    assert not frame.duplicated(["store", "product", "period"]).any()


def test_a_calendar_keeps_its_order_and_follows_the_sales():
    sales = load_sales(table(WEEKLY), SalesOptions())
    calendar = load_calendar(table("week,SKU,price\n9,RYE,2\n3,Kelp,1\n"), sales)
    assert rows(calendar.frame) == [
        (store, *row) for row in [("Rye", 9, 2, 0), ("Kelp", 3, 1, 0)] for store in "AB"
    ]
    assert list(calendar.position) == [8, 8, 2, 2]
    with pytest.raises(rs.ScenarioError, match="write its periods as numbers"):
        load_calendar(table("date,product\n2024-01-01,Rye\n"), sales)


def test_the_timeline_goes_on_past_the_sales():
    timeline = load_sales(table(TILL), SalesOptions(period="week")).timeline
    assert timeline.periods([4])[0] == np.datetime64("2024-01-29")
    assert timeline.periods_a_year == pytest.approx(52.18, abs=0.01)
