"""A retailer's rules for its range and prices, which `market` and `product-line` share."""
