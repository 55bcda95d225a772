"""Which substitutable products to list, at what prices and with what stock (Maddah, 2005)."""
