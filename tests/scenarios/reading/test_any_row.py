"""The reader with keys of every type, and what the writer makes of them."""

from typing import Literal

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from pydantic import Field

import retailsim as rs
from retailsim.scenarios.distributions import AnyDistribution
from retailsim.scenarios.keys import Keys, Name, Positive, Row, Rows, Whole
from retailsim.scenarios.loading import check_keys
from retailsim.scenarios.reading.documents import read_document
from retailsim.scenarios.reading.inlining import inline_tables
from retailsim.scenarios.text import tidy
from retailsim.scenarios.writing import scenario_files


class Lane(Row):
    name: Name
    origin: Name = Field("here", alias="from")
    open: bool = True
    trips: Whole = 0
    mode: Literal["road", "rail"] = "road"
    delay: AnyDistribution | None = None
    stops: tuple[Name, ...] = ()


class Depot(Row):
    name: Name
    lanes: Rows[Lane] = ()


class Network(Keys):
    lanes: Positive | Rows[Lane] = ()
    depots: Rows[Depot] = ()


def loaded(data, folder):
    return check_keys(Network, data, "network", inline_tables(data, Network, folder, "network"))


def written_and_read(rows, folder):
    for name, text in scenario_files({"lanes": rows}, "Lanes").items():
        (folder / name).write_bytes(text.encode())
    network = loaded(read_document(folder / "scenario.toml"), folder)
    return network.model_dump(mode="json", by_alias=True, exclude_unset=True)["lanes"]


def test_each_cell_is_read_as_its_key_asks(saved, tmp_path):
    saved("Name;From;Open;Trips;Mode;Delay\n1;007;No;1.200;Rail;0,5\n2;true;1;3,0;;\n", "lanes.csv")
    first, second = loaded({"lanes": "lanes.csv"}, tmp_path).lanes
    assert first == Lane(
        name="1", open=False, trips=1200, mode="rail", delay=0.5, **{"from": "007"}
    )
    assert second == Lane(name="2", open=True, trips=3, **{"from": "true"})


def test_a_key_may_be_a_number_or_a_table(tmp_path):
    assert loaded({"lanes": 5}, tmp_path).lanes == loaded({"lanes": "5"}, tmp_path).lanes == 5


def test_a_row_may_point_to_a_table_of_its_own(saved, tmp_path):
    saved("name,trips\nA,1.5\n", "lanes.csv")
    with pytest.raises(rs.ScenarioError, match=r"lanes.csv, lanes row 2 \('A'\), trips = 1.5"):
        loaded({"depots": [{"name": "North", "lanes": "lanes.csv"}]}, tmp_path)


def test_a_bad_setting_is_refused_by_name(tmp_path):
    with pytest.raises(rs.ScenarioError, match=r"network, lanes, shet = 'A'.*'sheet'"):
        loaded({"lanes": {"file": "lanes.xlsx", "shet": "A"}}, tmp_path)


def test_values_of_every_type_survive_a_csv_file(tmp_path):
    delay = {"dist": "empirical", "values": [1.5, 2]}
    rows = [
        {"name": "A", "open": False, "trips": 10**15, "delay": delay, "stops": ['"B"', "C, D"]},
        {"name": "[bold]", "delay": -1.125},
    ]
    assert written_and_read(rows, tmp_path) == rows


NAMES = st.one_of(st.text(st.characters(codec="utf-8")), st.text("'=+-@\t\r\n\",; a1."))


@given(names=st.lists(NAMES.map(tidy).filter(str.strip), min_size=1, max_size=4, unique=True))
@example(names=["=SUM(A1)", "'=SUM(A1)", "-5", "@x", "'Nduja", "name", "1,234", "Total"])
def test_any_names_that_are_written_read_back_the_same(names, tmp_path_factory):
    rows = [{"name": name} for name in names]
    assert written_and_read(rows, tmp_path_factory.mktemp("names")) == rows
