"""A compiled local search, for problems on which branch and bound finds no plan in time."""

from .search import Annealer

__all__ = ["Annealer"]
