"""Synthetic purchases of households who keep their segment."""

import numpy as np
import pandas as pd

import retailsim as rs


def purchases(scenario, households, occasions, seed=0, whole_range=1.0):
    """Each household is of one of a market's logit segments, and chooses by its own draws.

    Prices vary between their bounds. A product is on the shelf with the chance `whole_range`.
    """
    scenario, rng = rs.load(scenario), np.random.default_rng(seed)
    products, segments = scenario.products, scenario.segments
    worth = {(row.segment, row.product): row.value for row in scenario.values}
    value = np.array([[worth[s.name, p.name] for p in products] for s in segments])
    size, noise = np.array([(s.arrivals, s.noise_scale) for s in segments]).T
    segment = rng.choice(len(segments), households, p=size / size.sum()).repeat(occasions)
    low, high = np.array([(p.min_price, p.max_price) for p in products]).T
    price = rng.uniform(low, high, (len(segment), len(products))).round(1)
    offered = rng.random(price.shape) < whole_range
    taste = noise[segment, None] * rng.gumbel(size=(len(segment), len(products) + 1))
    utility = np.pad(np.where(offered, value[segment] - price, -np.inf), ((0, 0), (0, 1))) + taste
    trip, product = np.nonzero(offered)
    columns = {
        "customer": trip // occasions + 1,
        "occasion": trip % occasions + 1,
        "product": [products[k].name for k in product],
        "chosen": (utility.argmax(axis=1)[trip] == product).astype(int),
        "price": price[trip, product],
    }
    return pd.DataFrame(columns)
