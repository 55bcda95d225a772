"""Estimates, risk measures and tests, from the values of replications."""
