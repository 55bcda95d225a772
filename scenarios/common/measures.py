"""The metrics that kinds with one store and one stock for each offer share."""

from collections.abc import Sequence

import numpy as np

from ...agents.policies.policy import NOT_ON_SALE
from ...agents.sellers.seller import Seller
from ...sim.arrays import Floats, row_totals
from ...sim.market import by_name


def listed_by(store: Seller) -> list[str]:
    """The offers that have a price."""
    listed = np.flatnonzero((store.prices < NOT_ON_SALE).any(axis=0))
    return [store.catalogue.names[offer] for offer in listed]


def store_metrics(store: Seller, names: Sequence[str], **more: Floats) -> dict[str, Floats]:
    """The store's money, `more`, its stock-outs, and the figures of each offer in `names`."""
    till, place = store.totals, {name: k for k, name in enumerate(store.catalogue.names)}
    columns = [place[name] for name in names]
    return {
        "profit": store.profit,
        "revenue": store.revenue,
        **more,
        "lost_sales": row_totals(till.lost_sales),
        "substitutions": row_totals(till.substitutions),
        **by_name("demand", names, till.demand[:, columns]),
        **by_name("sales", names, till.sales[:, columns]),
        **by_name("leftover", names, store.leftover[:, columns]),
    }
