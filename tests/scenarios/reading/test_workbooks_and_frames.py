import datetime
import io
import zipfile

import numpy as np
import pandas as pd
import pytest

import retailsim as rs
from support.tables import bytes_of, line_with, refusal, workbook

HEADER = ["Name", "Cost", "Mean valuation"]


def products(source):
    return [(each.name, each.cost, each.price) for each in rs.load(line_with(source)).products]


def test_a_sheet_is_read_below_its_title_with_names_as_they_are_shown(saved):
    rows = [["Spring range"], [], HEADER, ["=SUM(A1)", 1.5, 2], [], [7, "$2.50", 3], [12, 1, 2]]
    book = workbook(Notes=[["Ask about rye"]], Range=[[None, *row] for row in rows])
    book["Range"]["B6"].number_format = "000"
    file = saved(bytes_of(book), "range.xlsx")
    assert products(file) == [("=SUM(A1)", 1.5, None), ("007", 2.5, None), ("12", 1, None)]


def test_a_choice_of_sheets_is_the_user_s(saved):
    book = workbook(Old=[HEADER, ["Rye", 1, 2]], New=[HEADER, ["Oat", -1, 2]])
    file = saved(bytes_of(book), "range.xlsx")
    assert "'Old', 'New'. Name one, as in sheet =" in refusal(line_with(file))
    assert products({"file": file, "sheet": "Old"}) == [("Rye", 1, None)]
    assert "Did you mean 'Old'?" in refusal(line_with({"file": file, "sheet": "Olde"}))
    assert "sheet 'New', products row 2" in refusal(line_with({"file": file, "sheet": "New"}))


def test_a_sheet_named_after_the_table_needs_no_setting(saved):
    book = workbook(Old=[HEADER, ["Rye", 1, 2]], Products=[HEADER, ["Oat", 1, 2]])
    assert products(saved(bytes_of(book), "range.xlsx")) == [("Oat", 1, None)]


def test_a_formula_counts_only_with_its_saved_result(saved):
    unsaved = bytes_of(workbook(Range=[HEADER, ["Rye", "=1+2", 4]]))
    assert "cost = '=1+2'" in refusal(line_with(saved(unsaved, "range.xlsx")))
    calculated = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(unsaved)) as old, zipfile.ZipFile(calculated, "w") as new:
        for name in old.namelist():
            part = old.read(name).replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>")
            new.writestr(name, part.replace(b"<v></v>", b"<v>3</v>"))
    assert products(saved(calculated.getvalue(), "range.xlsx")) == [("Rye", 3, None)]


@pytest.mark.parametrize("cell", [datetime.date(2024, 5, 1), True, "#DIV/0!"])
def test_a_date_a_flag_or_an_error_is_no_number(cell, saved):
    file = saved(bytes_of(workbook(Range=[HEADER, ["Rye", cell, 2]])), "range.xlsx")
    message = refusal(line_with(file))
    assert "row 2 ('Rye'), cost = " in message
    assert "not a number" in message


def test_a_frame_is_read_with_its_named_index_and_missing_values():
    columns = {"Cost": np.float32([1.5, 2]), "mean valuation": ["3", "4"]}
    frame = pd.DataFrame(columns, index=pd.Index([7.0, 8.0], name="name"))
    frame["price"] = pd.array([None, 5], dtype="Int64")
    before = frame.copy()
    assert products(frame) == [("7", 1.5, None), ("8", 2, 5)]
    pd.testing.assert_frame_equal(frame, before)


def test_a_bad_cell_of_a_frame_is_found_by_its_row():
    frame = pd.DataFrame({"name": ["Rye", "Oat"], "cost": [1, np.inf], "mean_valuation": 2})
    assert "DataFrame, products row 2 ('Oat'), cost = inf" in refusal(line_with(frame))
