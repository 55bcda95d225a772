"""A key with the values that it is to take."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np

from ...scenarios.editing import plain_copy
from ...scenarios.errors import ScenarioError, shown
from ...scenarios.variants import Variants, factor_in, is_number
from ..options import whole_option
from .typed import comma_doubt, values_in

Vary = Mapping[str, Any]
"""For each dotted key: a list of values, a range as the tuple `(low, high)`, or the text that
`--vary` takes. A value such as "1.1x" is a factor on the key, or on each row of a column."""

MOST_POINTS = 10_000


@dataclass(frozen=True)
class Axis:
    """One key to vary."""

    key: str
    values: tuple[Any, ...]
    """Those that were listed, or the two ends of a range."""
    is_range: bool = False
    is_factor: bool = False
    is_whole: bool = False
    doubt: str | None = None
    """A note on how its values were typed."""

    @property
    def label(self) -> str:
        """What tables and charts call it."""
        return f"{self.key} (factor)" if self.is_factor else self.key

    @property
    def is_numeric(self) -> bool:
        """Whether its values have an order, and others between them."""
        return all(map(is_number, self.values))

    def levels(self, count: int) -> list[Any]:
        """The listed values, or up to `count` that are spread evenly over the range."""
        if not self.is_range:
            return list(self.values)
        low, high = self.values
        return list(dict.fromkeys(map(self.tidy, np.linspace(low, high, count).tolist())))

    def at(self, share: float) -> Any:
        """The value that lies a share of the way along. Uniform shares give uniform values."""
        if not self.is_range:
            return self.values[int(share * len(self.values))]
        low, high = self.values
        if self.is_whole:
            return low + int(share * (high - low + 1))
        return self.tidy(low + share * (high - low))

    def tidy(self, value: float) -> float:
        """A computed value as the key takes it, without the noise of its last digits."""
        return round(value) if self.is_whole else float(f"{value:.12g}")

    def change(self, value: Any) -> Any:
        """A value as `Variants.make` takes it."""
        return f"{value!r}x" if self.is_factor else value


def axes_of(variants: Variants, vary: Vary) -> list[Axis]:
    """Read and check what the user asks to vary."""
    if not isinstance(vary, Mapping) or not vary:
        example = "{'customers.arrivals': [60, 80, 100]}"
        raise ScenarioError(f"vary = {shown(vary)}: give values by key, as in {example}.")
    for key, given in vary.items():
        if isinstance(given, str) and "%" in given:
            _require_share(variants, key, given)
    return [_checked(variants, *_read(key, given)) for key, given in vary.items()]


def axes_of_shocks(variants: Variants, shocks: Mapping[str, tuple[float, float]]) -> list[Axis]:
    """A kind's own shocks, in which the ends for a column are factors."""
    return [
        _checked(variants, Axis(key, tuple(ends), True, variants.is_column(key)), None)
        for key, ends in shocks.items()
    ]


def require_usable(variants: Variants, key: str, changes: Sequence[Any]) -> None:
    """Refuse an unknown key, and text that is a typing error among numbers."""
    try:
        json.dumps(changes)
    except TypeError:
        remedy = "Use numbers, text, true or false, or tables of them."
        raise ScenarioError(f"{key} cannot vary over {shown(changes)}. {remedy}") from None
    if any(map(is_number, changes)):
        for text in dict.fromkeys(x for x in changes if isinstance(x, str) and not factor_in(x)):
            variants.make({key: text})
    if variants.has(key):
        return
    # A key within a table that the scenario lacks is known if any of its values is accepted.
    refusals = []
    for change in changes[:20]:
        try:
            variants.make({key: change})
        except ScenarioError as error:
            refusals.append(error)
        else:
            return
    if refusals:
        raise refusals[0]


def _require_share(variants: Variants, key: str, text: str) -> None:
    """Refuse 90%:110% for a price, which would be 0.9 to 1.1 and is surely meant as factors."""
    if any(number > 1 for number in variants.numbers(key).values()):
        raise ScenarioError(
            f"{key} = {shown(text)}: it is no share, and 90% is 0.9. For a factor, write 0.9x."
        )


def _read(key: str, given: Any) -> tuple[Axis, int | None]:
    """The axis, and the number of values into which its range is to be cut, if that is given."""
    values, is_range = values_in(key, given) if isinstance(given, str) else _from_python(given)
    count = None
    if is_range and len(values) == 3:
        count = whole_option(f"{key}: the count", values.pop(), 2, MOST_POINTS)
    if not values:
        raise ScenarioError(f"{key} has no values to take. Give some, as A,B,C or LOW:HIGH.")
    if len(values) > MOST_POINTS:
        raise ScenarioError(f"{key} has over {MOST_POINTS:,} values. Give fewer.")
    factors = [factor_in(each) for each in values]
    is_factor = None not in factors
    if not is_factor and any(each is not None for each in factors):
        raise ScenarioError(f"{key} mixes factors with values. Put an x after all or none of them.")
    doubt = comma_doubt(key, given, values) if isinstance(given, str) else None
    return Axis(
        key, tuple(factors if is_factor else values), is_range, is_factor, doubt=doubt
    ), count


def _from_python(given: Any) -> tuple[list[Any], bool]:
    if isinstance(given, Mapping) or not isinstance(given, Iterable):
        return [plain_copy(given)], False
    values = plain_copy(list(islice(given, MOST_POINTS + 1)))
    numeric = all(is_number(each) or factor_in(each) is not None for each in values)
    return values, isinstance(given, tuple) and len(values) == 2 and numeric


def _checked(variants: Variants, axis: Axis, count: int | None) -> Axis:
    key = axis.key
    for value in axis.values:
        if not abs(value) < 1e300 if is_number(value) else axis.is_range:
            raise ScenarioError(f"{key} cannot vary to {shown(value)}. Use a finite number.")
    if axis.is_range and not axis.values[0] < axis.values[1]:
        ends = ":".join(map(shown, axis.values))
        raise ScenarioError(f"{key} = {ends}: this range is empty. Put the lower end first.")
    require_usable(variants, key, [axis.change(each) for each in axis.levels(3)])
    if axis.is_factor:
        variants.make({key: "1x"})
    elif axis.is_numeric and variants.is_whole(key, max(axis.values)):
        axis = _whole(axis)
    return replace(axis, values=tuple(axis.levels(count)), is_range=False) if count else axis


def _whole(axis: Axis) -> Axis:
    if not axis.is_range:
        return replace(axis, is_whole=True)
    low, high = math.ceil(axis.values[0]), math.floor(axis.values[1])
    if low > high:
        raise ScenarioError(f"{axis.key} takes whole numbers, and its range has none. Widen it.")
    return replace(axis, values=(low, high), is_whole=True)
