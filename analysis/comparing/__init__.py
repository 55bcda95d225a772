"""The verb `compare`."""

from collections.abc import Mapping
from typing import Unpack

from ...scenarios.errors import ScenarioError, shown, suggest
from ...scenarios.loading import ScenarioSource, load
from ...scenarios.registry import kind_named
from ...scenarios.scenario import Scenario
from ...sim.arrays import Floats
from ..metrics import chosen_metric, direction, require_measured, values_of
from ..planning import Planned
from ..results.compared import CompareResult
from ..running.settings import Options, Settings
from ..sampling import FIRST_SAMPLE, Sample, most_replications
from ..tolerances import Tolerance, number_option
from ..workspace import resumable
from .ranking import Question, Ranking
from .selection import Selection, select
from .sides import Policies, Sides, VariantSources, plan_alternatives, plan_sides


@resumable
def compare(
    scenario: ScenarioSource,
    policies: Policies | None = None,
    *,
    variants: VariantSources | None = None,
    metric: str | None = None,
    against: str | None = None,
    indifference: float | str | None = None,
    confidence: float = 0.95,
    **options: Unpack[Options],
) -> CompareResult:
    """Find which policy is best, by how much, and how sure that is.

    Args:
        scenario: Anything that `load` accepts.
        policies: Names, plans, plans' files or your own objects, in a list or in a dict by label.
            By default those of the kind, or with `variants` just `optimal`.
        variants: Changes by dotted key, or whole scenarios, in a list or in a dict by label. Each
            policy plans for each of them, and for the scenario as written.
        metric: What to rank them by; by default, the kind's objective.
        against: The label from which differences are measured; by default the kind's
            baseline, such as today's market, and otherwise the best.
        indifference: Sample until the best is known, taking a lead of less than this as a tie: an
            amount, or a share such as "1%". `replications` is then the most that may be played.
        confidence: The chance that all intervals of a metric hold, and that a selection is right.
        **options: `replications`, `seed`, `workers`, `engine` and the others of `Options`.
    """
    loaded, settings = load(scenario), Settings.of(options)
    question = Question(
        chosen_metric(kind_named(loaded.kind), metric),
        number_option("confidence", confidence, 0.5, 1),
        None if indifference is None else Tolerance.of("indifference", indifference),
        against,
    )
    if policies is None and variants is None:
        sides = plan_alternatives(loaded)
    else:
        sides = plan_sides(loaded, policies, variants)
    return compare_plans(loaded, sides, settings, question)


def compare_plans(
    scenario: Scenario, sides: Sides, settings: Settings, question: Question | None = None
) -> CompareResult:
    """Compare plans that are already made."""
    kind = kind_named(scenario.kind)
    question = question or Question(kind.objective)
    plans = {label: each.with_rule(settings.customer_rule) for label, each in sides.plans.items()}
    if plans and question.against not in (None, *plans):
        remedy = suggest(question.against, plans)
        raise ScenarioError(f"against = {shown(question.against)}: it has no plan here. {remedy}")
    jobs = [each.job for each in plans.values()]
    require_measured(question.metric, jobs, settings)
    headlines = (name for job in jobs for name in kind.headline_metrics(job.scenario))
    metrics = list(dict.fromkeys([question.metric, *headlines]))
    samples = {label: Sample(each.job, settings, keep=metrics) for label, each in plans.items()}
    selection = None
    if question.indifference is not None and len(plans) > 1:
        selection = _select(plans, samples, question, most_replications(settings, jobs))
    else:
        for sample in samples.values():
            sample.grow(settings.replications_for(*jobs))
    outcomes = {label: sample.outcomes for label, sample in samples.items()}
    ranking = Ranking(kind, question, outcomes, selection)
    return CompareResult(scenario, sides, ranking, metrics, settings.seed)


def _select(
    plans: Mapping[str, Planned], samples: Mapping[str, Sample], question: Question, most: int
) -> Selection:
    assert question.indifference is not None
    metric, kind = question.metric, next(iter(plans.values())).job.kind

    def merits(label: str, count: int) -> Floats:
        return direction(kind, metric) * values_of(metric, samples[label].grow(count))

    first = min(FIRST_SAMPLE, most)
    labels = [each for each in plans if question.can_rank(samples[each].grow(first))]
    leading = max(float(merits(label, first).mean()) for label in labels)
    return select(
        labels,
        merits,
        indifference=question.indifference.around(leading),
        error_rate=1 - question.confidence,
        most=most,
        swing=max(kind.swing(plans[x].job.scenario, plans[x].solution, metric) for x in labels),
    )
