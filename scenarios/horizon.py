"""Rows that a scenario accepts, but that lie past its last period."""

from .display import counted
from .keys import Keys


def past_the_horizon(scenario: Keys) -> list[str]:
    """A note for each table with such rows. Every kind calls these keys `period` and `periods`."""
    last, notes = getattr(scenario, "periods", None), []
    for key, rows in vars(scenario).items():
        if not (isinstance(last, int) and isinstance(rows, tuple)):
            continue
        periods = (getattr(row, "period", None) for row in rows)
        if late := [period for period in periods if isinstance(period, int) and period > last]:
            which = "No row" if len(late) == len(rows) else "Not every row"
            notes.append(
                f"{which} of `{key}` is within the {counted(last, 'period')}: period {late[0]} "
                f"and any other after {last} play no part. Periods count from 1."
            )
    return notes
