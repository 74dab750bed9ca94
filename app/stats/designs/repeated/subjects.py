"""Observations of subjects on occasions, as a table of the complete subjects."""

from dataclasses import dataclass

import numpy as np

from .... import limits
from ....errors import listed, path, quoted, refusal
from ...arrays import Indices
from ...inputs.records import Labels, read_records
from ...inputs.sample import Sample


@dataclass(frozen=True)
class Subjects:
    """`values` runs through each complete subject's occasions in turn. `group_of` indexes `groups`."""

    occasions: list[str]
    groups: list[str]
    group_of: Indices
    values: Sample
    left_out: list[str]


def read_subjects(observations: object) -> Subjects:
    records = read_records(observations, ("subject", "occasion"), ("group",), limits.REPEATED_OBSERVATIONS)
    subject, occasion = records.labels["subject"], records.labels["occasion"]
    group = records.labels.get("group") or Labels([""], np.zeros(len(records), np.intp))
    k = len(occasion.names)
    if not 2 <= k <= limits.OCCASIONS:
        raise refusal(f"Give from 2 to {limits.OCCASIONS} occasions. There are {k:,}.")
    if len(group.names) > limits.PAIRWISE_GROUPS or ("" in group.names and len(group.names) > 1):
        raise refusal(f"Give every subject a group, of up to {limits.PAIRWISE_GROUPS}, or give none a group.")
    group_of = group.codes[np.unique(subject.codes, return_index=True)[1]]
    for at in np.flatnonzero(group.codes != group_of[subject.codes])[:1].tolist():
        message = f"{quoted(subject.at(at))} stands in two groups. Give each subject its own name and one group."
        raise refusal(message, path(at, "value"))
    places, first = np.unique(subject.codes * k + occasion.codes, return_index=True)
    if len(first) < len(records):
        at = int(np.setdiff1d(np.arange(len(records)), first)[0])
        twice = f"{quoted(subject.at(at))} has a value for {quoted(occasion.at(at))} already."
        raise refusal(f"{twice} Give one for each occasion, such as the mean of its replicates.", path(at, "value"))
    complete = np.bincount(subject.codes[records.present], minlength=len(subject.names)) == k
    left_out = [subject.names[it] for it in np.flatnonzero(~complete).tolist()]
    kept, group_of = np.unique(group_of[complete], return_inverse=True)
    if complete.sum() <= max(len(kept), 1):
        message = "Too few subjects have a value on every occasion: there must be more of them than groups."
        if left_out:
            message += f" These lack an occasion: {listed(map(quoted, left_out))}."
        raise refusal(message)
    values = Sample(records.values.units[first[complete[places // k]]], records.values.exponent)
    return Subjects(occasion.names, [group.names[it] for it in kept.tolist()], group_of, values, left_out)
