"""The tables and charts of a comparison."""

from collections.abc import Mapping, Sequence

from ....scenarios.display import Cell, Picture, Table, counted
from ...report import charts
from ...report.metric_text import metric_words, with_unit
from ...report.wording import percent
from .ranking import Ranking

ADVICE = "If one firm alone changes"
COMPARED = "Policies compared"
DIFFERENCES = "Differences"
RISK = "Risk"
OTHER_METRICS = "Other metrics compared"

_DIFFERENCE = ["difference", "low", "high"]
_RISKS = {"sd": "sd", "p05": "5%", "p50": "median", "p95": "95%", "tail_mean": "mean of worst 5%"}


class ComparisonSections:
    """Lays out a ranking. `firms` has each firm's metric by its name, and `others` the rest."""

    def __init__(
        self,
        ranking: Ranking,
        firms: Mapping[str, str],
        others: Sequence[str],
        advice: Mapping[str, Ranking],
    ) -> None:
        self._advice = advice
        self._ranking = ranking
        self._firms = firms
        self._others = others
        self._metric = ranking.criteria.metric
        self._words = metric_words(self._metric)
        self._against = ranking.against
        self._at_once = f"hold at once with {100 * ranking.criteria.confidence:g}% confidence"

    def all(self) -> list[Table | Picture]:
        """What there is to show, in the order in which it is read."""
        spread = charts.cumulative(self._metric, self._ranking.values(self._metric))
        risks: list[Table | Picture] = [self._risks(), spread] if self._varies() else []
        sections: list[Table | Picture] = [
            self._means(),
            self._own_changes(),
            self._by_metric(f"{self._metric.capitalize()} of each firm", "firm", self._firms),
            *self._differences(),
            *risks,
            self._by_metric(OTHER_METRICS, "metric", {name: name for name in self._others}),
        ]
        return [each for each in sections if isinstance(each, Picture) or each.rows]

    def _varies(self) -> bool:
        return any(x.max() > x.min() for x in self._ranking.values(self._metric).values())

    def _means(self) -> Table:
        rows, columns = self._rows(self._metric), ["policy", f"mean {self._words}", *_DIFFERENCE]
        counts = [len(values) for values in self._ranking.values(self._metric).values()]
        source = f"A difference is from {self._against}."
        caption = f"{source} The intervals, from low to high, {self._at_once}."
        if len(set(counts)) > 1:
            rows = [[*row, count] for row, count in zip(rows, counts, strict=True)]
            return Table(COMPARED, [*columns, "replications"], rows, caption)
        if counts[0] > 1 and not self._varies():
            rows, columns, caption = [row[:3] for row in rows], columns[:3], source
        sample = f"{counted(counts[0], 'replication')} each, on common random numbers."
        return Table(COMPARED, columns, rows, f"{sample} {caption}", "table")

    def _own_changes(self) -> Table:
        rows: list[list[Cell]] = [
            [firm, label, gap.mean, gap.ci_low, gap.ci_high]
            for firm, own in self._advice.items()
            for label, gap in own.differences(own.criteria.metric, own.against).items()
        ]
        caption = f"What a firm's own change does to its own {self._words.partition(' for ')[0]}."
        caption += f" A firm's intervals {self._at_once}."
        return Table(ADVICE, ["firm", "change", *_DIFFERENCE], rows, caption, "table")

    def _by_metric(self, title: str, heading: str, metrics: Mapping[str, str]) -> Table:
        rows = [[name, *row] for name, metric in metrics.items() for row in self._rows(metric)]
        columns = [heading, "policy", "mean", *_DIFFERENCE]
        caption = f"A difference is from {self._against}. A {heading}'s intervals {self._at_once}."
        if heading == "firm":
            return Table(
                title, columns, rows, f"All firms act as a policy says. {caption}", "table"
            )
        return Table(title, columns, rows, caption, "row")

    def _rows(self, metric: str) -> list[list[Cell]]:
        differences = self._ranking.differences(metric, self._against)
        rows: list[list[Cell]] = []
        for label, values in self._ranking.values(metric).items():
            gap = differences.get(label)
            cells = [gap.mean, gap.ci_low, gap.ci_high] if gap else [None] * 3
            rows.append([label, float(values.mean()), *cells])
        return rows

    def _differences(self) -> list[Picture]:
        metrics = {"all together": self._metric, **self._firms}
        series = {x: self._ranking.differences(each, self._against) for x, each in metrics.items()}
        if not series["all together"]:
            return []
        axis = with_unit(self._metric, f"mean {self._words} less that of {self._against}")
        caption = f"A line is an interval, which may be too short to see. They {self._at_once}."
        caption += " All firms act as a policy says." * bool(self._firms)
        return [charts.intervals(DIFFERENCES, axis, series, caption)]

    def _risks(self) -> Table:
        summaries = self._ranking.summaries(self._metric)
        columns = ["policy", *_RISKS.values()]
        rows = [[label, *(each[key] for key in _RISKS)] for label, each in summaries.items()]
        if any(each["loss_probability"] for each in summaries.values()):
            columns.append("chance of a loss")
            for row, each in zip(rows, summaries.values(), strict=True):
                row.append(percent(each["loss_probability"]))
        caption = f"How {self._words} varies between replications. The worst 5%'s mean is CVaR."
        return Table(RISK, columns, rows, caption, "table")
