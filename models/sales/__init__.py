"""A model of a retailer's sales. Arrays have a row for each series, and a column for each period.

A series is one product in one store.
"""
