"""What the kinds share whose customers pay for quality."""
