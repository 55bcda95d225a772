"""The result of `fit(kind="market")`."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .....models.sales.holdout import hold_out
from .....models.sales.lognormal_counts import quantile
from .....models.sales.model import fit_sales
from .....scenarios.display import Cell, counted
from .....scenarios.errors import ScenarioError
from .....scenarios.fitted import Costs, matched_costs
from .....scenarios.fitted_market.schedule import SalesSchedule
from .....scenarios.fitted_market.series import SalesSeries
from .....scenarios.fitted_market.tables import FittedTables
from .....scenarios.loading import load
from .....scenarios.reading.sales import SalesOptions, load_calendar
from .....scenarios.reading.tables import TableSource
from .....scenarios.reading.tables.header import listed
from .....scenarios.scenario import Provenance, Scenario
from .....scenarios.writing import csv_file, scenario_files
from ....report.wording import interval
from ....results.recipe import UNRECORDED, command
from ....results.result import Result, Section, frame
from ..choice_fit import count_and_seed
from . import doubts, sections
from .figures import backtest_of, coefficients_of, elasticities_of

if TYPE_CHECKING:
    import pandas as pd

_COMMENT = (
    "Fitted by `retailsim fit`. The policy `given` plays the calendar, or else regular prices."
)
_PERCENTILES = {"p05": 0.05, "p50": 0.5, "p95": 0.95}
_MOST_WORLD_KEYS = 10_000


class MarketFit(Result):
    """A chain's customers, as estimated from its sales.

    Attributes:
        coefficients: The `value`, `se`, `low` and `high` of each `log_price.PRODUCT`, of each
            `FEATURE.PRODUCT` and of `inclusive_value`. The interval is one of 95%.
        elasticities: For each product, its usual `price`, its `share` of units, and the elasticity
            to its price of its `own` sales (with `se`, `low` and `high`) and of others' (`cross`).
        backtest: The `wape`, `bias`, `coverage` and `score` of the `model` and of a `naive`
            forecast, on the last `periods`. None if the history is too short.
        warnings: What every result on the scenario repeats, such as that the fit is poor.
    """

    _verb = "fit"

    def __init__(
        self,
        series: SalesSeries,
        options: SalesOptions,
        costs: Costs,
        calendar: "TableSource | None",
        notes: Sequence[str],
    ) -> None:
        self._series, self._options, self._calendar = series, options, calendar
        self._costs, unmatched = matched_costs(costs, series.sales.products)
        self._read_notes = [*series.sales.notes, *notes, *unmatched]
        self._model = model = fit_sales(series.grid)
        self._planned = self._schedule(calendar, every_period=True)[0]
        self._holdout = holdout = hold_out(series.grid)
        self.coefficients = coefficients_of(series, model)
        self.elasticities = elasticities_of(series, model)
        self.backtest = None if holdout is None else backtest_of(holdout)
        self.warnings = [
            *filter(None, [doubts.poor_fit(holdout)]),
            *doubts.price_warnings(series, self.elasticities),
        ]

    def forecast(self, calendar: "TableSource | None" = None) -> "pd.DataFrame":
        """The calendar's rows, in order, with the `mean`, `p05`, `p50` and `p95` of demand.

        Args:
            calendar: A table with the columns of the sales, without units. It is read with the same
                options. By default it is that given to `fit`, or else 13 periods at regular prices.
        """
        schedule, rows = self._schedule(calendar, every_period=False)
        mean, variance = (each[schedule.rows] for each in schedule.model.forecast(schedule.future))
        bands = {name: quantile(mean, variance, share) for name, share in _PERCENTILES.items()}
        found = rows.assign(mean=mean, **bands)
        found.attrs["notes"] = [*self.warnings, *schedule.notes, *doubts.beyond_range(schedule)]
        return found

    def to_scenario(self, calendar: "TableSource | None" = None) -> Scenario:
        """A `market` with a seller for each store. Every product's cost must be known.

        Its policy `given` plays the calendar, or without one the next 13 periods at regular prices.
        """
        schedule = self._schedule(calendar, every_period=True)[0]
        keys = FittedTables(schedule, self._costs).keys(self.warnings)
        if problem := _missing(keys):
            raise ScenarioError(problem)
        scenario = load(keys)
        Provenance(Provenance.of(scenario).source, schedule.notes).stamp(scenario)
        return scenario

    def worlds(
        self, count: int = 100, seed: int = 0, calendar: "TableSource | None" = None
    ) -> list[dict[str, float]]:
        """Markets that the data cannot rule out, drawn from the estimate's uncertainty.

        Each is a set of changes to the fitted scenario, by dotted key, as `stress` takes them. Give
        the scenario's calendar if that adds products or leaves some out.
        """
        count, seed = count_and_seed(count, seed)
        tables = FittedTables(self._schedule(calendar, every_period=True)[0], self._costs)
        return [tables.world(each) for each in self._model.estimate.draws(count, seed)]

    def to_frame(self) -> "pd.DataFrame":
        """Each coefficient, with its standard error and interval."""
        return frame(self.coefficients, "coefficient")

    def _schedule(
        self, calendar: "TableSource | None", *, every_period: bool
    ) -> tuple[SalesSchedule, "pd.DataFrame"]:
        if (calendar := self._calendar if calendar is None else calendar) is None:
            usual = SalesSchedule.usual(self._series, self._model)
            return usual, usual.frame()
        read = load_calendar(calendar, self._series.sales, self._options)
        return SalesSchedule.of(
            self._series, self._model, read, every_period=every_period
        ), read.frame

    @cached_property
    def _keys(self) -> dict[str, Any]:
        return FittedTables(self._planned, self._costs).keys(self.warnings)

    def _scenario_keys(self) -> None:
        """None, as a fit starts from no scenario. The one that it makes is among its files."""

    def _files(self) -> Mapping[str, str]:
        forecast = self.forecast()
        forecast["period"] = sections.period_labels(forecast["period"].to_numpy())
        rows = zip(*(forecast[key].tolist() for key in forecast), strict=True)
        files = scenario_files(self._keys, _COMMENT) | {
            "forecast.csv": csv_file(list(forecast.columns), rows)
        }
        if len((worlds := self.worlds())[0]) <= _MOST_WORLD_KEYS:
            files["worlds.csv"] = csv_file(
                list(worlds[0]), (list(each.values()) for each in worlds)
            )
        return files

    def _data(self) -> Mapping[str, Any]:
        return {
            "kind": "market",
            "backtest": self.backtest,
            "coefficients": self.coefficients,
            "elasticities": self.elasticities,
            "scenario": self._keys,
        }

    def _title(self) -> str:
        return f"A market fitted to {self._series.sales.source}"

    def _answer(self) -> str:
        sales, lines = self._series.sales, []
        if self.backtest:
            model, naive = self.backtest["model"], self.backtest["naive"]
            lines.append(
                f"In a backtest on the last {counted(self.backtest['periods'], 'period')}, "
                f"forecasts missed by {model['wape']:.0%} of sales (a naive forecast by "
                f"{naive['wape']:.0%}), their total was off by {model['bias']:+.1%}, and the 90% "
                f"band held {model['coverage']:.0%}."
            )
        if falling := [-each["own"] for each in self.elasticities.values() if each["own"] < 0]:
            lines.append(
                f"A product's sales fall by {interval(min(falling), max(falling))}% when its "
                "price rises by 1%."
            )
        sizes = counted(len(sales.products), "product"), counted(len(sales.stores), "store")
        return "\n".join(
            [
                *lines,
                f"The data have {sizes[0]} in {sizes[1]}, over "
                f"{counted(self._series.grid.periods, 'period')}.",
            ]
        )

    def _sections(self) -> list[Section]:
        return sections.sections_of(
            self._series, self._model, self._holdout, self.elasticities, self.coefficients
        )

    def _details(self) -> Sequence[str]:
        return sections.DETAILS

    def _notes(self) -> list[str]:
        read = [*self._read_notes, *self._planned.notes, *doubts.beyond_range(self._planned)]
        found = doubts.data_notes(self._series, self._model)
        return [*self.warnings, *read, *found, *filter(None, [_missing(self._keys)])]

    def _origin(self) -> Mapping[str, Cell]:
        return {"data": self._series.sales.source}

    def _settings(self) -> Mapping[str, Cell]:
        features = ",".join(self._series.sales.features) or None
        return {"kind": "market", "period": self._options.period, "features": features}

    def _command(self) -> str:
        source, options = self._series.sales.source, self._options
        tables = {
            "availability": options.availability,
            "calendar": self._calendar,
            "costs": self._costs or None,
        }
        flags = [
            *self._flags(),
            *(("column", f"{key}={heading}") for key, heading in (options.columns or {}).items()),
            ("day-first" if options.day_first else "month-first", options.day_first is not None),
            *((key, getattr(options, key)) for key in ("sheet", "decimal", "encoding")),
            *(
                (key, each if isinstance(each, str | None) else UNRECORDED)
                for key, each in tables.items()
            ),
        ]
        return command(self._verb, source if Path(source).is_file() else UNRECORDED, flags)


def _missing(keys: Mapping[str, Any]) -> str | None:
    for key, remedy in ("cost", "the option `costs`"), ("price", "a calendar with prices"):
        if names := [row["name"] for row in keys["products"] if row.get(key, 0) is None]:
            return (
                f"The scenario needs the {key} of {listed(names)}. Give {remedy}, "
                "or save the result with --out and fill in its products.csv."
            )
    return None
