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
from .incumbent import IncumbentDesign
from .network import Design, Network
from .route_form import RouteForm
from .settings import DesignSettings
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
    standing = IncumbentDesign(network, settings, deadline)
    standing.leave_out_dear_options()
    search = _search_arcs if settings.formulation == "arc" else _search_routes
    failure = _attempt(lambda: search(standing, deadline))
    return BoundedDesign(standing.design, standing.bound, failure)


def lp_heuristic(
    network: Network, settings: DesignSettings, rule: int | None, deadline: Deadline
) -> BoundedDesign:
    """The design to which a rule rounds the strong LP; without a rule, the best of them all."""
    standing = IncumbentDesign(network, settings, deadline)
    standing.leave_out_dear_options()
    designs, rules = [], [rule] if rule else list(RULES)

    def round_by_each_rule() -> None:
        form: Form[Any]
        if settings.formulation == "arc":
            form = _arc_form(standing, standing.corridors, deadline)
        else:
            form = ColumnGeneration(standing, deadline.share(0.3))
        _strengthen(form, standing, deadline.share(0.5), _HEURISTIC_STALL)
        for done, each in enumerate(() if form.value is None else rules):
            designs.append(dive(form, each, standing, deadline.share(1 / (len(rules) - done))))

    failure = _attempt(round_by_each_rule)
    best = min(designs, key=network.cost_of, default=standing.design)
    return BoundedDesign(best, standing.bound, failure)


def _attempt(search: Callable[[], None]) -> str | None:
    """Run a search whose findings stand however it ends, and return any solver's complaint."""
    try:
        with suppress(OutOfTimeError):
            search()
    except SolverError as error:
        return str(error)
    return None


def _search_arcs(standing: IncumbentDesign, deadline: Deadline) -> None:
    standing.offer_improved(standing.design, _FEW_SWEEPS, deadline.share(0.2))
    _solve_by_arcs(standing, standing.corridors, deadline)


def _search_routes(standing: IncumbentDesign, deadline: Deadline) -> None:
    """Go from cheap steps to dear ones, until one of them closes the gap."""
    form = ColumnGeneration(standing, deadline.share(0.5))
    standing.offer_improved(standing.design, _FEW_SWEEPS, deadline.share(0.2))
    if not standing.is_proved:
        _strengthen(form, standing, deadline.share(0.35))
        _round(form, standing, deadline.share(0.2))
    if _solve_by_listing(form, standing, deadline):
        return
    standing.offer_improved(standing.design, _MANY_SWEEPS, deadline.share(0.6))
    if _solve_by_listing(form, standing, deadline):
        return
    commodities = range(len(standing.design))
    corridors = [form.best.corridor_within(k, standing.cost).narrowed() for k in commodities]
    if sum(len(corridor.arc) for corridor in corridors) <= _LEGS_A_SECOND * deadline.remaining:
        _solve_by_arcs(standing, corridors, deadline)
    else:
        standing.offer_improved(standing.design, 10 * _MANY_SWEEPS, deadline)


def _solve_by_listing(
    relaxation: ColumnGeneration, standing: IncumbentDesign, deadline: Deadline
) -> bool:
    """Finish with every route that could be in a better design. False if they are too many."""
    if standing.is_proved or deadline.passed:
        return True
    most = int(min(_MOST_ROUTES, _ROUTES_A_SECOND * deadline.remaining))
    options = relaxation.best.routes_within(standing.worth_finding, most)
    if options is None:
        return False
    options = [[route, *others] for route, others in zip(standing.design, options, strict=True)]
    form = RouteForm(standing.network, options, standing.settings.solver)
    form.add_cuts(relaxation.best.prices.cuts)
    _finish(form, standing, deadline)
    return True


def _solve_by_arcs(
    standing: IncumbentDesign, corridors: Sequence[Subgraph], deadline: Deadline
) -> None:
    form = _arc_form(standing, corridors, deadline)
    _strengthen(form, standing, deadline.share(0.4))
    _round(form, standing, deadline.share(0.2))
    if not standing.is_proved:
        _finish(form, standing, deadline)


def _arc_form(
    standing: IncumbentDesign, corridors: Sequence[Subgraph], deadline: Deadline
) -> ArcForm:
    form = ArcForm(standing.network, corridors, standing.settings.solver, deadline)
    form.fix_what_is_forced(standing.design)
    return form


def _strengthen(
    form: Form[Any], standing: IncumbentDesign, deadline: Deadline, stall: float = _STALL
) -> None:
    """Solve the LP, and cut it for as long as that pays."""
    if not form.optimize(deadline):
        return
    form.strengthen(_families(form, standing), deadline, target=standing.cost, stall=stall)
    form.drop_idle_cuts()
    if isinstance(form, ArcForm):
        standing.raise_bound(form.value)


def _families(form: Form[Any], standing: IncumbentDesign) -> Collection[Family]:
    if standing.settings.cuts is not None:
        return standing.settings.cuts
    return FAMILIES if isinstance(form, ArcForm) else COORDINATION


def _round(form: Form[Any], standing: IncumbentDesign, deadline: Deadline) -> None:
    for rule in _QUICK_RULES:
        if form.value is not None and not (standing.is_proved or deadline.passed):
            design = dive(form, rule, standing, deadline.share(0.7))
            standing.offer_improved(design, _MORE_SWEEPS, deadline)


def _finish(form: ArcForm | RouteForm, standing: IncumbentDesign, deadline: Deadline) -> None:
    design, bound = form.solve(standing.design, standing.settings.gap, deadline)
    standing.offer(design)
    standing.raise_bound(bound)
