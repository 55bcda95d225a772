"""Which components to sell one by one, whether to sell their bundle, and at what prices."""
