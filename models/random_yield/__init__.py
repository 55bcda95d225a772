"""Price and order when only part of an order arrives (Surti, 2009, chapter 3)."""
