"""Sellers whose `ordering` is `order-up-to`."""

from .base import OrderingChoice


class BaseStockOrdering(OrderingChoice):
    """At each review it raises its inventory position to a base-stock level."""

    name = "order-up-to"
    parts = ("stock",)
