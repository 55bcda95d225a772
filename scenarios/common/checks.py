"""Checks across keys that several kinds make."""

from collections.abc import Sized

from ..errors import BadKeyError, KeyPath


def require_salvage_below_cost(salvage: float, cost: float) -> None:
    """Refuse a unit that loses nothing by being left over."""
    if salvage >= cost:
        problem = f"endless stock would pay. Use a salvage below the cost, {cost:g}."
        raise BadKeyError("salvage", problem)


def require_two_products(products: Sized) -> None:
    """Refuse a table of products that is not a pair."""
    if len(products) != 2:
        raise BadKeyError("products", f"it needs two rows, not {len(products)}. Give two.")


def require_whole_arrivals(path: str | KeyPath, arrivals: float, process: str) -> None:
    """Refuse a fixed number of customers that has a fraction."""
    if process == "fixed" and arrivals % 1:
        problem = "a fixed number of customers must be whole. Round it, or use 'poisson'."
        raise BadKeyError(path, problem)
