"""The rules by which a segment's customers can choose, a file each."""

from ..choices import Choices
from .base import CustomerChoice

CUSTOMER_CHOICES = Choices[CustomerChoice]("choice", "customers", CustomerChoice)
