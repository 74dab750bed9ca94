"""One group's N, mean and spread, and the rules they must meet."""

import copy
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Self

from .. import limits
from ..errors import Problems
from . import rules
from .exact import EXACT, Number, half_unit, to_decimal

GROUP_KEYS = ("name", "n", "mean", "sd", "se")


@dataclass(frozen=True, init=False)
class Group:
    """A group given by `n`, `mean` and `sd` or `se`.

    Numbers are kept as decimals; pass strings to keep trailing zeros. Raises `InputError`.
    """

    n: int
    mean: Decimal
    sd: Decimal | None
    se: Decimal | None
    name: str

    def __init__(
        self,
        n: Number | None = None,
        mean: Number | None = None,
        sd: Number | None = None,
        se: Number | None = None,
        *,
        name: str | None = None,
    ) -> None:
        problems = Problems()
        vars(self).update(name=problems.check("name", rules.label, name, ""))
        vars(self).update(_summary(n, mean, sd, se, problems))
        problems.raise_any()

    @property
    def _variance(self) -> float | None:
        if self.n == 1:
            return None
        if self.sd is not None:
            return float(EXACT.multiply(self.sd, self.sd))
        assert self.se is not None
        return float(EXACT.multiply(EXACT.multiply(self.se, self.se), self.n))

    def _named(self, name: str) -> Self:
        twin = copy.copy(self)
        vars(twin).update(name=name)
        return twin


Groups = Iterable[Group | Mapping[str, Any]]


def _summary(n: object, mean: object, sd: object, se: object, problems: Problems) -> dict[str, object]:
    if n is None:
        problems.add("n", "Enter N, the number of observations.")
    if mean is None:
        problems.add("mean", "Enter the mean.")
    size = problems.optional("n", rules.whole_number(1, limits.GROUP_SIZE, "N"), n)
    centre = problems.optional("mean", to_decimal, mean)
    deviation = problems.optional("sd", rules.not_negative("An SD"), sd)
    error = problems.optional("se", rules.not_negative("An SE"), se)
    if size == 1:
        if deviation or error:
            problems.add("sd" if deviation else "se", "One observation has no spread. Check N, or leave this empty.")
    elif sd is None and se is None:
        problems.add("sd", "Enter the SD or the SE.")
    elif size and deviation is not None and error is not None and not _agree(size, deviation, error):
        implied = float(deviation) / math.sqrt(size)
        problems.add("se", f"SD and SE disagree: an SD of {deviation} means an SE of {implied:.4g}. Keep only one.")
    return {"n": size, "mean": centre, "sd": deviation, "se": error}


def _agree(n: int, sd: Decimal, se: Decimal) -> bool:
    root = math.sqrt(n)
    return abs(float(sd) - float(se) * root) <= half_unit(sd) + half_unit(se) * root + 1e-13 * float(sd)


def read_groups(groups: object, problems: Problems) -> list[Group]:
    """The groups, each with its own name. The list is empty when any of them has a problem."""
    checked = rules.records("groups", groups, rules.record(Group, GROUP_KEYS), problems)
    names = rules.distinct_names("groups", (group.name for group in checked), "Group", problems)
    if checked and all(group.n == 1 for group in checked):
        problems.add("groups", "Every group has N = 1, so the spread within groups is unknown. One N must be above 1.")
    return [group._named(name) for group, name in zip(checked, names, strict=True)]
