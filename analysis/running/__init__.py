"""Playing the replications of a plan."""
