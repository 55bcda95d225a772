"""Estimating logit customers by maximum likelihood."""
