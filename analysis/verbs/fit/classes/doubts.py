"""What the reader of a fit with latent classes should be warned of."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from .....models.estimation.latent_classes import UNKNOWN, LatentClasses
from .....scenarios.reading.history import History
from .....scenarios.reading.tables.header import listed

_FEWEST_CUSTOMERS = 10
_FEWEST_OCCASIONS = 2


def doubts(
    history: History, estimate: LatentClasses, classes: Sequence[Mapping[str, Any]]
) -> Iterator[str]:
    """`classes` is as `ClassesFit` has it."""
    customers = len(estimate.posterior)
    if idle := [name for name in history.features if name not in classes[0]["coefficients"]]:
        yield f"The effect of {listed(idle)} cannot be told from the others, and is left out."
    if len(classes) > 1 and estimate.starts_at_best == 1:
        yield "Only one start reached this likelihood, so there may be a higher one."
    if len(classes) > 1 and estimate.occasions.sum() < _FEWEST_OCCASIONS * customers:
        yield "Most customers were seen only once, which says little about classes."
    if small := [x["name"] for x in classes if x["share"]["value"] * customers < _FEWEST_CUSTOMERS]:
        remedy = "Add customers, or take fewer classes."
        yield f"Under {_FEWEST_CUSTOMERS} customers stand behind {listed(small)}. {remedy}"
    prices = {each["name"]: each["coefficients"]["price"] for each in classes}
    if vague := [name for name, price in prices.items() if abs(price["value"]) < 3 * price["se"]]:
        yield f"The effect of price on {listed(vague)} is barely known, and so are the best prices."
    unknown = [
        f"{name}.{each['name']}"
        for each in classes
        for name, figures in each["coefficients"].items()
        if name.startswith("constant.") and figures["se"] > UNKNOWN
    ]
    if unknown:
        yield (
            f"The data do not settle {listed(unknown)}, as happens where a class never or always "
            "buys a product."
        )
