"""Bundling by a retailer who buys from a supplier (Surti, 2009, chapter 5).

Arrays have the offers A, B and the bundle along their last axis. One that is not made has an
infinite price. Sales and profits are those of one customer.
"""
