"""Which products of differing quality to carry, at given prices or free ones."""
