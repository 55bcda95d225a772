"""Adapters that let users' plain Python classes act as policies and customer rules."""
