"""The values of `--vary`, as they are typed."""

import re
from itertools import groupby, pairwise
from typing import Any

from ...scenarios.errors import ScenarioError, shown
from ...scenarios.numerals import CURRENCY, typed_number
from ...scenarios.reading.documents import parse_value
from ...scenarios.variants import factor_in

_GROUPED = re.compile(rf"-?(?:{CURRENCY})?[1-9]\d{{0,2}}(?:,\d{{3}})+(?:\.\d+)?")
_MAY_BE_GROUPED = re.compile(r"(?<![\d.])([1-9]\d{0,2}),(?=(\d{3})(?!\d))")
_LEAP = 20
"""From one listed value to the next, a factor that is likelier a thousands comma."""


def values_in(key: str, text: str) -> tuple[list[Any], bool]:
    """The values, and whether they are the ends of a range. `1,200, 1,500` is two values."""
    for separator in ":", ", ":
        parts = [part.strip() for part in text.split(separator)]
        if len(parts) > 1 and all("," not in p or _GROUPED.fullmatch(p) for p in parts):
            text = separator.join(part.replace(",", "") for part in parts)
    _refuse_split_numbers(key, text)
    if isinstance(listed := parse_value(f"[{text}]"), list) and ":" not in text:
        return listed, False
    is_range = text.count(":") in (1, 2) and "," not in text
    parts = [part.strip() for part in text.split(":" if is_range else ",")]
    return [_value(key, part) for part in parts if part or is_range], is_range


def comma_doubt(key: str, text: str, values: list[Any]) -> str | None:
    """A note if a comma that was taken to part two values may belong within one."""
    if ", " in text or ":" in text or not all(type(each) in (int, float) for each in values):
        return None
    is_even = len({a < b for a, b in pairwise(values)}) <= 1
    for thousands, rest in _MAY_BE_GROUPED.findall(text):
        if int(rest) >= _LEAP * int(thousands) or not is_even:
            return (
                f"For {key}, {thousands},{rest} is taken as two values. If it is one, write "
                f"{thousands}{rest}."
            )
    return None


def _refuse_split_numbers(key: str, text: str) -> None:
    """Refuse 1,000 and 0,5,1,5: no list has a value that starts with 0, or comes back to one."""
    if not re.fullmatch(rf"(?:[\d.,%-]|{CURRENCY})+", text):
        return
    parts = text.split(",")
    returns = len(set(parts)) < len(list(groupby(parts)))
    is_paired = len(parts) % 2 == 0 or _MAY_BE_GROUPED.search(text)
    if re.search(r"\d,0\d", text) or (returns and is_paired):
        raise ScenarioError(
            f"{key} = {shown(text)}: commas part the values, so this has {len(parts)}. Write "
            "each once and with no comma inside, as in 1200,1500 or 0.5,1.5."
        )


def _value(key: str, text: str) -> Any:
    value = parse_value(text.lower() if text.lower() in ("true", "false") else text)
    if not isinstance(value, str):
        return value
    number = factor_in(f"{value}x")  # TOML has no .5 or 5.
    try:
        number = typed_number(text) if number is None else number
    except ValueError as error:
        raise ScenarioError(f"{key} = {shown(text)}: {error}") from None
    return value if number is None else number
