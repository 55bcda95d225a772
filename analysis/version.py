"""The installed version of retailsim."""

from importlib.metadata import version

__version__ = version("retailsim")
