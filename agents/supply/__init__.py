"""Where goods come from: suppliers, their yield and their bills."""
