"""What a firm gains by changing its own policy, while every other firm keeps to its own."""

from collections.abc import Mapping

from ....scenarios.kind import Alternative
from ....scenarios.registry import kind_named
from ....scenarios.scenario import Scenario
from ...planning import Planned
from ...running.sampling import Sample, replications_each
from ...running.settings import Settings
from .candidates import Candidates, plan_alternative
from .ranking import Ranking, RankingCriteria

MOST_ADVISED = 4
"""Each change takes a plan and a simulation of the whole market, so more firms must be named."""
_SHARES_OF_A_STUDY = 4  # advice comes on top of a comparison, so it gets a quarter of the time


def advise(
    scenario: Scenario,
    candidates: Candidates,
    samples: Mapping[str, Sample],
    criteria: RankingCriteria,
    settings: Settings,
) -> dict[str, Ranking]:
    """By firm, its own alternatives ranked against the baseline. `samples` are played already."""
    kind, baseline = kind_named(scenario.kind), kind_named(scenario.kind).baseline or "optimal"
    if baseline not in samples or not candidates.alternatives:
        return {}
    metrics = _advised(scenario, criteria.metric)
    own = {firm: kind.own_alternatives(scenario, firm) for firm in metrics}
    runs = max(sum(map(len, own.values())), 1) * _SHARES_OF_A_STUDY
    count = replications_each(settings, [candidates.plans[baseline].job], runs)
    count = min(count, len(samples[baseline]))

    def sample_of(alternative: Alternative, metric: str) -> Sample | None:
        for label, each in candidates.alternatives.items():
            if each == alternative and label in samples:
                return samples[label]
        planned = plan_alternative(scenario, alternative, settings)
        if not isinstance(planned, Planned):
            return None
        return Sample(planned.job, settings, keep=[metric])

    advice = {}
    for firm, metric in metrics.items():
        found = {label: sample_of(each, metric) for label, each in own[firm].items()}
        if outcomes := {label: x.grow(count) for label, x in found.items() if x is not None}:
            outcomes[baseline] = samples[baseline].outcomes
            own_criteria = RankingCriteria(metric, criteria.confidence, against=baseline)
            advice[firm] = Ranking(kind, own_criteria, outcomes, None)
    return advice


def _advised(scenario: Scenario, metric: str) -> dict[str, str]:
    """The firms to advise, each with its metric: the one that is named, or else all of a few."""
    kind = kind_named(scenario.kind)
    firms, owner = kind.firms(scenario), metric.partition(".")[2]
    if len(firms) > 1 and owner in firms:
        return {owner: metric}
    if metric == kind.objective and 1 < len(firms) <= MOST_ADVISED:
        return {firm: f"{metric}.{firm}" for firm in firms}
    return {}
