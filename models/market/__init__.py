"""Planning for several sellers at once: a market reduced to what the other planners take."""
