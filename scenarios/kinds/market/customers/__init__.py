"""The rules by which a segment's customers can choose, a file each."""

from ..choices import ChoiceKey
from .base import CustomerChoice

CUSTOMER_CHOICES = ChoiceKey[CustomerChoice]("choice", "customers", CustomerChoice)
