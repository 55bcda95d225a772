"""A checked scenario."""

from typing import Annotated, Any, NamedTuple, Self, TypeVar

from pydantic import AfterValidator, PrivateAttr

from .keys import Keys
from .text import tidy


class Scenario(Keys):
    """A market and a decision to be made in it, as `load` returns it.

    Its attributes are the scenario's keys, with defaults filled in, and cannot be changed:
    `scenario.customers.arrivals`, `scenario.products[0].cost`. For a variant, call
    `load(scenario, changes={...})`.
    """

    kind: str
    """Which model this is."""
    name: Annotated[str, AfterValidator(tidy)] | None = None
    """A title for reports."""

    _source: str = PrivateAttr("scenario")
    _notes: tuple[str, ...] = PrivateAttr(())

    def to_dict(self) -> dict[str, Any]:
        """The keys that were given, with every table inline. `load` accepts it."""
        return self.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True)


ScenarioType = TypeVar("ScenarioType", bound=Scenario)


class Provenance(NamedTuple):
    """Where a scenario came from, and what was noticed in reading it."""

    source: str
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        """The provenance that a scenario carries."""
        return cls(scenario._source, scenario._notes)

    def stamp(self, scenario: Scenario) -> None:
        """Record this provenance on a scenario."""
        scenario._source, scenario._notes = self.source, self.notes


def without_world(scenario: ScenarioType) -> ScenarioType:
    """The scenario as its firms know it, with `[world]` as if it had been left out.

    The keys that the world's class lists in `known_keys` stay: they are prices, and not chances.
    """
    if "world" not in scenario.model_fields_set:
        return scenario
    default = type(scenario).model_fields["world"].get_default(call_default_factory=True)
    world = dict(scenario)["world"]
    kept = {k: getattr(world, k) for k in getattr(default, "known_keys", ()) if getattr(world, k)}
    known = scenario.model_copy(
        update={"world": default.model_copy(update=kept) if kept else default}
    )
    if not kept:
        known.model_fields_set.discard("world")
    return known
