"""Customers, sellers, suppliers and carriers as Mesa agents, and the policies that guide them."""
