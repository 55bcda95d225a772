"""The ways in which a seller can set its range and prices, a file each."""

from ..choices import Choices
from .base import PricingChoice

PRICING_CHOICES = Choices[PricingChoice]("pricing", "sellers", PricingChoice)
