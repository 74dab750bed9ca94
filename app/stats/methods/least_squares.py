"""Least squares by projection. An effect is an orthonormal basis, and its sum of squares the squared length of what is
projected on it, so no two large sums are ever subtracted.
"""

from collections.abc import Hashable, Mapping, Sequence

import numpy as np

from ...language import say
from ..arrays import Floats
from ..results import Undefined

# A term is the set of the things that it crosses. The intercept is the empty one.
Term = frozenset[Hashable]
_NEGLIGIBLE = 1e-9


def basis(columns: Floats, beyond: Floats | None = None) -> Floats:
    """Of the space that the columns span; or of what they add to the orthonormal columns of `beyond`."""
    lengths = np.linalg.norm(columns, axis=0)
    scaled = columns / np.where(lengths > 0, lengths, 1)
    if beyond is not None:
        scaled = scaled - beyond @ (beyond.T @ scaled)
    vectors, sizes, _ = np.linalg.svd(scaled, full_matrices=False)
    return np.asarray(vectors[:, sizes > _NEGLIGIBLE])


def contrasts(count: int) -> Floats:
    """Helmert's, of length 1: a row for each level, and columns that sum to 0."""
    steps = np.arange(1, count)
    matrix = np.triu(np.ones((count, count - 1))) - np.eye(count, count - 1, -1) * steps
    return np.asarray(matrix / np.sqrt(steps * (steps + 1)))


def crossed(sizes: Sequence[int], factors: Sequence[int]) -> Floats:
    """The orthonormal columns of these factors' interaction, with a row for each cell. The last factor runs fastest."""
    columns = np.ones((1, 1))
    for at, size in enumerate(sizes):
        columns = np.kron(columns, contrasts(size) if at in factors else np.full((size, 1), size**-0.5)).astype(float)
    return columns


def squared(part: Floats, whole: Floats) -> float:
    """What is left of an effect of exactly 0 is rounding noise."""
    ss = float((part**2).sum())
    return ss if ss > 1e-25 * float((whole**2).sum()) else 0.0


class LinearModel:
    """Each term's columns are kept in the coordinates of the whole model's space, which has few dimensions."""

    def __init__(self, terms: Mapping[Term, Floats]) -> None:
        self.space = basis(np.hstack(list(terms.values())))
        self.terms = {term: self.space.T @ columns for term, columns in terms.items()}
        self.df_residual = self.space.shape[0] - self.space.shape[1]
        self._columns = np.hstack(list(self.terms.values()))
        self._inverse = np.linalg.pinv(self._columns, rtol=1e-12)

    def effect(self, term: Term, ss_type: int, response: Floats) -> tuple[float, int]:
        """Its SS and df: by Type II after all terms that do not contain it, and by Type III after all others."""
        others = [it for other, it in self.terms.items() if other != term and (ss_type == 3 or not term < other)]
        own = basis(self.terms[term], basis(np.hstack(others)) if others else None)
        return squared(own.T @ (self.space.T @ response), response), own.shape[1]

    def residuals(self, response: Floats) -> Floats:
        left = response - self.space @ (self.space.T @ response)
        return left if squared(left, response) else np.zeros_like(left)

    def weights(self, combinations: Mapping[Term, Floats]) -> Floats:
        """For each combination of the coefficients, its weights in the model's space. Terms not named count 0."""
        count = len(next(iter(combinations.values())))
        wanted = np.hstack([combinations.get(term, np.zeros((count, it.shape[1]))) for term, it in self.terms.items()])
        found = wanted @ self._inverse
        if np.abs(found @ self._columns - wanted).max() > 1e-7 * np.abs(wanted).max():
            raise Undefined(say("These means cannot be estimated, because the blocks absorb a part of them."))
        return np.asarray(found)
