"""What a seller's `ordering` gives the market."""

from typing import ClassVar

import numpy as np

from .....agents.policies.ordering import Replenishment
from .....agents.policies.policy import Ordering
from .....models.arrays import Floats
from .....models.inventory.orders import Replenisher
from .....models.inventory.records import Family, Records, rules_of
from .....models.rounding import whole_units
from ....kind import Lever
from ....solution import Plan
from ..choices import NamedChoice
from .parts import PLAN_PARTS, Parameters

_STEP = 0.03  # as a share of the number that a lever moves


class OrderingChoice(NamedChoice):
    """One family of rules, and how a plan states them. Arrays are by the seller's listings."""

    family: ClassVar[Family] = Family.BASE_STOCK
    parts: ClassVar[tuple[str, ...]] = ()
    """The parameters that each product has. One that a given plan leaves out is planned."""
    optional_parts: ClassVar[tuple[str, ...]] = ()
    """Those that it may have. They are planned only together with the first of `parts`."""
    follows_plan: ClassVar[bool] = False
    """Whether it takes them from `[plan]` under the policy `optimal` too."""
    holds_stock: ClassVar[bool] = True
    has_safety_stock: ClassVar[bool] = True

    @classmethod
    def all_parts(cls) -> tuple[str, ...]:
        """Where a plan keeps its parameters."""
        return cls.parts + cls.optional_parts

    def parameters(self, items: Records, rules: Records) -> dict[str, Floats]:
        """Planned rules, as a plan states them. An optional part that does nothing is left out."""
        idle, found = rules_of(1), {}
        idle["review_period"] = items["review_period"][0]
        for name in self.all_parts():
            if field := PLAN_PARTS[name].field:
                matters = (rules[field] != idle[field]) & (rules["level"] > 0)
                found[name] = np.where(matters | (name in self.parts), rules[field], np.nan)
        return found

    def rules(self, items: Records, parameters: Parameters) -> Records:
        """The rules that these numbers stand for. Reviews keep to the seller's `order_every`."""
        rules, base = rules_of(len(items), proportional=True), items["review_period"]
        for name in self.all_parts():
            stated = ~np.isnan(parameters[name])
            if field := PLAN_PARTS[name].field:
                rules[field][stated] = parameters[name][stated]
        rules["review_period"] = np.ceil(rules["review_period"] / base) * base
        rules["first_review"] = 1 + (rules["first_review"] - 1) // base * base
        return rules

    def agent(self, replenisher: Replenisher) -> Ordering:
        """The policy that it asks in each period."""
        return Replenishment(replenisher)

    def levers(self, name: str, plan: Plan) -> list[Lever]:
        """What `tune` may move for the seller of that name: each number that its plan has."""
        return [
            _lever(("plan", part, name, product), value)
            for part in self.all_parts()
            for product, value in plan.get(part, {}).get(name, {}).items()
        ]


def _lever(path: tuple[str, ...], value: float) -> Lever:
    part = PLAN_PARTS[path[1]]
    step, whole = max(part.step, _STEP * abs(value)), not part.decimals
    return Lever(path, float(whole_units(step)) if whole else step, low=part.least, whole=whole)
