"""Customers: when they arrive, the rules by which they choose, and the engines that serve them."""
