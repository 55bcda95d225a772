"""Valid inequalities (cutting planes), and the separation of those that an LP violates."""

from typing import Literal, get_args

Family = Literal[
    "cover", "r-arc", "r-node", "cardinality", "turn", "branch", "cut-flow", "three-or", "one-or"
]
FAMILIES: tuple[Family, ...] = get_args(Family)
COORDINATION: tuple[Family, ...] = ("three-or", "one-or")
"""The families that tie commodities together. The route form implies all the others."""

NO_FLOW = 1e-6
"""A share below this is the solver's rounding."""
MIN_VIOLATION = 1e-3
"""The least violation for which a cut is added."""
