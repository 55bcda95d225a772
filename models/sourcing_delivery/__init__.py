"""Which supplier fills each load, and which vehicle carries it when."""
