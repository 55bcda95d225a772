"""Reading scenarios, and the kinds that turn them into plans and markets."""
