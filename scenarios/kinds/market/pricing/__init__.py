"""The ways in which a seller can set its range and prices, a file each."""

from ..choices import ChoiceKey
from .base import PricingChoice

PRICING_CHOICES = ChoiceKey[PricingChoice]("pricing", "sellers", PricingChoice)
