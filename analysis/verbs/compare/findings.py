"""A comparison in sentences."""

from collections.abc import Mapping, Sequence

from ...report.metric_text import metric_words
from ...report.wording import estimated, in_words, known_decimals, number
from ...statistics.estimates import Estimate, estimate
from .ranking import Ranking


def ranking_finding(ranking: Ranking, firms: Sequence[str]) -> str:
    """Which candidate is best, by how much, and how sure that is."""
    metric, contenders = ranking.criteria.metric, ranking.contenders()
    best, close = ranking.labels[0], contenders[1:]
    own, gaps = estimate(ranking.values(metric)[best]), ranking.differences(metric, best)
    mean = f"a mean {metric_words(metric, firms)} of {number(own.mean, known_decimals(own))}"
    if not gaps:
        return f"Only {named(best)} could be ranked, with {mean}."
    if any(gaps[label].se or gaps[label].mean for label in close):
        doubt = f"the data cannot tell it from {named(*close)}"
        lead = _lead(ranking, "It beats", gaps)
        return f"The leader is {named(best)}, with {mean}, but {doubt}.{lead}"
    if close:
        tie = f"{named(*contenders)} tie in every replication, with {mean}."
        return f"At the top, {tie}{_lead(ranking, 'They beat', gaps)}"
    if ranking.selection is not None:
        claim = f"{named(best)} is the best or within {number(ranking.selection.indifference)}"
        return f"With {_confidence(ranking)} confidence, {claim} of it. It has {mean}."
    lead = _lead(ranking, "It beats", gaps)
    return f"The best of {len(gaps) + 1} is {named(best)}, with {mean}.{lead}"


def advice_finding(firm: str, ranking: Ranking) -> str:
    """What a firm should do, from the ranking of its own alternatives."""
    if gain := _best_gain(ranking, ranking.criteria.metric):
        return f"For {firm}, acting alone, the best is {gain}."
    return f"For {firm}, acting alone, nothing tried clearly beats {named(ranking.against or '')}."


def outcome_finding(firm: str, ranking: Ranking, metric: str) -> str:
    """The candidate under which a firm fares best. It is no advice, as others take part in it."""
    if ranking.against is None or not ranking.differences(metric, ranking.against):
        return ""
    if gain := _best_gain(ranking, metric):
        return f"For {firm}, the best is {gain}, if all firms act as it says."
    return f"For {firm}, nothing is clearly better than {named(ranking.against)}."


def named(*labels: str) -> str:
    """Labels in a sentence. Unquoted, a phrase would be lost, and `optimal` would be a claim."""
    return in_words([f'"{x}"' if " " in x or x == "optimal" else x for x in labels])


def _best_gain(ranking: Ranking, metric: str) -> str:
    """The candidate that clearly gains the most over the baseline, with its gain, if one does."""
    sign, gaps = ranking.direction(metric), ranking.differences(metric, ranking.against)
    gains = {x: _size(gap) for x, gap in gaps.items() if gap.excludes_zero and sign * gap.mean > 0}
    if not gains:
        return ""
    best = max(gains, key=lambda label: gains[label].mean)
    return f"{named(best)}, a gain of {estimated(gains[best])} over {named(ranking.against or '')}"


def _lead(ranking: Ranking, subject: str, gaps: Mapping[str, Estimate]) -> str:
    """A sentence on the lead over the baseline, over `optimal`, or over the next one behind."""
    behind = [label for label, gap in gaps.items() if gap.excludes_zero]
    if not behind:
        return ""
    label = next(x for x in (ranking.against, "optimal", *behind) if x in behind)
    return f" {subject} {named(label)} by {estimated(_size(gaps[label]), _confidence(ranking))}."


def _confidence(ranking: Ranking) -> str:
    return f"{100 * ranking.criteria.confidence:g}%"


def _size(gap: Estimate) -> Estimate:
    """A difference without its sign."""
    return gap if gap.mean > 0 else Estimate(-gap.mean, gap.se, -gap.ci_high, -gap.ci_low)
