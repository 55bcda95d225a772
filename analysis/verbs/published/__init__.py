"""The verb `published`: results printed in the kinds' sources, computed afresh."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, fields, replace
from typing import TYPE_CHECKING, Any, Literal, Self

from ....scenarios.errors import ScenarioError
from ....scenarios.loading import load
from ....scenarios.published import PublishedResult, published_results
from ....scenarios.registry import kind_names
from ...planning import Planned, make_plan
from ...progress import tracking
from ...running.replicate import replicate
from ...running.settings import Settings
from ...statistics.estimates import estimate
from ...statistics.metrics import evidence_for, simulated_as
from ..solve.result import SolveResult

if TYPE_CHECKING:
    import pandas as pd

_MOST_BY_DEFAULT = 1_000  # replications: there are many results, and each is only an illustration


@dataclass(frozen=True)
class Finding:
    """A printed number beside ours."""

    kind: str
    source: str
    policy: str
    path: str
    printed: float
    value: float
    status: Literal["reproduced", "corrected", "differs"]
    """`differs` is a fault of ours: the number is off, and no correction says why."""
    correction: str | None
    basis: Literal["exact", "approximate"] | None = None
    """Whether a simulated prediction should be the true mean."""
    mean: float | None = None
    ci_low: float | None = None
    ci_high: float | None = None

    @classmethod
    def of(cls, result: PublishedResult, planned: Planned) -> Self:
        """Judge a printed number by a plan that is made for its scenario."""
        value = _number_at(result.path, SolveResult(planned).to_dict())
        if value is None:
            problem = f"solving gives no number at {result.path}. Correct its path."
            raise ScenarioError(f"{result.source}: {problem}")
        close = abs(value - result.printed) <= result.tolerance
        return cls(
            planned.job.kind.name,
            result.source,
            result.policy,
            result.path,
            result.printed,
            value,
            "reproduced" if close else "corrected" if result.correction else "differs",
            result.correction,
        )


def published(
    kind: str | None = None, *, replications: int | None = None, seed: int = 0
) -> "pd.DataFrame":
    """Compute the results that the kinds' sources print, and set ours beside them.

    Args:
        kind: One kind; by default, all.
        replications: How many for each simulated interval; up to 1,000 by default.
        seed: The seed of those.

    Returns:
        A row for each printed number: `kind`, `source`, `policy`, `path` (into what `solve`
        returns), `printed`, `value` (ours), `status` (`reproduced`, `corrected` or `differs`) and
        `correction`. A prediction also has its `basis`, and the simulated `mean` with its 95%
        interval from `ci_low` to `ci_high`.
    """
    import pandas as pd

    settings = Settings.of({"replications": replications, "seed": seed})
    rows = [asdict(finding) for finding in findings(kind, settings)]
    return pd.DataFrame(rows, columns=[field.name for field in fields(Finding)])


def findings(kind: str | None, settings: Settings) -> list[Finding]:
    """The findings of one kind or of all, with their simulated intervals."""
    kinds = kind_names() if kind is None else [kind]
    results = [result for name in kinds for result in published_results(name)]
    found: dict[int, Finding] = {}
    with tracking("Computing published results", len(results)) as advance:
        for planned, group in plans_for(results):
            judged = [Finding.of(result, planned) for result in group.values()]
            found.update(zip(group, _with_intervals(judged, planned, settings), strict=True))
            advance(len(group))
    return [found[position] for position in sorted(found)]


def plans_for(
    results: Iterable[PublishedResult],
) -> Iterator[tuple[Planned, dict[int, PublishedResult]]]:
    """Each plan that the results need, made once, with the results that use it by position."""
    groups: dict[tuple[str, str], dict[int, PublishedResult]] = {}
    for position, result in enumerate(results):
        key = json.dumps(result.scenario, sort_keys=True), result.policy
        groups.setdefault(key, {})[position] = result
    for group in groups.values():
        first = next(iter(group.values()))
        yield make_plan(load(first.scenario), first.policy), group


def _with_intervals(judged: list[Finding], planned: Planned, settings: Settings) -> list[Finding]:
    metrics = [each.path.removeprefix("predicted.") for each in judged]
    if all(metric == each.path for metric, each in zip(metrics, judged, strict=True)):
        return judged
    job = planned.job
    count = settings.replications or min(settings.replications_for(job), _MOST_BY_DEFAULT)
    outcomes = replicate(job, settings, range(count))

    def simulated(finding: Finding, metric: str) -> Finding:
        if metric == finding.path or simulated_as(metric) not in outcomes:
            return finding
        mean, _, low, high = estimate(evidence_for(metric, outcomes))
        exact = job.kind.is_exact(job.scenario, planned.solution, job.policy, metric)
        finding = replace(finding, basis="exact" if exact else "approximate", mean=mean)
        return replace(finding, ci_low=low, ci_high=high) if count > 1 else finding

    return list(map(simulated, judged, metrics))


def _number_at(path: str, data: Any) -> float | None:
    """Keys may hold dots themselves, as `sales.NAME` does, so each that fits is tried."""
    if not path:
        return float(data) if isinstance(data, int | float) else None
    for key, inner in data.items() if isinstance(data, Mapping) else ():
        if f"{path}.".startswith(f"{key}."):
            number = _number_at(path[len(key) + 1 :], inner)
            if number is not None:
                return number
    return None
