"""The error that agents raise when a user's code is at fault."""


class PluginError(Exception):
    """A user's code failed, or gave an answer that cannot be used."""
