"""Keys that name one of several ways to act: `pricing`, `ordering` and a segment's `choice`.

Each way is one class, in a file of its own. The package of its key finds it there.
"""

import importlib
import pkgutil
from copy import copy
from typing import Any, ClassVar, Generic, Literal, TypeVar

from pydantic import Field, create_model, model_validator

from ...errors import BadKeyError
from ...keys import Keys, Row


class NamedChoice(Keys):
    """One way to act. Its own keys become columns of the table in which it is chosen."""

    name: ClassVar[str]


ChoiceType = TypeVar("ChoiceType", bound=NamedChoice)


class ChoiceKey(Generic[ChoiceType]):
    """The classes of one package that have a `name`, by that name."""

    def __init__(self, key: str, who: str, base: type[Any]) -> None:
        """`key` is the column that names one, and `who` is what messages call its rows."""
        self.key, self._who = key, who
        package = importlib.import_module(base.__module__.rpartition(".")[0])
        self.named: dict[str, type[ChoiceType]] = {
            each.name: each
            for module in pkgutil.iter_modules(package.__path__, f"{package.__name__}.")
            for each in vars(importlib.import_module(module.name)).values()
            if base in getattr(each, "__mro__", ()) and "name" in vars(each)
        }
        self._fields = {k: f for each in self.named.values() for k, f in each.model_fields.items()}

    def of(self, row: Row) -> ChoiceType:
        """The one that a row names, with that row's values of its keys."""
        chosen = self.named[getattr(row, self.key)]
        return chosen.model_construct(**{key: getattr(row, key) for key in chosen.model_fields})

    def columns(self, row: type[Row]) -> dict[str, Any]:
        """The type and field of the key itself and of each choice's keys, none of them required."""
        columns: dict[str, Any] = {
            self.key: (Literal[tuple(self.named)], copy(row.model_fields[self.key]))
        }
        for key, field in self._fields.items():
            optional = field.rebuild_annotation() | None, Field(None, description=field.description)
            columns[key] = optional if field.is_required() else (field.annotation, copy(field))
        return columns

    def check(self, row: Row) -> None:
        """Refuse a row that lacks a key of its own choice's, or has one of another's."""
        name = getattr(row, self.key)
        own = self.named[name].model_fields
        for key, field in self._fields.items():
            default = None if field.is_required() else field.default
            if key not in own and getattr(row, key) != default:
                owner = next(n for n, each in self.named.items() if key in each.model_fields)
                problem = f"{name} {self._who} have no such key."
                raise BadKeyError(key, f"{problem} Remove it, or set {self.key} = '{owner}'.")
        for key, field in own.items():
            if field.is_required() and getattr(row, key) is None:
                raise BadKeyError(key, f"this key is missing. Add it: {name} {self._who} need it.")


def with_choices(name: str, module: str, row: type[Row], *keys: ChoiceKey[Any]) -> Any:
    """A row's class, with the columns and checks of these keys."""

    def check(self: Row) -> Row:
        for choices in keys:
            choices.check(self)
        return self

    validators: dict[str, Any] = {"_check_choices": model_validator(mode="after")(check)}
    columns = {key: column for choices in keys for key, column in choices.columns(row).items()}
    return create_model(
        name,
        __base__=row,
        __doc__=row.__doc__,
        __module__=module,
        __validators__=validators,
        **columns,
    )
