"""Separation: the search for violated one-commodity inequalities."""

from collections.abc import Callable, Collection, Iterator, Mapping

from . import MIN_VIOLATION, Family
from .branch import branch_cuts, turn_cuts
from .cover import cover_cuts
from .cut_flow import cut_flow_cuts
from .flow import Cut, LegFlow
from .incompatible import arc_cuts, lowered, node_cuts, support_cuts

_CANDIDATES: Mapping[Family, Callable[[LegFlow], Iterator[Cut]]] = {
    "cover": cover_cuts,
    "r-arc": arc_cuts,
    "r-node": node_cuts,
    "cardinality": support_cuts,
    "turn": turn_cuts,
    "branch": branch_cuts,
    "cut-flow": cut_flow_cuts,
}
_CUTS_A_FAMILY = 3


def candidate_cuts(flow: LegFlow, family: Family, *, lower: bool) -> Iterator[Cut]:
    """Valid inequalities that the flow may break, with their right sides lowered if asked."""
    for cut in _CANDIDATES[family](flow):
        yield lowered(flow, cut) if lower and cut.most else cut


def violated_cuts(flow: LegFlow, families: Collection[Family]) -> list[Cut]:
    """The few of each family that the flow breaks most."""
    cuts: dict[bytes, Cut] = {}
    for family in _CANDIDATES:
        if family in families:
            found = candidate_cuts(flow, family, lower="cardinality" in families)
            broken = {
                cut.coefficients.tobytes(): cut
                for cut in sorted(found, key=flow.violation)
                if flow.violation(cut) > MIN_VIOLATION
            }
            cuts |= list(broken.items())[-_CUTS_A_FAMILY:]
    return list(cuts.values())
