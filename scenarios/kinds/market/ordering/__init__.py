"""The ways in which a seller can order, a file each."""

from ..choices import ChoiceKey
from .base import OrderingChoice

ORDERING_CHOICES = ChoiceKey[OrderingChoice]("ordering", "sellers", OrderingChoice)
PLAN_PARTS = {k: v for each in ORDERING_CHOICES.named.values() for k, v in each.parts.items()}
