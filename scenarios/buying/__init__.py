"""Buying from a history of sales: what `reorder` and `backtest` read, decide and play."""
