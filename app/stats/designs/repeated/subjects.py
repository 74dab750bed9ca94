"""Observations of subjects on occasions, as a table of the complete subjects."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from .... import cost, limits
from ....errors import InputError, Problem, Problems, listed, path, quoted, refusal
from ...arrays import Indices
from ...inputs import rules
from ...inputs.sample import Sample, read_sample

_KEYS = frozenset({"subject", "occasion", "value", "group"})


@dataclass(frozen=True)
class Subjects:
    """`values` runs through each complete subject's occasions in turn. `group_of` indexes `groups`."""

    occasions: list[str]
    groups: list[str]
    group_of: Indices
    values: Sample
    left_out: list[str]


class _Names:
    """Numbers the names in the order in which they come. Each is checked once."""

    def __init__(self, key: str) -> None:
        self.key, self.codes, self._seen = key, dict[str, int](), dict[str, int]()

    def code(self, given: object) -> int:
        if isinstance(given, str) and given in self._seen:
            return self._seen[given]
        try:
            name = rules.label(given)
        except InputError as error:
            raise refusal(error.problems[0].message, self.key) from None
        if not name and self.key != "group":
            raise refusal(f"Name the {self.key}.", self.key)
        code = self._seen[given if isinstance(given, str) else name] = self.codes.setdefault(name, len(self.codes))
        return code


def read_subjects(observations: object) -> Subjects:
    items: list[Any] = rules.as_list([] if observations is None else observations)
    if not 4 <= len(items) <= limits.REPEATED_OBSERVATIONS:
        raise refusal(
            f"Give from 4 to {limits.REPEATED_OBSERVATIONS:,} observations, each with its subject and occasion."
        )
    cost.expect(len(items) > cost.FEW_CELLS)
    problems, names, codes = Problems(), [_Names(it) for it in ("subject", "occasion", "group")], []
    for at, item in enumerate(items):
        try:
            if not isinstance(item, Mapping) or not _KEYS.issuperset(item):
                raise refusal("Give an object with the keys subject, occasion and value, and perhaps group.")
            codes.append([it.code(item.get(it.key)) for it in names])
        except InputError as error:
            problems.absorb(error, str(at))
    problems.raise_any()
    present = np.array([it.get("value") is not None for it in items])
    try:
        sample = read_sample([it["value"] if there else Decimal(0) for it, there in zip(items, present, strict=True)])
    except InputError as error:
        raise InputError(Problem(path(it.field, "value"), it.message) for it in error.problems) from None
    return _tabulated(*([*it.codes] for it in names), codes=np.array(codes), present=present, sample=sample)


def _tabulated(*names: list[str], codes: Indices, present: np.ndarray, sample: Sample) -> Subjects:
    (subjects, occasions, groups), (subject, occasion, group) = names, codes.T
    if not 2 <= len(occasions) <= limits.OCCASIONS:
        raise refusal(f"Give from 2 to {limits.OCCASIONS} occasions. There are {len(occasions):,}.")
    if len(groups) > limits.PAIRWISE_GROUPS or ("" in groups and len(groups) > 1):
        raise refusal(f"Give every subject a group, of up to {limits.PAIRWISE_GROUPS}, or give none a group.")
    group_of = group[np.unique(subject, return_index=True)[1]]
    for at in np.flatnonzero(group != group_of[subject])[:1].tolist():
        message = f"{quoted(subjects[subject[at]])} stands in two groups. Give each subject its own name and one group."
        raise refusal(message, path(at, "value"))
    places, first = np.unique(subject * len(occasions) + occasion, return_index=True)
    for at in np.setdiff1d(np.arange(len(codes)), first)[:1].tolist():
        twice = f"{quoted(subjects[subject[at]])} has a value for {quoted(occasions[occasion[at]])} already."
        raise refusal(f"{twice} Give one for each occasion, such as the mean of its replicates.", path(at, "value"))
    complete = np.bincount(subject[present], minlength=len(subjects)) == len(occasions)
    left_out = [subjects[it] for it in np.flatnonzero(~complete).tolist()]
    kept, group_of = np.unique(group_of[complete], return_inverse=True)
    if complete.sum() <= max(len(kept), 1):
        lacking = f" These lack an occasion: {listed(map(quoted, left_out))}." * bool(left_out)
        raise refusal(
            f"Too few subjects have a value on every occasion: there must be more of them than groups.{lacking}"
        )
    units = sample.units[first[complete[places // len(occasions)]]]
    return Subjects(occasions, [groups[it] for it in kept.tolist()], group_of, Sample(units, sample.exponent), left_out)
