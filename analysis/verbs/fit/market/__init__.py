"""`fit(kind="market")`: a model of a chain's sales."""
