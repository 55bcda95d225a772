"""Range, prices and orders for segments with known reservation prices (Bou Younes, 2015)."""
