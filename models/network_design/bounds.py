"""The values of the linear relaxations, from the weakest to the strongest."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..mip import Deadline, OutOfTimeError, SolverError
from .arc_form import ArcForm
from .column_generation import ColumnGeneration
from .cuts import COORDINATION
from .incumbent import DesignSettings, IncumbentDesign
from .network import Network
from .subgraph import Subgraph

NAMES = ("plain", "preprocessed", "route", "strong")

_PROHIBITIVE = 1e5


def lp_bounds(network: Network, settings: DesignSettings, deadline: Deadline) -> dict[str, float]:
    """By name, each bound that could be found in time, for a network that has a design.

    `plain` is the arc form's, `preprocessed` that on reduced subgraphs, `route` the route form's,
    and `strong` that with coordination cuts.
    """
    found: dict[str, float] = {}
    with suppress(OutOfTimeError, SolverError):
        deadline.check()
        most = _PROHIBITIVE * IncumbentDesign(network, settings, deadline).cost
        deadline.check()
        incumbent = IncumbentDesign(_capped(network, most), settings, deadline)
        deadline.check()
        found |= _route_bounds(incumbent, deadline.share(0.7))
        for name, value in _arc_bounds(incumbent, deadline):
            found[name] = value
    return {name: found[name] for name in NAMES if name in found}


def plain_form(network: Network, solver: str, deadline: Deadline) -> ArcForm:
    """The arc form, with every leg for every commodity."""
    subgraphs = [Subgraph.whole(network, commodity) for commodity in network.commodities]
    return ArcForm(network, subgraphs, solver, deadline)


def _capped(network: Network, most: float) -> Network:
    """With no cost above the most. A prohibitive one would drown the others in the LP."""
    commodities = [
        replace(
            each,
            cost=np.minimum(each.cost, most),
            outsource_cost=math.inf if each.outsource_cost > most else each.outsource_cost,
        )
        for each in network.commodities
    ]
    return replace(
        network, fixed_cost=np.minimum(network.fixed_cost, most), commodities=commodities
    )


def _route_bounds(incumbent: IncumbentDesign, deadline: Deadline) -> dict[str, float]:
    form = ColumnGeneration(incumbent, deadline.share(0.5))
    if not form.optimize(deadline) or form.value is None:
        return {}
    route, cuts = form.value, incumbent.settings.cuts
    form.strengthen(
        COORDINATION if cuts is None else cuts, deadline, target=incumbent.cost, stall=0
    )
    return {"route": route, "strong": max(route, form.best.bound)}


def _arc_bounds(incumbent: IncumbentDesign, deadline: Deadline) -> Iterator[tuple[str, float]]:
    network, solver = incumbent.network, incumbent.settings.solver
    reduced = ArcForm(network, incumbent.subgraphs, solver, deadline)
    reduced.fix_what_is_forced(incumbent.design)
    if reduced.relax(deadline) and reduced.value is not None:
        yield "preprocessed", reduced.value
    plain = plain_form(network, solver, deadline)
    if plain.relax(deadline) and plain.value is not None:
        yield "plain", plain.value
