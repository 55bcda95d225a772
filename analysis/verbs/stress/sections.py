"""The tables and charts of a stress test."""

from ....scenarios.display import Cell, Picture, Table
from ....scenarios.variants import is_number
from ...report import charts
from ...report.metric_text import metric_words, with_unit
from ...worlds import display
from ...worlds.designs import Design
from .study import Study
from .trials import FailureCriterion

_MOST_COLUMNS = 5
_MOST_BARS = 20


class StressSections:
    """Lays out a study."""

    def __init__(self, study: Study, design: Design, criterion: FailureCriterion) -> None:
        self._study = study
        self._design = design
        self._criterion = criterion
        self._labels = design.labels()
        self._mean = f"mean {metric_words(criterion.metric)}"
        self._axis = with_unit(criterion.metric, self._mean)

    def all(self, replications: int) -> list[Table | Picture]:
        """What there is to show, in the order in which it is read."""
        sections: list[Table | Picture] = []
        if len(self._design.axes) > 1 and self._study.effects:
            sections += [self._effects(), self._tornado()]
        if self._study.sobol:
            sections += [self._sobol(), self._sobol_chart()]
        if self._study.failing:
            sections.append(self._failing())
        return [*sections, self._worlds(replications), *self._world_charts()]

    def _effects(self) -> Table:
        rows: list[list[Cell]] = [
            [self._labels[key], display.value_cell(low), display.value_cell(high), *means]
            for key, low, high, *means in self._study.effects
        ]
        columns = ["key", "low", "high", "at low", "at high", "swing"]
        caption = f"The {self._mean} as each key moves alone, with the others as written."
        return Table("What matters", columns, rows, caption)

    def _tornado(self) -> Picture:
        effects = {
            f"{self._labels[x.key]}\n{display.value_text(x.low)} to {display.value_text(x.high)}": x
            for x in self._study.effects[:_MOST_BARS]
        }
        series = {
            "at its low value": {name: x.mean_at_low for name, x in effects.items()},
            "at its high value": {name: x.mean_at_high for name, x in effects.items()},
        }
        caption = "Bars start from the result in the scenario as written."
        start = display.mean_of(self._study.as_written)
        return charts.bars("Tornado", self._axis, series, caption, start)

    def _sobol(self) -> Table:
        rows: list[list[Cell]] = [
            [self._labels[key], *(round(share, 3) for share in index)]
            for key, index in self._study.sobol.items()
        ]
        caption = (
            f"Shares of the variance of the {self._mean} between worlds. The total includes what a "
            "key does jointly with others. ± is half the 95% interval."
        )
        return Table("Sobol indices", ["key", "alone", "±", "total", "± of total"], rows, caption)

    def _sobol_chart(self) -> Picture:
        indices = list(self._study.sobol.items())[:_MOST_BARS]
        series = {
            "alone": {self._labels[key]: index.first_order for key, index in indices},
            "total": {self._labels[key]: index.total for key, index in indices},
        }
        axis = f"share of the variance of the {self._mean}"
        return charts.bars("Shares of the variance", axis, series, "")

    def _failing(self) -> Table:
        rows: list[list[Cell]] = []
        for key, low, high in self._study.failing:
            edges = [x for x in self._study.break_evens if x.key == key and x.value in (low, high)]
            values = " and ".join(
                display.value_text(x.value) + (f" (se {x.se:.2g})" if x.se else "") for x in edges
            )
            rows.append([self._labels[key], low, high, values])
        caption = "Each key moves alone, and only within the values that were asked for."
        columns = ["key", "from", "to", "break-even"]
        return Table("Where the plan fails", columns, rows, caption, same_unit="row")

    def _worlds(self, replications: int) -> Table:
        by_column = self._design.name != "shocks" and len(self._labels) <= _MOST_COLUMNS
        has_regret = any(each.replanned for each in self._study.trials)
        rows = []
        for point, replanned, regret in self._study.trials:
            row: list[Cell] = [display.world_text(self._design, point.values)]
            if by_column:
                row = [display.value_cell(point.values.get(key)) for key in self._labels]
            row += display.result_cells(point)
            if has_regret:
                row += [display.result_cells(replanned)[0], regret.mean if regret else None]
            rows.append([*row, "fails" if self._criterion.fails(point) else ""])
        columns = [*(self._labels.values() if by_column else ["world"]), self._mean, "±"]
        caption = f"{replications:,} replications each. ± is half the 95% interval."
        if has_regret:
            columns += ["replanned", "regret"]
            caption += " Regret is what the plan loses against one made for that world."
        return Table("Other worlds", [*columns, "verdict"], rows, caption)

    def _world_charts(self) -> list[Picture]:
        if len(self._design.axes) == 1:
            return [self._curve()]
        if self._design.name == "shocks":
            return []
        points = [each.point for each in self._study.trials]
        ranked = [*self._study.sobol, *(x.key for x in self._study.effects), *self._labels]
        keys = [k for k in dict.fromkeys(ranked) if all(is_number(p.values.get(k)) for p in points)]
        return [self._scatter(key) for key in keys[:2]]

    def _curve(self) -> Picture:
        axis, every = self._design.axes[0], self._study.trials
        places = display.along(axis, [each.point for each in every])
        trials = [every[index] for index in places.values()]
        held = [each.point for each in trials]
        means, margins = list(map(display.mean_of, held)), list(map(display.margin_of, held))
        lines = [charts.Curve("this plan", means, margins)]
        if any(each.replanned for each in trials):
            replanned = [display.mean_of(each.replanned) for each in trials]
            lines.append(charts.Curve("a plan made for that world", replanned))
        caption = "The band is the 95% interval."
        title, labels = "The plan in other worlds", (axis.label, self._axis)
        threshold = self._criterion.threshold if self._study.failing else None
        return charts.curves(title, labels, list(places), lines, caption, threshold)

    def _scatter(self, key: str) -> Picture:
        groups: dict[str, list[tuple[float, float]]] = {"the plan holds": [], "it fails": []}
        for point, _, _ in self._study.trials:
            if point.result is not None:
                group = "it fails" if self._criterion.fails(point) else "the plan holds"
                groups[group].append((point.values[key], point.result.mean))
        return charts.scatter(f"The worlds by {key}", (self._labels[key], self._axis), groups)
