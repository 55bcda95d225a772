"""The policies of a backtest, each with its label."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ....agents.plugins.calling import call
from ....agents.plugins.history import HistoryPolicy
from ....scenarios.buying.buyer import Buyer
from ....scenarios.buying.replay import Decide
from ....scenarios.buying.terms import TERMS
from ....scenarios.errors import ScenarioError, shown, suggest
from ....scenarios.plugins import python_object
from ....sim.arrays import Floats

OPTIMAL, COVER = "optimal", "weeks-of-cover"
Policies: TypeAlias = "Iterable[Any] | Mapping[str, Any] | object | None"


def labelled(policies: Policies) -> dict[str, Any]:
    """Each policy as it was given, by label. The two of ours are added unless one is named."""
    entries: list[tuple[str | None, Any]]
    if isinstance(policies, Mapping):
        entries = [(str(label), each) for label, each in policies.items()]
    elif isinstance(policies, Iterable) and not isinstance(policies, str):
        entries = [(None, each) for each in policies]
    else:
        entries = [] if policies is None else [(None, policies)]
    if not any(isinstance(each, str) and each in (OPTIMAL, COVER) for _, each in entries):
        entries[:0] = [(None, OPTIMAL), (None, COVER)]
    found: dict[str, Any] = {}
    for label, policy in entries:
        usual = _checked_name(policy)
        name, repeat = label or usual, 1
        while name in found:
            repeat += 1
            name = f"{label or usual} ({repeat})"
        found[name] = policy
    return found


def decider(policy: Any, buyer: Buyer, first: int, cover: Floats) -> Decide:
    """What gives a policy's orders. Its period 1 is the history's period `first`."""
    if policy == OPTIMAL:
        return lambda view, stock: buyer.outlook(first + view.period - 1).orders(stock)
    if policy == COVER:
        return lambda view, stock: buyer.cover_orders(first + view.period - 1, stock, cover)
    own = python_object(policy) if isinstance(policy, str) else policy
    asked = HistoryPolicy(
        call(own) if isinstance(own, type) else own,
        buyer.history.index,
        lambda period: _past(buyer, first + period - 1),
    )
    return lambda view, _: asked.orders(view)


def _checked_name(policy: Any) -> str:
    if isinstance(policy, str) and ".py" not in policy:
        if policy not in (OPTIMAL, COVER):
            remedy = suggest(policy, [OPTIMAL, COVER, "FILE.py:CLASS"])
            raise ScenarioError(f"There is no policy named {shown(policy)}. {remedy}")
        return policy
    own = python_object(policy) if isinstance(policy, str) else policy
    if not callable(getattr(own, "orders", None)):
        remedy = "Give a class or an object with a method orders(view)."
        raise ScenarioError(f"{shown(policy)} is no policy. {remedy}")
    return (own if isinstance(own, type) else type(own)).__name__


def _past(buyer: Buyer, now: int) -> dict[str, Any]:
    """Copies, so that a policy can neither change the record nor reach its later periods."""
    history, terms = buyer.history, buyer.terms

    def frame(values: Floats) -> pd.DataFrame:
        return pd.DataFrame(values[:, :now].copy(), history.index, history.dates(0, now))

    return {
        "date": history.dates(now, 1)[0],
        "dates": lambda count: history.dates(now, count),
        "sales": frame(np.where(history.is_recorded[:, :now], history.units[:, :now], np.nan)),
        "available": frame(history.available),
        "features": {name: frame(values) for name, values in history.features.items()},
        "terms": pd.DataFrame({name: getattr(terms, name) for name in TERMS}, history.index),
    }
