"""Prices, period by period, that steer customers towards what is in stock."""
