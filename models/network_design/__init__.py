"""Fixed-charge network design in which every route keeps within limits on sums of arc weights."""
