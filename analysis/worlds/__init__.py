"""The worlds in which `stress` and `sweep` try a scenario: its variants, chosen by design."""
