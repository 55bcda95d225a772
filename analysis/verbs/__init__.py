"""One package a verb: its function, its result and its sections of the report."""
