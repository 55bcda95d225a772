"""The ways in which a seller can order, a file each."""

from ..choices import ChoiceKey
from .base import OrderingChoice
from .parts import PLAN_PARTS

__all__ = ["ORDERING_CHOICES", "PLAN_PARTS"]

ORDERING_CHOICES = ChoiceKey[OrderingChoice]("ordering", "sellers", OrderingChoice)
