"""What sellers believe of a world whose tables may have other rows than they planned for."""

from typing import Any

from .tables import MarketTables

_CAST = ("products", "sellers", "segments", "suppliers", "ranges", "lanes")
_NAMED = ("product", "seller", "segment", "supplier")


def aligned(belief: MarketTables, world: MarketTables) -> MarketTables:
    """The belief with the world's horizon and rows, so that one place means one thing in both.

    Sellers can see who and what is there. They know a row's true numbers only if it is new to them.
    """
    names = {what: {None, *(row.name for row in getattr(world, f"{what}s"))} for what in _NAMED}

    def exists(row: Any) -> bool:
        return all(vars(row).get(what) in known for what, known in names.items())

    update: dict[str, Any] = {"periods": world.periods, "fleet": belief.fleet or world.fleet}
    for table, rows in belief:
        if not isinstance(rows, tuple) or rows == getattr(world, table):
            continue
        update[table] = tuple(filter(exists, rows))
        if table in _CAST:
            believed = {_identity(row): row for row in update[table]}
            update[table] = tuple(believed.get(_identity(x), x) for x in getattr(world, table))
    return belief.model_copy(update=update)


def _identity(row: Any) -> tuple[Any, ...]:
    return tuple(getattr(row, column) for column in row.identity)
