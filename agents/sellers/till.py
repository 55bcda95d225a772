"""What a seller's customers did."""

from dataclasses import dataclass

from ...sim.arrays import Floats

# What is counted for each offer. The last two are counted against the first choice.
DEMAND, SALES, FRESHEST, TAKINGS, TURNED_AWAY, SWITCHED = range(6)
COUNTS = 6


@dataclass(frozen=True)
class Till:
    """Counts by replication and offer, for one period or summed over several."""

    counts: Floats

    @property
    def demand(self) -> Floats:
        """Customers whose first choice it was."""
        return self.counts[..., DEMAND]

    @property
    def sales(self) -> Floats:
        """Units sold, as a first choice or a second."""
        return self.counts[..., SALES]

    @property
    def freshest(self) -> Floats:
        """Those of them that were taken as the freshest on the shelf, and not as the oldest."""
        return self.counts[..., FRESHEST]

    @property
    def takings(self) -> Floats:
        """Money paid."""
        return self.counts[..., TAKINGS]

    @property
    def turned_away(self) -> Floats:
        """Customers who wanted it and found it sold out."""
        return self.counts[..., TURNED_AWAY]

    @property
    def substitutions(self) -> Floats:
        """Those of them who bought something else."""
        return self.counts[..., SWITCHED]

    @property
    def lost_sales(self) -> Floats:
        """Those of them who bought nothing."""
        return self.turned_away - self.substitutions
