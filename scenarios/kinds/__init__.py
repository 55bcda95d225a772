"""One package a kind. Each is found by its name, and gives its `Kind` as `KIND`."""
