import pytest
from hypothesis import given
from hypothesis import strategies as st

from retailsim.scenarios.numerals import readings


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ("12", 12, 12),
        ("1.5", 1.5, None),
        ("0.125", 0.125, None),
        ("1.125", 1.125, 1125),
        ("1,125", 1125, 1.125),
        ("1234,125", None, 1234.125),
        ("1,234,567", 1234567, None),
        ("12,34,567.5", 1234567.5, None),
        ("1'234.50", 1234.5, None),
        ("1\xa0234,5 €", None, 1234.5),
        ("-$3", -3, -3),
        ("US$ -3", -3, -3),
        ("(3.50)", -3.5, None),
        ("−2", -2, -2),
        ("7 %", 0.07, 0.07),
        ("1.234E+03", 1234, None),
        ("1,5e-2", None, 0.015),
        (".5", 0.5, None),
        ("１２．５", 12.5, None),
        ("12 EUR", 12, 12),
    ],
)
def test_a_number_is_read_under_each_decimal_mark(text, point, comma):
    assert readings(text)[:2] == (point, comma)


@pytest.mark.parametrize(
    "text", ["", ".", "-", "$", "1 2", "1,2,3", "1.2.2024", "--1", "(-1)", "5k", "3-4", "10²", "1½"]
)
def test_other_text_is_no_number(text):
    assert readings(text)[:2] == (None, None)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_printed_float_reads_back_exactly(value):
    assert readings(repr(value)).point == value
    assert readings(repr(value).replace(".", ",")).comma == value


@given(st.integers(-(10**12), 10**12))
def test_money_reads_back_in_either_style(cents):
    text = f"{cents / 100:,.2f}"
    assert readings(f"${text}")[:2] == (cents / 100, None)
    assert readings(f"{text.translate(str.maketrans(',.', '.,'))} €")[:2] == (None, cents / 100)
