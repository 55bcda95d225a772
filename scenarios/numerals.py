"""Numbers as people write them: `1,234.5`, `1.234,5 €`, `$(12)`, `7%`."""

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
_BRACKETED = re.compile(r"([^\d()+-]*)\(([^()+-]+)\)([^\d()+-]*)")
_MINUS_AFTER = re.compile(r"([^+-]*\d)-([^\d+-]*)")
_DASH_FOR_ZERO = re.compile(rf"(?P<before>{CURRENCY}) *[-—]|[-—] *(?P<after>{CURRENCY})")
_MISSING = {"na", "n/a", "#n/a", "n.a.", "<na>", "nan", "null", "\\n"}
_CODES = {
    "$": "USD CAD AUD NZD MXN BRL",
    "€": "EUR",
    "£": "GBP",
    "¥": "JPY CNY 円 元",
    "kr": "SEK NOK DKK",
    "₹": "INR Rs",
    "zł": "PLN",
    "Kč": "CZK",
    "Fr": "CHF",
    "₽": "руб",
}
_SYMBOLS = {code: symbol for symbol, codes in _CODES.items() for code in codes.split()}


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
    if len(text) > _LONGEST:
        return _NO_NUMBER
    # Accountants write a dash for no money, and brackets or a closing minus for a debt.
    if nothing := _DASH_FOR_ZERO.fullmatch(text):
        return Readings(0.0, 0.0, nothing["before"] or nothing["after"])
    if negative := _BRACKETED.fullmatch(text) or _MINUS_AFTER.fullmatch(text):
        text = "-" + "".join(part.strip() for part in negative.groups())
    parts = _DECORATED.fullmatch(re.sub("  +", " ", text))
    if parts is None or (parts["sign"] and parts["late_sign"]):
        return _NO_NUMBER
    currency = parts["before"] or parts["after"] or ""
    return Readings(_value(parts, _WITH_POINT), _value(parts, _WITH_COMMA), currency)


def typed_number(text: str) -> float | None:
    """The number in an option or a key, such as `5%` or `$4.50`. None if the text is no number.

    Raises:
        ValueError: The text could mean two things.
    """
    number = readings(text)
    if number.point is None and not (number.currency or "%" in text):
        return None
    if text.strip().startswith("+") and "%" in text:
        raise ValueError(
            "this looks like a change. Give the new value, or in --vary a factor: 1.1x."
        )
    if "," in text and None not in number[:2] and number.currency not in ("$", "£", "¥"):
        raise ValueError(f"this is ambiguous. Write {number.point:g} or {number.comma:g}.")
    return number.comma if number.point is None else number.point


def is_missing(text: str) -> bool:
    """Whether a text is what a program writes for no value, such as `NA`."""
    return text.strip().casefold() in _MISSING


def same_currency(one: str, other: str) -> bool:
    """Whether two signs or codes may stand for the same money, as `$` and `USD` do."""
    signs = [each.rstrip(".") for each in (one, other)]
    if all(re.fullmatch("[A-Z]{3}", each) for each in signs) or all(
        s[1:].endswith("$") for s in signs
    ):
        return one == other
    return len({"$" if s.endswith("$") else _SYMBOLS.get(s, s) for s in signs}) == 1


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
