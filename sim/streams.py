"""Named random streams for a block of replications."""

import hashlib

import numpy as np
from scipy.special import ndtri

from .arrays import Floats, Ints
from .draws import fill_children, fill_uniforms


class Streams:
    """Draws that depend only on the seed, the replication, a source's name and a position.

    Nothing is used up: asking twice gives the same numbers. So a source names one use of
    randomness, with whatever tells its occasions apart, as in `("spoilage", seller, period)`.
    """

    def __init__(self, seed: int, replications: range) -> None:
        self._seed = seed
        self._replications = replications

    def keys(self, *source: str | int) -> Ints:
        """The source's key in each replication, for the functions of `draws`."""
        name = "\0".join(map(str, (self._seed, *source)))
        digest = hashlib.blake2b(name.encode(errors="surrogatepass"), digest_size=8).digest()
        root = np.array([int.from_bytes(digest, "little", signed=True)], dtype=np.int64)
        keys = np.empty(len(self._replications), dtype=np.int64)
        fill_children(root, self._replications.start, keys[np.newaxis])
        return keys

    def uniforms(self, *source: str | int, count: int) -> Floats:
        """`count` uniform draws in each replication, strictly between 0 and 1."""
        return self.uniforms_at(np.arange(count), *source)

    def uniforms_at(self, positions: Ints, *source: str | int) -> Floats:
        """The uniform draws at some positions only."""
        draws = np.empty((len(self._replications), len(positions)))
        fill_uniforms(self.keys(*source), positions, draws)
        return draws

    def uniform(self, *source: str | int) -> Floats:
        """One uniform draw in each replication."""
        return self.uniforms(*source, count=1)[:, 0]

    def normals(self, *source: str | int, count: int) -> Floats:
        """`count` standard normal draws in each replication."""
        draws: Floats = ndtri(self.uniforms(*source, count=count))
        return draws
