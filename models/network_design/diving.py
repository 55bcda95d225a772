"""LP diving: fix some partly open arcs at 1, solve again, and repeat until y is whole."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..arrays import Bools, Floats
from ..mip import Deadline
from .cuts import NO_FLOW
from .form import Form
from .incumbent import IncumbentDesign
from .local_search import LocalSearch
from .network import Design

Rule = Callable[[Floats, Floats, Floats], Any]
"""From y, the use u = Σ_k x_ka / y and F of the partly open arcs, to those that are fixed."""

RULES: Mapping[int, Rule] = {
    1: lambda y, use, fixed_cost: np.argmax(y),
    2: lambda y, use, fixed_cost: y >= y.max() - NO_FLOW,
    3: lambda y, use, fixed_cost: np.argmax(use),
    4: lambda y, use, fixed_cost: np.argmin(fixed_cost / np.maximum(use, NO_FLOW)),
    5: lambda y, use, fixed_cost: np.argmin(fixed_cost * (1 - y)),
}


def dive(form: Form[Any], rule: int, incumbent: IncumbentDesign, deadline: Deadline) -> Design:
    """Round the form's LP by a rule, route over the open arcs, and close those that do not pay."""
    is_open = _round(form, RULES[rule], deadline.share(0.8))
    return LocalSearch(incumbent.network, incumbent.subgraphs, is_open, deadline).close_arcs()


def _round(form: Form[Any], rule: Rule, deadline: Deadline) -> Bools:
    """The open arcs. If time runs out, those that are at least half open."""
    fixed: list[int] = []
    while form.relax(deadline):
        y = form.opened
        partly = np.flatnonzero((y > NO_FLOW) & (y < 1 - NO_FLOW))
        if not len(partly):
            break
        use, fixed_cost = form.usage()[partly] / y[partly], form.network.fixed_cost[partly]
        for arc in np.atleast_1d(partly[rule(y[partly], use, fixed_cost)]).tolist():
            form.model.open[arc].setlb(1)
            fixed.append(arc)
    for arc in fixed:
        form.model.open[arc].setlb(0)
    return form.opened >= 0.5 - NO_FLOW
