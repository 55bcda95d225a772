"""Estimating a multinomial logit by maximum likelihood."""
