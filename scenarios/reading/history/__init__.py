"""Reading what customers did: single purchases, or sales by period."""

from .reading import History, read_history

__all__ = ["History", "read_history"]
