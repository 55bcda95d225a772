"""The optimization models: arrays in, plan and prediction out."""
