"""Showing a result: in a terminal, in a notebook, and as an HTML report."""
