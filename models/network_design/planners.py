"""The exact planner and the LP heuristic.

Both raise `NoRouteError` if there is no design, and `OutOfTimeError` if time ran out before each
commodity had any route. Otherwise they return the best design that they have by the deadline.
"""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ..mip import Deadline, OutOfTimeError, SolverError
from .arc_form import ArcForm
from .column_generation import ColumnGeneration
from .cuts import COORDINATION, FAMILIES, Family
from .diving import RULES, dive
from .form import Form
from .incumbent import DesignSettings, IncumbentDesign
from .network import Design, Network
from .route_form import RouteForm
from .subgraph import Subgraph

_MOST_ROUTES = 30_000
_ROUTES_A_SECOND = 2000
_LEGS_A_SECOND = 500
"""An arc form with more for each second that is left gains less than local search does."""
_FEW_SWEEPS, _MORE_SWEEPS, _MANY_SWEEPS = 5, 20, 200
_STALL, _HEURISTIC_STALL = 0.1, 0.01
"""The heuristic cuts for longer: it has no good design to aim at, and no branching to follow."""
_QUICK_RULES = (2, 5)


class BoundedDesign(NamedTuple):
    """A design, and a cost below which there is none."""

    design: Design
    bound: float
    failure: str | None = None
    """What the solver said, if it gave up."""


def optimal(network: Network, settings: DesignSettings, deadline: Deadline) -> BoundedDesign:
    """The cheapest design."""
    incumbent = IncumbentDesign(network, settings, deadline)
    incumbent.drop_costly_options(deadline)
    search = _search_arcs if settings.formulation == "arc" else _search_routes
    failure = _attempt(lambda: search(incumbent, deadline))
    return BoundedDesign(incumbent.design, incumbent.bound, failure)


def lp_heuristic(
    network: Network, settings: DesignSettings, rule: int | None, deadline: Deadline
) -> BoundedDesign:
    """The design to which a rule rounds the strong LP; without a rule, the best of them all."""
    incumbent = IncumbentDesign(network, settings, deadline)
    incumbent.drop_costly_options(deadline)
    designs, rules = [], [rule] if rule else list(RULES)

    def round_by_each_rule() -> None:
        form: Form[Any]
        if settings.formulation == "arc":
            form = _arc_form(incumbent, incumbent.subgraphs, deadline)
        else:
            form = ColumnGeneration(incumbent, deadline.share(0.3))
        _strengthen(form, incumbent, deadline.share(0.5), _HEURISTIC_STALL)
        for done, each in enumerate(() if form.value is None else rules):
            designs.append(dive(form, each, incumbent, deadline.share(1 / (len(rules) - done))))

    failure = _attempt(round_by_each_rule)
    best = min(designs, key=network.cost_of, default=incumbent.design)
    return BoundedDesign(best, incumbent.bound, failure)


def _attempt(search: Callable[[], None]) -> str | None:
    """Run a search whose findings stand however it ends, and return any solver's complaint."""
    try:
        with suppress(OutOfTimeError):
            search()
    except SolverError as error:
        return str(error)
    return None


def _search_arcs(incumbent: IncumbentDesign, deadline: Deadline) -> None:
    incumbent.offer_improved(incumbent.design, _FEW_SWEEPS, deadline.share(0.2))
    _solve_by_arcs(incumbent, incumbent.subgraphs, deadline)


def _search_routes(incumbent: IncumbentDesign, deadline: Deadline) -> None:
    """Go from quick steps to slow ones, until one of them closes the gap."""
    form = ColumnGeneration(incumbent, deadline.share(0.5))
    incumbent.offer_improved(incumbent.design, _FEW_SWEEPS, deadline.share(0.2))
    if not incumbent.is_proved:
        _strengthen(form, incumbent, deadline.share(0.35))
        _round(form, incumbent, deadline.share(0.2))
    if _solve_by_listing(form, incumbent, deadline):
        return
    incumbent.offer_improved(incumbent.design, _MANY_SWEEPS, deadline.share(0.6))
    if _solve_by_listing(form, incumbent, deadline):
        return
    commodities = range(len(incumbent.design))
    subgraphs = [form.best.subgraph_within(k, incumbent.cost).reduced() for k in commodities]
    if sum(len(subgraph.arc) for subgraph in subgraphs) <= _LEGS_A_SECOND * deadline.remaining:
        _solve_by_arcs(incumbent, subgraphs, deadline)
    else:
        incumbent.offer_improved(incumbent.design, 10 * _MANY_SWEEPS, deadline)


def _solve_by_listing(
    relaxation: ColumnGeneration, incumbent: IncumbentDesign, deadline: Deadline
) -> bool:
    """Finish with every route that could be in a better design. False if they are too many."""
    if incumbent.is_proved or deadline.passed:
        return True
    most = int(min(_MOST_ROUTES, _ROUTES_A_SECOND * deadline.remaining))
    options = relaxation.best.routes_within(incumbent.cutoff, most)
    if options is None:
        return False
    options = [[route, *others] for route, others in zip(incumbent.design, options, strict=True)]
    form = RouteForm(incumbent.network, options, incumbent.settings.solver)
    form.add_cuts(relaxation.best.prices.cuts)
    _finish(form, incumbent, deadline)
    return True


def _solve_by_arcs(
    incumbent: IncumbentDesign, subgraphs: Sequence[Subgraph], deadline: Deadline
) -> None:
    form = _arc_form(incumbent, subgraphs, deadline)
    _strengthen(form, incumbent, deadline.share(0.4))
    _round(form, incumbent, deadline.share(0.2))
    if not incumbent.is_proved:
        _finish(form, incumbent, deadline)


def _arc_form(
    incumbent: IncumbentDesign, subgraphs: Sequence[Subgraph], deadline: Deadline
) -> ArcForm:
    form = ArcForm(incumbent.network, subgraphs, incumbent.settings.solver, deadline)
    form.fix_what_is_forced(incumbent.design)
    return form


def _strengthen(
    form: Form[Any], incumbent: IncumbentDesign, deadline: Deadline, stall: float = _STALL
) -> None:
    """Solve the LP, and cut it for as long as that pays."""
    if not form.optimize(deadline):
        return
    form.strengthen(_families(form, incumbent), deadline, target=incumbent.cost, stall=stall)
    form.drop_idle_cuts()
    if isinstance(form, ArcForm):
        incumbent.raise_bound(form.value)


def _families(form: Form[Any], incumbent: IncumbentDesign) -> Collection[Family]:
    if incumbent.settings.cuts is not None:
        return incumbent.settings.cuts
    return FAMILIES if isinstance(form, ArcForm) else COORDINATION


def _round(form: Form[Any], incumbent: IncumbentDesign, deadline: Deadline) -> None:
    for rule in _QUICK_RULES:
        if form.value is not None and not (incumbent.is_proved or deadline.passed):
            design = dive(form, rule, incumbent, deadline.share(0.7))
            incumbent.offer_improved(design, _MORE_SWEEPS, deadline)


def _finish(form: ArcForm | RouteForm, incumbent: IncumbentDesign, deadline: Deadline) -> None:
    design, bound = form.solve(incumbent.design, incumbent.settings.gap, deadline)
    incumbent.offer(design)
    incumbent.raise_bound(bound)
