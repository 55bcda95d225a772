import os

import pytest

import retailsim as rs
from retailsim.scenarios import limits
from retailsim.scenarios.errors import BadKeyError
from retailsim.scenarios.keys import Keys, Row, Rows
from retailsim.scenarios.sizes import check_size
from support.markets import market
from support.tables import bytes_of, line_with, refusal, workbook

HEADER = "name,cost,mean_valuation"


class Segment(Row):
    identity = ()
    arrivals: float
    period: int | None = None


class Season(Keys):
    periods: int
    segments: Rows[Segment] = ()


def test_a_file_that_is_too_large_is_refused_unread(saved):
    table, scenario = saved(HEADER), saved("", "shop.toml")
    os.truncate(table, limits.MOST_TABLE_BYTES + 1)
    os.truncate(scenario, limits.MOST_SCENARIO_BYTES + 1)
    assert "over the limit of 1,000 MB" in refusal(line_with(table))
    assert "over the limit of 50 MB" in refusal(scenario)


def test_a_workbook_is_measured_unpacked(saved, monkeypatch):
    data = bytes_of(workbook(Range=[["x" * 30_000]]))
    monkeypatch.setattr(
        "retailsim.scenarios.reading.tables.workbook.MOST_TABLE_BYTES", 2 * len(data)
    )
    assert "unpacked" in refusal(line_with(saved(data, "range.xlsx")))


@pytest.mark.parametrize(
    ("spare_columns", "rows", "limit"),
    [
        (0, limits.MOST_ROWS + 2, "20,000,000 rows"),
        (limits.MOST_COLUMNS, 1, "20,000 columns"),
        (10_000, 30_000, "200,000,000 cells"),
    ],
)
def test_a_table_that_is_too_large_is_refused(spare_columns, rows, limit, saved):
    assert limit in refusal(line_with(saved(HEADER + "," * spare_columns + "\na" * rows)))


@pytest.mark.parametrize(
    ("name", "start", "repeated", "end"),
    [
        ("a.toml", "a = ", "[", ""),
        ("a.toml", "", "a.", "a = 1"),
        ("a.toml", "[", '"a" . ', "a]"),
        ("a.toml", "b = {", "a.", "a = 1}"),
        ("a.json", "", '{"a":', ""),
    ],
)
def test_endless_nesting_is_refused(name, start, repeated, end, saved):
    assert "nested over 20 deep" in refusal(saved(start + repeated * 100_000 + end, name))


def test_a_dict_that_holds_itself_is_refused():
    scenario = line_with([])
    scenario["world"] = scenario
    assert "nested over 20 deep" in refusal(scenario)


def test_a_billion_customers_are_allowed_and_a_trillion_are_not():
    assert rs.load("product-line", {"customers.arrivals": 1e9}).customers.arrivals == 1e9
    message = refusal("product-line", {"customers.arrivals": 1e12})
    assert "customers.arrivals = 1000000000000.0: a replication would have" in message
    assert "lower demand_factor" in refusal("product-line", {"world.demand_factor": 1e12})


def test_customers_are_counted_over_segments_and_periods():
    crowd = {"arrivals": limits.MOST_CUSTOMERS / 100}
    check_size(Season(periods=50, segments=[crowd, crowd]))
    check_size(Season(periods=100, segments=[{**crowd, "period": t} for t in range(100)]))
    with pytest.raises(BadKeyError, match="fewer arrivals or periods"):
        check_size(Season(periods=51, segments=[crowd, crowd]))


def test_a_season_counts_towards_the_customers_of_a_replication():
    def busy(periods, **keys):
        season = [{"period": period + 1, "factor": 30} for period in range(periods)]
        segments = [{"name": "all", "arrivals": limits.MOST_CUSTOMERS / 100}]
        return market(periods=10, segments=segments, season=season, **keys)

    rs.load(busy(3))
    assert "would have 126,000,000,000 customers" in refusal(busy(4))
    assert "lower factors" in refusal(busy(3, world={"demand_factor": 2}))


def test_periods_have_a_limit():
    check_size(Season(periods=limits.MOST_PERIODS))
    with pytest.raises(BadKeyError, match="100,000 or fewer"):
        check_size(Season(periods=limits.MOST_PERIODS + 1))


def test_replications_have_a_limit():
    with pytest.raises(rs.ScenarioError, match=f"{limits.MOST_REPLICATIONS:,}"):
        rs.simulate("product-line", replications=limits.MOST_REPLICATIONS + 1)
