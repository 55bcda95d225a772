"""The bundled examples, as tests of every kind use them."""

import retailsim as rs

_SHORTER = {"market": {"periods": 3}, "fresh-food": {"periods": 7}}


def example(kind):
    """The example of a kind, cut short where it is long."""
    return rs.load(kind, _SHORTER.get(kind))
