"""Compiled simulated annealing, for problems on which branch and bound finds no plan in time."""
