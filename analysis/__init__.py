"""Experiments on any scenario. Nothing here names a kind."""
