"""`fit` with latent classes of customers."""
