"""Double-entry books for money and units."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats
from .trace import Trace

OUTSIDE = "(outside)"
"""Everyone who is not in the market: the origin of goods, and the payee of costs."""

_ROUNDING = 1e-6


class UnbalancedBooksError(RuntimeError):
    """The books disagree with what the agents did. This is a fault in the code, not the input."""


class Ledger:
    """Every movement of money or units between named parties, in each replication.

    Amounts have one row for each replication, or broadcast to that. An agent that lives in a single
    replication, such as a vehicle, gives its `row` and that row's amount.
    """

    def __init__(self, rows: int, items: Sequence[str], trace: Trace) -> None:
        self.items = tuple(items)
        self._rows = rows
        self._trace = trace
        self._no_units = partial(np.zeros, (rows, len(self.items)))
        self._payments: dict[tuple[str, str, str], Floats] = defaultdict(partial(np.zeros, rows))
        self._holdings: dict[str, Floats] = defaultdict(self._no_units)
        self._movements: dict[tuple[str, str, str], Floats] = defaultdict(self._no_units)

    def pay(
        self, payer: str, payee: str, amount: ArrayLike, reason: str, row: int | None = None
    ) -> None:
        """Move money."""
        self._payments[payer, payee, reason][_select(row)] += np.asarray(amount)
        if self._trace.enabled and not row and (money := float(np.ravel(amount)[0])):
            self._trace.record(payer, f"pays {reason}", other=payee, money=money)

    def move(
        self, source: str, destination: str, units: ArrayLike, reason: str, row: int | None = None
    ) -> None:
        """Move units, given with one column for each item."""
        rows, units = _select(row), np.asarray(units)
        self._holdings[source][rows] -= units
        self._holdings[destination][rows] += units
        self._movements[source, destination, reason][rows] += units
        if self._trace.enabled and not row:
            first = np.broadcast_to(units, (self._rows, len(self.items)))[0]
            for item in np.flatnonzero(first):
                name, amount = self.items[item], float(first[item])
                self._trace.record(source, reason, other=destination, item=name, units=amount)

    def paid(self, party: str, reason: str | None = None) -> Floats:
        """All that a party has paid, or what it has paid for one reason."""
        return self._sum_payments(0, party, reason)

    def received(self, party: str, reason: str | None = None) -> Floats:
        """All that a party has been paid, or what it has been paid for one reason."""
        return self._sum_payments(1, party, reason)

    def profit(self, party: str) -> Floats:
        """What a party has been paid, less what it has paid."""
        return self.received(party) - self.paid(party)

    def held(self, party: str) -> Floats:
        """The units of each item that a party holds now."""
        return self._holdings[party].copy()

    def moved(self, party: str, reason: str) -> Floats:
        """The units of each item that have left or reached a party for one reason."""
        total = self._no_units()
        for (source, destination, why), units in self._movements.items():
            if why == reason and party in (source, destination):
                total += units
        return total

    def reconcile(self, party: str, counted: Floats) -> None:
        """Check a physical count of a party's units against the books."""
        if not np.allclose(self._holdings[party], counted, rtol=_ROUNDING, atol=_ROUNDING):
            raise UnbalancedBooksError(f"the stock of {party} differs from its books")

    def audit(self) -> None:
        """Check that nobody gave away units that it did not have, and that all money is finite."""
        for party, units in self._holdings.items():
            if party != OUTSIDE and not (units >= -_ROUNDING).all():
                raise UnbalancedBooksError(f"{party} holds a negative number of units")
        for (payer, _, reason), amount in self._payments.items():
            if not np.isfinite(amount).all():
                raise UnbalancedBooksError(f"{payer} paid an undefined amount as {reason}")

    def _sum_payments(self, side: int, party: str, reason: str | None) -> Floats:
        # Sorted, as the order in which entries first appear can depend on the other rows.
        total = np.zeros(self._rows)
        for entry in sorted(self._payments):
            if entry[side] == party and reason in (None, entry[2]):
                total += self._payments[entry]
        return total


def _select(row: int | None) -> int | slice:
    return slice(None) if row is None else row
