"""Stockout-based substitution between two products (Surti, 2009, chapter 4)."""
