"""Keys whose value is a distribution: a number, or a table such as `{dist = "normal", ...}`."""

import dataclasses
import math
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Annotated, Any

from pydantic import AfterValidator, PlainSerializer, PlainValidator, WithJsonSchema

from ..models import distributions
from ..models.distributions import Constant, Distribution
from .errors import BadKeyError, require_known, shown, suggest
from .keys import LARGEST
from .numerals import typed_number

_SMALLEST = 1e-100
"""No parameter but 0 is smaller in size, so the square of a ratio of two cannot overflow."""

_FAMILIES: dict[str, Any] = {
    name.lower(): getattr(distributions, name)
    for name in distributions.__all__
    if name not in ("Constant", "Distribution")
}


def _number(key: str | tuple[()], value: Any) -> float:
    value = typed_number(value) if isinstance(value, str) else value
    if isinstance(value, bool) or not isinstance(value, Real) or not -LARGEST <= value <= LARGEST:  # type: ignore[operator]
        example = '{dist = "normal", mean = 1, sd = 0.2}'
        raise BadKeyError(
            key, f"use a finite number{'' if key else f', or a table like {example}'}."
        )
    return float(value)


def _parameter(key: str, value: Any) -> float | tuple[float, ...]:
    if key != "values":
        number = _number(key, value)
        if 0 < abs(number) < _SMALLEST:
            raise BadKeyError(key, f"this is too close to 0. Use {_SMALLEST:g} or more in size.")
        return number
    if isinstance(value, str | Mapping) or not isinstance(value, Iterable):
        raise BadKeyError(key, "use a list of numbers, such as [1, 2.5].")
    return tuple(_number(key, each) for each in value)


def _parse(value: Any) -> Distribution:
    if isinstance(value, Distribution):
        return value
    if not isinstance(value, Mapping):
        return Constant(_number((), value))
    if "dist" not in value:
        raise BadKeyError("dist", f"this key is missing. {suggest('', _FAMILIES)}")
    name = value["dist"] if isinstance(value["dist"], str) else shown(value["dist"])
    require_known("dist", name, _FAMILIES, "distribution")
    family = _FAMILIES[name]
    fields = {field.name: field for field in dataclasses.fields(family)}
    given = {str(key): each for key, each in value.items() if key != "dist"}
    for key in given:
        require_known(key, key, fields, f"{name} parameter")
    for key, field in fields.items():
        if key not in given and field.default is dataclasses.MISSING:
            raise BadKeyError(key, f"this key is missing. Add it: {name} needs it.")
    distribution: Distribution = family(
        **{key: _parameter(key, each) for key, each in given.items()}
    )
    return distribution


def as_written(distribution: Any) -> Any:
    """A distribution as it stands in a scenario file."""
    if isinstance(distribution, Constant):
        return distribution.value
    table: dict[str, Any] = {"dist": type(distribution).__name__.lower()}
    for field in dataclasses.fields(distribution):
        value = getattr(distribution, field.name)
        if isinstance(value, tuple):
            table[field.name] = list(value)
        elif math.isfinite(value):
            table[field.name] = value
    return table


def _family_schema(name: str) -> dict[str, Any]:
    fields = dataclasses.fields(_FAMILIES[name])
    number = {"type": "number"}
    types = {
        f.name: {"type": "array", "items": number} if f.name == "values" else number for f in fields
    }
    return {
        "type": "object",
        "properties": {"dist": {"const": name}, **types},
        "required": ["dist", *(f.name for f in fields if f.default is dataclasses.MISSING)],
        "additionalProperties": False,
    }


def within(low: float, high: float = math.inf) -> AfterValidator:
    """A check, for `Annotated`, that all of a distribution's values lie in a range."""

    def check(distribution: Distribution) -> Distribution:
        if distribution.support[0] < low or distribution.support[1] > high:
            limits = f"from {low:g} to {high:g}" if high < math.inf else f"of {low:g} or more"
            raise ValueError(
                f"it must take only values {limits}. Set its low and high, or change it."
            )
        return distribution

    return AfterValidator(check)


def _continuous(distribution: Distribution) -> Distribution:
    if distribution.atoms is not None:
        example = '{dist = "uniform", low = 0, high = 1}'
        raise ValueError(f"it must be a continuous distribution. Use one such as {example}.")
    return distribution


CONTINUOUS = AfterValidator(_continuous)
"""A check, for `Annotated`, that a distribution has a density."""

AnyDistribution = Annotated[
    Distribution,
    PlainValidator(_parse),
    PlainSerializer(as_written),
    WithJsonSchema({"anyOf": [{"type": "number"}, *map(_family_schema, _FAMILIES)]}),
]
NonNegativeDistribution = Annotated[AnyDistribution, within(0)]
ShareDistribution = Annotated[AnyDistribution, within(0, 1)]
