"""Numbers as people write them: `1,234.5`, `1.234,5 €`, `(12)`, `7%`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

CURRENCY = (
    r"[A-Z]{0,2}\$|[¢£¤¥֏฿₠-⃀円元]|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|руб\.?"
    r"|USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|INR|SEK|NOK|DKK|PLN|CZK|BRL|MXN|ZAR"
)

_PLAIN = re.compile(r"-?[0-9]+(\.(?:[0-9]{1,2}|[0-9]{4,}))?")
_DECORATED = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{CURRENCY})? ?(?P<late_sign>[-+]?)"
    r"(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?:[eE](?P<exponent>[-+]?[0-9]{1,3}))?"
    rf" ?(?:(?P<percent>%)|(?P<after>{CURRENCY}))?"
)
_LOOKALIKES = str.maketrans(
    "−–’\xa0\u2009\u202f０１２３４５６７８９．，－＋％＄￥", "--'   0123456789.,-+%$¥"
)
_LONGEST = 100


def _digits(decimal: str, grouping: str) -> re.Pattern[str]:
    """Digits in threes, or in India's twos and a three, or in no groups; then the fraction."""
    grouped = rf"[1-9]\d{{0,2}}(?P<mark>[{grouping}' ])(?:\d{{3}}(?P=mark))*\d{{3}}"
    indian = rf"[1-9]\d?(?:[{grouping}]\d\d)+[{grouping}]\d{{3}}"
    return re.compile(
        rf"(?=.*\d)(?P<whole>{grouped}|{indian}|\d*)(?:[{decimal}](?P<fraction>\d*))?"
    )


_WITH_POINT, _WITH_COMMA = _digits(".", ","), _digits(",", ".")


class Readings(NamedTuple):
    """A text's value under each decimal mark; None where it is then no number."""

    point: float | None
    comma: float | None
    currency: str = ""

    @property
    def decimal_mark(self) -> str | None:
        """The mark that the writer must have used, if the text shows it."""
        if (self.point is None) == (self.comma is None):
            return None
        return "." if self.comma is None else ","


_NO_NUMBER = Readings(None, None)


def readings(text: str) -> Readings:
    """Read a number both ways. `1,234` is 1234 with a decimal point, and 1.234 with a comma."""
    if simple := _PLAIN.fullmatch(text):
        value = float(text)
        return Readings(value, None if simple[1] else value)
    text = text.translate(_LOOKALIKES).strip()
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = f"-{text[1:-1].strip()}"
    parts = _DECORATED.fullmatch(text) if len(text) <= _LONGEST else None
    if parts is None or (parts["sign"] and parts["late_sign"]):
        return _NO_NUMBER
    currency = parts["before"] or parts["after"] or ""
    return Readings(_value(parts, _WITH_POINT), _value(parts, _WITH_COMMA), currency)


def bare_numbers(cells: Sequence[str], mark: str) -> list[float | str] | None:
    """The quick way with a column of only digits, signs, that decimal mark and empty cells."""
    try:
        if re.search(rf"[^0-9eE+\-{mark}]", "".join(cells)):
            return None
        return [cell and float(cell.replace(mark, ".")) for cell in cells]
    except (TypeError, ValueError):  # a cell is no text, or no number
        return None


def _value(parts: re.Match[str], layout: re.Pattern[str]) -> float | None:
    digits = layout.fullmatch(parts["digits"])
    if digits is None or (parts["exponent"] and digits["mark"]):
        return None
    whole = re.sub(r"\D", "", digits["whole"])
    # Shifting the exponent makes 7% the very float that 0.07 is, which dividing would not.
    exponent = int(parts["exponent"] or 0) - (2 if parts["percent"] else 0)
    sign = parts["sign"] or parts["late_sign"]
    return float(f"{sign}{whole}.{digits['fraction'] or 0}e{exponent}")
