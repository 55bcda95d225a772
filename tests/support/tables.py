"""Small scenarios around a table of products, and workbooks to hold them."""

import io

import openpyxl
import pytest

import retailsim as rs


def line_with(products, **keys):
    return {"kind": "product-line", "customers": {"arrivals": 10}, "products": products, **keys}


def refusal(source, changes=None):
    """The message with which a scenario is refused."""
    with pytest.raises(rs.ScenarioError) as refused:
        rs.load(source, changes)
    return str(refused.value)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def bytes_of(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
