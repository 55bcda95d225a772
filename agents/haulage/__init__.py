"""Vehicles that drive trips, the roads that delay them, and the yards at which they queue."""
