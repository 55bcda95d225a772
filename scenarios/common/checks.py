"""Checks across keys that several kinds make."""

from collections.abc import Collection, Iterable, Sized

from ..errors import BadKeyError, KeyPath, require_known
from ..keys import Row


def require_two_products(products: Sized) -> None:
    """Refuse a table of products that is not a pair."""
    if len(products) != 2:
        raise BadKeyError("products", f"it needs two rows, not {len(products)}. Give two.")


def require_whole_arrivals(path: str | KeyPath, arrivals: float, process: str) -> None:
    """Refuse a fixed number of customers that has a fraction."""
    if process == "fixed" and arrivals % 1:
        problem = "a fixed number of customers must be whole. Round it, or use 'poisson'."
        raise BadKeyError(path, problem)


def require_references(path: KeyPath, rows: Iterable[Row], **known: Collection[str]) -> None:
    """Refuse a row that names something unknown. `known` has the names for each column."""
    for position, row in enumerate(rows):
        for column, names in known.items():
            if (name := getattr(row, column, None)) is not None:
                require_known((*path, position, column), name, names, column)
