"""Customer rules: how a customer draws her private values and chooses. One module a rule."""
