"""Vehicles and shipments, the roads and links that delay them, and the yards where they queue."""
