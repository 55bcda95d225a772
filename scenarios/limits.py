"""The limits that hold for every kind. They lie above real use, and stop absurd input early."""

MOST_SCENARIO_BYTES = 50_000_000
MOST_TABLE_BYTES = 1_000_000_000
"""Both as it is stored and unpacked."""
MOST_ROWS = 20_000_000
MOST_COLUMNS = 20_000
MOST_CELLS = 200_000_000
MOST_NESTING = 20
MOST_PERIODS = 100_000
MOST_CUSTOMERS = 100_000_000_000
"""The mean number in one replication, over all its periods."""
MOST_REPLICATIONS = 100_000_000
MOST_FITTED_PRODUCTS = 3_000
MOST_FEATURES = 100
MOST_WORLDS = 100_000
