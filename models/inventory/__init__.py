"""Ordering stock when missed sales are lost: the policies, their parameters and their outcome."""
