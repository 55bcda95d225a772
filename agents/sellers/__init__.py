"""Stores and e-tailers, with their offers and their tills."""
