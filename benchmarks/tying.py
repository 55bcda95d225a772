"""How long `tying` takes to plan, with both prices free."""

from functools import partial

from timing import report, seconds

import retailsim as rs


def main() -> None:
    """Time the example, and the same shop with unlimited stock or more customers."""
    variants = {
        "the example": {},
        "unlimited stock": {"planning.objective": "riskless"},
        "2,000 visitors": {"customers.primary.arrivals": 2_000},
        "20,000 visitors": {"customers.primary.arrivals": 20_000},
    }
    rows = [
        (label, seconds(partial(rs.solve, rs.load("tying", changes))), "" if changes else "about 1")
        for label, changes in variants.items()
    ]
    report("tying: planning", ["scenario", "seconds", "target"], rows)


if __name__ == "__main__":
    main()
