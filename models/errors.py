"""The error that several planners share."""


class TooLargeError(ValueError):
    """A search or a model would take too much time or memory. The message gives the limit."""
