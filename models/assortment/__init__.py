"""Which products to list and at what prices, for several kinds of customer and within rules."""
