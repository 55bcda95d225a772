"""Tables as analysts keep them: with totals, units, accounting formats and packing."""

import gzip
import io

import pandas as pd
import pytest

import retailsim as rs
from retailsim.scenarios.scenario import Provenance
from support.tables import line_with, refusal

HEADER, ROWS = "name,cost,mean_valuation\n", "Tea,4,7\nMate,5,8\n"
SALES = "".join(
    f"{week},Rye,{week + 4},2\n{week},Oat,{2 * week},3\n{{{week - 1}}}" for week in (1, 2, 3)
)


def read(file):
    scenario = rs.load(line_with(file))
    return scenario.products, " ".join(Provenance.of(scenario).notes)


@pytest.mark.parametrize(
    "rows",
    [
        f"{ROWS}Average,4.5,7.5\n",
        f"Total,9,15\n{ROWS}",
        f"{ROWS}Total,9,7.5\nAvg.,4.5,7.5\nMax,5,8\n",
        f"{ROWS}Grand Total,9,\n",
        "Tea,4,7\nBlack total,4,7\nMate,5,8\nSubtotal,5,8\nTotal,9,15\n",
    ],
)
def test_a_row_that_sums_up_the_others_is_left_out(rows, saved):
    products, notes = read(saved(HEADER + rows))
    assert [each.name for each in products] == ["Tea", "Mate"]
    assert "or the like" in notes


@pytest.mark.parametrize(
    "text",
    [
        "name,cost,mean_valuation,fixed_cost\nMint,2,4,10\nTotal,3,5,10\n",
        f"{HEADER}{ROWS}Total,9,12\n",
        f"{HEADER}Pepsi,1,2\nPepsi Max,1,2\nColgate,2,3\nColgate Total,2,3\n",
        f"{HEADER}Low,1,2\nAverage,2,3\nHigh,3,4\n",
        f"{HEADER}{ROWS}Colgate Total,3,6\n",
    ],
)
def test_a_product_that_is_only_named_like_a_summary_stays(text, saved):
    assert len(read(saved(text))[0]) == text.count("\n") - 1


@pytest.mark.parametrize(
    ("added", "kept"),
    [
        (["1,All products,7,2.3\n", "2,All products,10,2.4\n", "3,All products,13,2.5\n"], []),
        (["1,Bread total,7,\n", "2,Bread total,10,\n", "3,Bread total,13,\nTotal,,30,\n"], []),
        (["1 Total,,7,\n", "", ",Average,5,\n"], []),
        (["1,Colgate Total,7,4\n", "2,Pepsi Max,10,2\n", ""], ["Colgate Total", "Pepsi Max"]),
        (["1,Total,7,4\n", "2,Total,3,4\n", "3,Total,9,4\n"], ["Total"]),
    ],
)
def test_totals_among_sales_are_not_sold_again(added, kept, saved):
    frame = rs.read_sales(saved("week,product,units,price\n" + SALES.format(*added)))
    assert list(frame["product"].unique()) == ["Rye", "Oat", *kept]
    notes = " ".join(frame.attrs["notes"])
    assert ("ignored" in notes, "read as data" in notes) == (not kept, kept == ["Total"])


def test_accounting_formats_and_missing_values_are_read(saved):
    text = "name,cost,mean_valuation,salvage,price\nTea, $4.00 , 7 USD , $-   ,NA\n"
    (tea, mate), notes = read(saved(f"{text}Mate,$  5.00,$8,$(0.50),#N/A\n"))
    assert (tea.salvage, tea.price, mate.cost, mate.salvage, mate.price) == (0, None, 5, -0.5, None)
    assert "'NA' is taken as empty" in notes
    assert list(rs.read_sales(saved("product,W1,W2,W3\nRye, - ,NA,2\n")).units) == [0, 2]


@pytest.mark.parametrize(
    "text", [f"{HEADER}Tea,€4,¥1100\n", "name,Cost (EUR),Mean valuation ($)\nTea,4,7\n"]
)
def test_two_currencies_in_a_table_are_refused(text, saved):
    assert "Use one currency" in refusal(line_with(saved(text)))


@pytest.mark.parametrize(
    "header", ["Product,Unit cost,Mean valuation", "SKU,cost_usd,Mean valuation [$ per unit]"]
)
def test_usual_headings_and_units_need_no_renaming(header, saved):
    assert read(saved(f"{header}\n{ROWS}"))[0] == read(saved(HEADER + ROWS))[0]


def test_a_unit_is_not_converted_and_a_scale_is_refused(saved):
    assert "not converted" in read(saved(HEADER.replace("cost", "Cost (€/kg)") + ROWS))[1]
    assert "written out" in refusal(line_with(saved(HEADER.replace("cost", "Cost (cents)") + ROWS)))


def test_packed_files_read_like_plain_ones(saved):
    text = HEADER + "007,1.1,7\n"
    frame = pd.read_csv(io.StringIO(text), dtype={"name": str, "cost": "float32"})
    for data in gzip.compress(text.encode()), frame.to_parquet():
        assert read(saved(data)) == read(saved(text))
        assert "again" in refusal(line_with(saved(data[:-9])))


def test_rows_past_the_last_period_get_a_note():
    market = {
        "kind": "market",
        "periods": 4,
        "products": [{"name": "Tea", "cost": 4, "mean_valuation": 7}],
        "sellers": [{"name": "Shop"}],
        "segments": [{"name": "All", "arrivals": 100}],
    }

    def notes(*periods):
        season = [{"period": period, "factor": 2} for period in periods]
        return " ".join(rs.solve({**market, "season": season}).to_dict().get("notes", []))

    assert "No row of `season` is within the 4 periods" in notes(202401, 202402)
    assert "Not every row" in notes(4, 5)
    assert "season" not in notes(4)
