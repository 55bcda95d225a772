"""Which segments of customers meet at the same sellers, if only through other segments."""

from collections.abc import Sequence


def catchments(sellers_seen: Sequence[Sequence[int]]) -> list[list[int]]:
    """The segments of each connected part of a market, by union-find over the sellers."""
    parent: dict[int, int] = {}

    def root(seller: int) -> int:
        while (above := parent.setdefault(seller, seller)) != seller:
            parent[seller] = seller = parent[above]
        return seller

    for sellers in sellers_seen:
        for seller in sellers[1:]:
            parent[root(seller)] = root(sellers[0])
    parts: dict[int, list[int]] = {}
    for segment, sellers in enumerate(sellers_seen):
        parts.setdefault(root(sellers[0]), []).append(segment)
    return list(parts.values())
