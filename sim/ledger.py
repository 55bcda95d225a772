"""Double-entry books for money and units."""

from bisect import insort
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats, Ints
from .trace import Trace

OUTSIDE = "(outside)"
"""Everyone who is not in the market: the origin of goods, and the payee of costs."""

_ROUNDING = 1e-6
_Entry = tuple[str, str, str]
"""A payer, a payee and a reason."""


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
        self._all_items = np.arange(len(self.items))
        self._payments: dict[_Entry, Floats] = {}
        self._entries: dict[tuple[int, str], list[_Entry]] = defaultdict(list)
        """By side and party. Sorted, as the order in which they appear can depend on other rows."""
        self._items_of: dict[str, Ints] = {}
        self._columns: dict[tuple[str, int], tuple[Ints, Ints]] = {}
        self._holdings: dict[str, Floats] = {}
        self._moved: dict[tuple[str, str], Floats] = {}

    def restrict(self, party: str, items: Ints) -> None:
        """Give a party columns for these items alone, in rising order, before it holds any."""
        self._items_of[party] = items

    def items_of(self, party: str) -> Ints:
        """The items for which a party has columns."""
        return self._items_of.get(party, self._all_items)

    def columns(self, party: str, items: Ints) -> Ints | slice:
        """Where a party has these items."""
        own = self.items_of(party)
        if len(items) == len(own):
            return slice(None)
        if own is self._all_items:
            return items
        if (party, id(items)) not in self._columns:  # keeping `items` keeps its id from reuse
            self._columns[party, id(items)] = items, own.searchsorted(items)
        return self._columns[party, id(items)][1]

    def pay(
        self, payer: str, payee: str, amount: ArrayLike, reason: str, row: int | None = None
    ) -> None:
        """Move money."""
        if (entry := (payer, payee, reason)) not in self._payments:
            self._payments[entry] = np.zeros(self._rows)
            for side in 0, 1:
                insort(self._entries[side, entry[side]], entry)
        self._payments[entry][_select(row)] += np.asarray(amount)
        if self._trace.enabled and not row and (money := float(np.ravel(amount)[0])):
            self._trace.record(payer, f"pays {reason}", other=payee, money=money)

    def move(
        self,
        source: str,
        destination: str,
        units: ArrayLike,
        reason: str,
        row: int | None = None,
        items: Ints | None = None,
    ) -> None:
        """Move units, with a column for each of `items`: by default, those that both can hold."""
        rows, units = _select(row), np.asarray(units)
        if items is None:
            items = min(self.items_of(source), self.items_of(destination), key=len)
        for party, change in (source, -units), (destination, units):
            if (party, reason) not in self._moved:
                self._moved[party, reason] = self._no_units(party)
            place = rows, self.columns(party, items)
            self._holding(party)[place] += change
            self._moved[party, reason][place] += units
        if self._trace.enabled and not row:
            first = np.broadcast_to(units, (self._rows, len(items)))[0]
            for column in np.flatnonzero(first):
                name, amount = self.items[items[column]], float(first[column])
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
        return self._holding(party).copy()

    def moved(self, party: str, reason: str) -> Floats:
        """The units of each item that have left or reached a party for one reason."""
        return self._no_units(party) + self._moved.get((party, reason), 0.0)

    def reconcile(self, party: str, counted: Floats) -> None:
        """Check a physical count of a party's units against the books."""
        books = self._holding(party)
        if (books != counted).any() and not np.allclose(books, counted, _ROUNDING, _ROUNDING):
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
        total = np.zeros(self._rows)
        for entry in self._entries.get((side, party), ()):
            if reason in (None, entry[2]):
                total += self._payments[entry]
        return total

    def _holding(self, party: str) -> Floats:
        if party not in self._holdings:
            self._holdings[party] = self._no_units(party)
        return self._holdings[party]

    def _no_units(self, party: str) -> Floats:
        return np.zeros((self._rows, len(self.items_of(party))))


def _select(row: int | None) -> int | slice:
    return slice(None) if row is None else row
