"""A workbook of any format is read as its user sees it."""

import datetime
import io
import time
import zipfile

import pandas as pd
import pytest
import xlsxwriter
import xlwt
from hypothesis import given, settings

import retailsim as rs
from retailsim.scenarios.scenario import Provenance
from support.damage import damaged_bytes
from support.tables import bytes_of, line_with, refusal, workbook

HEADER = ["name", "cost", "mean_valuation", "price"]
ROWS = [HEADER, ["Thé", 4, 7, 6.5], ["Mate", 5, 8]]
OLD = [HEADER, ["Old", 1, 2]]


def read(file):
    scenario = rs.load(line_with(file))
    products = [(each.name, each.cost, each.price) for each in scenario.products]
    return products, " ".join(Provenance.of(scenario).notes)


# Each has a hidden first sheet, a price that is merged over two rows, and a hidden last row.
def xlsx():
    book = workbook(Products=OLD, New=ROWS)
    book["Products"].sheet_state = "hidden"
    book["New"].merge_cells("D2:D3")
    book["New"].row_dimensions[3].hidden = True
    return bytes_of(book)


def strict():
    with zipfile.ZipFile(io.BytesIO(xlsx())) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    for space in "spreadsheetml/2006/main", "officeDocument/2006/relationships":
        names = f"schemas.openxmlformats.org/{space}", f"purl.oclc.org/ooxml/{space}"
        parts = {k: v.replace(names[0], names[1].replace("2006/", "")) for k, v in parts.items()}
    main = "xl/workbook.xml"
    return zipped(
        parts | {main: parts[main].replace("<workbook ", '<workbook conformance="strict" ')}
    )


def xls():
    book, file = xlwt.Workbook(), io.BytesIO()
    for name, rows in ("Products", OLD), ("New", ROWS):
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        sheet.visibility = int(rows is OLD)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                sheet.write(row, column, cell)
    sheet.write_merge(1, 2, 3, 3, 6.5)
    sheet.row(2).hidden = True
    book.save(file)
    return file.getvalue()


def ods_cell(value, more=""):
    kind = 'type="string"' if isinstance(value, str) else f'type="float" office:value="{value}"'
    return (
        f"<table:table-cell office:value-{kind} {more}><text:p>{value}</text:p></table:table-cell>"
    )


def ods_row(cells, last="", more=""):
    spare = '<table:table-cell table:number-columns-repeated="1000"/>'
    return f"<table:table-row {more}>{''.join(map(ods_cell, cells))}{last}{spare}</table:table-row>"


def ods(price=None):
    price = price or ods_cell(6.5, 'table:number-rows-spanned="2"')
    spaces = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"'
        for each in ("office", "table", "text", "style", "calcext")
    )
    content = f"""<office:document-content {spaces}><office:automatic-styles>
    <style:style style:name="off" style:family="table">
    <style:table-properties table:display="false"/></style:style></office:automatic-styles>
    <office:body><office:spreadsheet>
    <table:table table:name="Products" table:style-name="off">{"".join(map(ods_row, OLD))}
    </table:table><table:table table:name="New">{ods_row(HEADER)}{ods_row(ROWS[1][:3], price)}
    {ods_row(ROWS[2], "<table:covered-table-cell/>", 'table:visibility="collapse"')}
    {ods_row([], more='table:number-rows-repeated="1048000"')}
    </table:table></office:spreadsheet></office:body></office:document-content>"""
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<m/>", "content.xml": content})


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return file.getvalue()


@pytest.mark.parametrize("make", [xlsx, strict, xls, ods])
def test_merged_cells_count_for_each_row_and_what_is_hidden_is_named(make, saved):
    file = saved(make(), "range")
    products, notes = read(file)
    assert products == [("Thé", 4, 6.5), ("Mate", 5, 6.5)]
    said = "not the hidden 'Products'", "merged cell, as in row 2", "1 hidden row, from row 3"
    assert all(part in notes for part in said), notes
    assert read({"file": file, "sheet": "Products"})[0] == [("Old", 1, None)]


@settings(max_examples=30)
@given(damaged_bytes(xls()) | damaged_bytes(ods()))
def test_a_damaged_workbook_is_read_or_refused(tmp_path_factory, data):
    file = tmp_path_factory.getbasetemp() / "damaged"
    file.write_bytes(data)
    try:
        products, _ = read(file)
    except rs.ScenarioError:
        return
    assert products


def test_an_error_or_an_endless_repeat_in_an_ods_file_is_refused(saved):
    error = (
        '<table:table-cell table:formula="of:=1/0" office:value-type="string" '
        'office:string-value="" calcext:value-type="error"><text:p>#DIV/0!</text:p>'
        "</table:table-cell>"
    )
    assert "price = '#DIV/0!'" in refusal(line_with(saved(ods(error))))
    endless = ods_cell(1, 'table:number-columns-repeated="999999999"')
    assert "over the limit" in refusal(line_with(saved(ods(endless))))


def test_a_table_that_is_only_on_a_hidden_sheet_must_be_asked_for(saved):
    book = workbook(Cover=[["Spring"]], Old=OLD)
    book["Old"].sheet_state = "hidden"
    assert "hidden sheet 'Old'" in refusal(line_with(saved(bytes_of(book))))


def test_a_merged_title_or_heading_is_no_data(saved):
    book = workbook(Range=[["Price"], HEADER, [], ROWS[1]])
    for cells in "A1:D1", "A2:A3", "B2:B3":
        book["Range"].merge_cells(cells)
    assert read(saved(bytes_of(book))) == ([("Thé", 4, 6.5)], "")


def written_by_xlsxwriter(*result):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ["Tea\r", 4, 7])
        sheet.write_formula(1, 3, "=B2*2", None, *result)
    return file.getvalue()


def test_a_formula_s_placeholder_is_not_its_result(saved):
    message = refusal(line_with(saved(written_by_xlsxwriter())))
    assert "row 2, price = '=B2*2': this formula was saved without its result" in message
    assert read(saved(written_by_xlsxwriter(8)))[0] == [("Tea", 4, 8)]


def test_a_formula_that_a_spreadsheet_found_to_be_zero_is_zero(saved):
    with zipfile.ZipFile(io.BytesIO(written_by_xlsxwriter())) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    parts = {
        name: text.replace(' fullCalcOnLoad="1"', "").replace(">price<", ">salvage<")
        for name, text in parts.items()
    }
    assert rs.load(line_with(saved(zipped(parts)))).products[0].salvage == 0


def test_cells_that_are_only_formatted_cost_no_time(saved):
    book = workbook(Range=[HEADER, *([f"Tea {k}", 4, 7] for k in range(300))])
    for row in range(1, 302):
        book["Range"].cell(row, 16_384).number_format = "0.00"
    file, start = saved(bytes_of(book)), time.process_time()
    assert len(read(file)[0]) == 300
    assert time.process_time() - start < 3


def test_sales_are_read_from_a_pivot_table_with_its_merged_stores_and_totals(saved):
    days = [datetime.date(2024, 1, day) for day in (1, 8)]
    rows = [["Store", "Product", *days], ["A", "Rye", 1, 2], [None, "Oat", 3, 4]]
    book = workbook(Sales=[*rows, ["Grand Total", None, 4, 6]])
    book["Sales"].merge_cells("A2:A3")
    frame = rs.read_sales(saved(bytes_of(book)))
    assert (list(frame.store), list(frame.units)) == (["A"] * 4, [1, 2, 3, 4])
    assert frame.period[1] == pd.Timestamp("2024-01-08")
