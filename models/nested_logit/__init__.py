"""The nested logit with log prices and shocks, which the fit and the planners share."""
