"""The building blocks from which each kind declares its keys."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, TypeVar, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    model_validator,
)

from .errors import BadKeyError, shown, suggest
from .numerals import typed_number
from .text import tidy

LARGEST = 1e15
"""No number is larger in size, so sums and products of them cannot overflow."""


def _as_number(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("this is not a number. Write one, such as 0 or 1.")
    number = typed_number(value) if isinstance(value, str) else None
    return value if number is None else number


def _tidied(value: Any) -> Any:
    return tidy(value) if isinstance(value, str) else value


_NUMERIC = BeforeValidator(_as_number)

Number = Annotated[float, Field(ge=-LARGEST, le=LARGEST), _NUMERIC]
NonNegative = Annotated[float, Field(ge=0, le=LARGEST), _NUMERIC]
Positive = Annotated[float, Field(gt=0, le=LARGEST), _NUMERIC]
Probability = Annotated[float, Field(ge=0, le=1), _NUMERIC]
Correlation = Annotated[float, Field(ge=-1, le=1), _NUMERIC]
Whole = Annotated[int, Field(ge=0, le=int(LARGEST)), _NUMERIC]
PositiveWhole = Annotated[int, Field(ge=1, le=int(LARGEST)), _NUMERIC]
Name = Annotated[str, Field(min_length=1), BeforeValidator(_tidied)]
ArrivalProcess = Literal["poisson", "fixed"]


def forms_of(annotation: Any) -> list[Any]:
    """The types and literal choices that an annotation is made of, each before its parts."""
    origin, parts = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return forms_of(parts[0])
    if origin is Literal:
        return [type(parts[0]), *parts]
    inner = [form for part in parts for form in forms_of(part)]
    return [origin, *inner] if origin in (tuple, list, dict) else inner or [annotation]


class Keys(BaseModel):
    """A table of keys. The docstring under a key describes it in messages and the JSON Schema."""

    model_config = ConfigDict(
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        defer_build=True,
        extra="forbid",
        frozen=True,
        use_attribute_docstrings=True,
    )

    @classmethod
    def key_names(cls) -> dict[str, str]:
        """Each key as users write it, and the attribute that holds it."""
        return {field.alias or name: name for name, field in cls.model_fields.items()}

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        known = cls.key_names()
        for key in data:
            if key not in known:
                raise BadKeyError(str(key), f"this key is unknown. {suggest(key, known)}")
        given = {key: value for key, value in data.items() if value is not None}
        for key, name in known.items():
            if key not in given and cls.model_fields[name].is_required():
                meaning = cls.model_fields[name].description
                raise BadKeyError(
                    key, f"this key is missing. Add it{f': {meaning}' if meaning else '.'}"
                )
        return given


class Row(Keys):
    """A row of a flat table, which may be written inline or come from a file or a DataFrame."""

    identity: ClassVar[tuple[str, ...]] = ("name",)
    """The columns in which no two rows may be all alike. Empty if rows may repeat."""


RowType = TypeVar("RowType", bound=Row)


def _no_repeats(rows: tuple[RowType, ...]) -> tuple[RowType, ...]:
    seen = set()
    for position, row in enumerate(rows):
        values = tuple(getattr(row, column) for column in row.identity)
        if values and values in seen:
            same = " and ".join(
                f"{c} {shown(v)}" for c, v in zip(row.identity, values, strict=True)
            )
            raise BadKeyError((position,), f"an earlier row has the {same}. Change or remove one.")
        seen.add(values)
    return rows


def _not_empty(rows: tuple[RowType, ...]) -> tuple[RowType, ...]:
    if not rows:
        raise ValueError("this table has no rows. Add at least one.")
    return rows


Rows = Annotated[tuple[RowType, ...], Field(fail_fast=True), AfterValidator(_no_repeats)]
SomeRows = Annotated[
    tuple[RowType, ...],
    Field(fail_fast=True),
    AfterValidator(_no_repeats),
    AfterValidator(_not_empty),
]


class Planning(Keys):
    """What only the planner uses."""

    time_limit: Positive = 60.0
    """Seconds after which the planner returns the best plan that it has."""
    gap: NonNegative = 1e-6
    """The planner stops once no plan can be better by more than this share."""
