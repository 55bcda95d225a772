"""A `demand-shaping` scenario, and the checks of its tables against one another."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field, model_validator

from ...common.checks import require_references
from ...errors import BadKeyError, KeyPath, require_known, shown
from ...keys import Planning, PositiveWhole, Rows, SomeRows
from ...scenario import Scenario
from .keys import (
    Expediting,
    ReplenishmentRow,
    ShapingComponent,
    ShapingCustomers,
    ShapingPlan,
    ShapingProduct,
    ShapingWorld,
    Usage,
)

MOST_PERIODS = 2_000
_MOST_CELLS = 100_000
_MOST_WORK = 1e9


class DemandShaping(Scenario):
    """Prices, period by period, for levels of quality whose supply is already fixed."""

    periods: Annotated[PositiveWhole, Field(le=MOST_PERIODS)]
    """How many periods there are."""
    customers: ShapingCustomers
    """A table with the `arrivals` in each period."""
    products: SomeRows[ShapingProduct]
    """The levels of quality, each with a name and a quality."""
    components: Rows[ShapingComponent] = ()
    usage: Rows[Usage] = ()
    replenishments: Rows[ReplenishmentRow] = ()
    expediting: Rows[Expediting] = ()
    planning: Planning = Planning()
    world: ShapingWorld = ShapingWorld()
    plan: ShapingPlan | None = None

    @property
    def items(self) -> dict[str, ShapingProduct | ShapingComponent]:
        """What is held in stock: the kits of products that have no `usage`, and the components."""
        assembled = {row.product for row in self.usage}
        kits = {each.name: each for each in self.products if each.name not in assembled}
        return {**kits, **{each.name: each for each in self.components}}

    @model_validator(mode="after")
    def _check_size(self) -> Self:
        width = len(self.products) + len(self.items)
        if self.periods * width > _MOST_CELLS or self.periods * width**3 > _MOST_WORK:
            problem = f"this is too many for {width:,} products and items. Use fewer of either."
            raise BadKeyError("periods", problem)
        return self

    @model_validator(mode="after")
    def _check_products(self) -> Self:
        items, with_quality = self.items, dict[float, str]()
        for row, product in enumerate(self.products):
            if (twin := with_quality.setdefault(product.quality, product.name)) != product.name:
                problem = f"{shown(twin)} has the same. Make them differ, or merge the two."
                raise BadKeyError(("products", row, "quality"), problem)
            for key in ("stock", "salvage"):
                if product.name not in items and getattr(product, key):
                    problem = f"this product is made of components. Give the {key} to those."
                    raise BadKeyError(("products", row, key), problem)
        return self

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        products, items = dict.fromkeys(each.name for each in self.products), self.items
        components = dict.fromkeys(each.name for each in self.components)
        for row, name in enumerate(components):
            if name in products:
                raise BadKeyError(("components", row, "name"), "a product has it. Choose another.")
        require_references(("usage",), self.usage, product=products, component=components)
        for table in ("replenishments", "expediting"):
            for row, entry in enumerate(getattr(self, table)):
                if entry.item in products and entry.item not in items:
                    problem = "this product is made of components. Name one of those."
                    raise BadKeyError((table, row, "item"), problem)
                require_known((table, row, "item"), entry.item, items, "item")
        return self

    @model_validator(mode="after")
    def _check_periods(self) -> Self:
        for path, period in self._periods_named():
            if period > self.periods:
                problem = f"the last period is {self.periods}. Change this, or `periods`."
                raise BadKeyError(path, problem)
        for row, chance in enumerate(self.expediting):
            if chance.period >= self.periods:
                problem = "no supply comes after the last period. Use an earlier one, or remove it."
                raise BadKeyError(("expediting", row, "period"), problem)
        arrivals = self.customers.arrivals
        if isinstance(arrivals, tuple) and len(arrivals) < self.periods:
            missing = min(set(range(1, self.periods + 1)) - {row.period for row in arrivals})
            problem = f"period {missing} has no row. Add one, with a value of 0 if nobody comes."
            raise BadKeyError(("customers", "arrivals"), problem)
        return self

    @model_validator(mode="after")
    def _check_prices(self) -> Self:
        products = dict.fromkeys(each.name for each in self.products)
        periods = {str(period + 1) for period in range(self.periods)}
        for name, prices in self.plan.price.items() if self.plan else ():
            require_known(("plan", "price", name), name, products, "product")
            for period in prices if isinstance(prices, dict) else ():
                if period not in periods:
                    problem = f"there is no such period. Use one from 1 to {self.periods}."
                    raise BadKeyError(("plan", "price", name, period), problem)
        return self

    @model_validator(mode="after")
    def _check_expedited(self) -> Self:
        items, allowed = self.items, {(row.item, str(row.period)) for row in self.expediting}
        due = {(row.item, str(row.period)): row.value for row in self.replenishments}
        for item, pulled in self.plan.expedite.items() if self.plan else ():
            require_known(("plan", "expedite", item), item, items, "item")
            for period, units in pulled.items():
                path = ("plan", "expedite", item, period)
                if not units:
                    continue
                if (item, period) not in allowed:
                    raise BadKeyError(path, "`expediting` has no row for it. Add one, or use 0.")
                after = str(int(period) + 1)
                there = due.get((item, after), 0.0) + pulled.get(after, 0.0)
                if units > there * (1 + 1e-9):
                    problem = (
                        f"only {there:g} units come in period {after}. Pull that many at most."
                    )
                    raise BadKeyError(path, problem)
        return self

    def _periods_named(self) -> Iterator[tuple[KeyPath, int]]:
        for row, delivery in enumerate(self.replenishments):
            yield ("replenishments", row, "period"), delivery.period
        if isinstance(self.customers.arrivals, tuple):
            for row, arrivals in enumerate(self.customers.arrivals):
                yield ("customers", "arrivals", row, "period"), arrivals.period
