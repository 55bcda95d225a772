"""`python -m retailsim`."""

from .cli import main

main()
