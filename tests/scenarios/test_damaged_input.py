"""Whatever is given, the result is a scenario or a `ScenarioError`."""

import io
import json
import zipfile
from functools import cache

import pandas as pd
import pytest
import tomli_w
from hypothesis import given, settings
from hypothesis import strategies as st

import retailsim as rs
from retailsim.scenarios.registry import kind_names
from support.damage import SCALARS, VALUES, damage_somewhere, damaged_bytes
from support.tables import bytes_of, line_with, workbook

ROWS = [["name", "cost", "mean_valuation", "price"], ["Thé", 1.5, 3, 2], ["Rye", 2, 4, ""]]
CSV = "".join(f"{','.join(map(str, row))}\n" for row in ROWS)
XLSX = bytes_of(workbook(Range=ROWS))
SHEET = "xl/worksheets/sheet1.xml"
LINE = line_with(
    [{"name": "Rye", "cost": 1, "mean_valuation": 3}],
    world={"demand_factor": {"dist": "normal", "mean": 1, "sd": 0.1, "low": 0}},
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("damaged")


def assert_loaded_or_refused(source, changes=None):
    try:
        scenario = rs.load(source, changes)
    except rs.ScenarioError as error:
        message = str(error)
    else:
        assert rs.load(json.loads(json.dumps(scenario.to_dict()))).to_dict() == scenario.to_dict()
        return
    assert message.endswith((".", "?"))


def with_sheet(xml):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(XLSX)) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            new.writestr(name, xml if name == SHEET else old.read(name))
    return file.getvalue()


@cache
def example(kind):
    return rs.load(kind).model_dump(mode="json", by_alias=True)


@settings(max_examples=200)
@given(
    st.one_of(
        damaged_bytes(CSV.encode()),
        damaged_bytes(CSV.replace(",", ";").replace(".", ",").encode("cp1252")),
        damaged_bytes(CSV.replace(",", "\t").encode("utf-16")),
        st.binary(),
    )
)
def test_a_damaged_text_table(folder, data):
    (folder / "products.csv").write_bytes(data)
    assert_loaded_or_refused(line_with(folder / "products.csv"))


@given(
    damaged_bytes(XLSX)
    | damaged_bytes(zipfile.Path(io.BytesIO(XLSX), SHEET).read_bytes()).map(with_sheet)
)
def test_a_damaged_workbook(folder, data):
    (folder / "products.xlsx").write_bytes(data)
    assert_loaded_or_refused(line_with(folder / "products.xlsx"))


@given(st.integers(0, 2), st.integers(0, 3), SCALARS | st.tuples(SCALARS))
def test_a_damaged_frame(row, column, value):
    cells = [list(each) for each in ROWS]
    cells[row][column] = value
    header = pd.Index(cells[0], dtype=object, tupleize_cols=False)
    assert_loaded_or_refused(line_with(pd.DataFrame(cells[1:], columns=header, dtype=object)))


@settings(max_examples=100)
@given(data=st.data())
@pytest.mark.parametrize(("name", "write"), [("a.toml", tomli_w.dumps), ("a.json", json.dumps)])
def test_a_damaged_scenario_file(name, write, folder, data):
    (folder / name).write_bytes(data.draw(damaged_bytes(write(LINE).encode())))
    assert_loaded_or_refused(folder / name)


@given(data=st.data())
@pytest.mark.parametrize("kind", kind_names())
def test_a_damaged_example(kind, data):
    assert_loaded_or_refused(damage_somewhere(data.draw, example(kind)))


STEPS = ["products", "Rye", "cost", "name", "world", "demand_factor", "sd", "kind", "file", "1", ""]


@settings(max_examples=100)
@given(
    st.dictionaries(st.lists(st.sampled_from(STEPS), max_size=4).map(".".join), VALUES, max_size=3)
)
def test_any_changes(changes):
    assert_loaded_or_refused(LINE, changes)
