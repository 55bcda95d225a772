"""Keys, checks and metrics that several kinds share."""
