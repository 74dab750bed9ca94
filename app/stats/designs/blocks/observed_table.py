"""The observations of a block design or Latin square, reduced to margins and exact residuals."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations, product
from typing import Any

import numpy as np

from .... import limits
from ....errors import Problems, listed, path, quoted, refusal
from ....language import say, sentences
from ....shapes import part_of
from ...arrays import Floats
from ...inputs import rules
from ...inputs.exact import EXACT, to_decimal
from ...inputs.observations import Pool
from ...inputs.sample import Sample, integers, read_sample
from ...methods.transforms import transformed_samples
from .margin import Margin

Observations = Iterable[Mapping[str, Any]]


@dataclass(frozen=True)
class ObservedTable:
    """`by_treatment` holds the observations, and `scaled_residuals` the residuals times their number."""

    margins: list[Margin]
    by_treatment: Pool
    scaled_residuals: Pool

    @property
    def residuals(self) -> Floats:
        return self.scaled_residuals.whole.floats() / self.by_treatment.total


def read_observed_table(
    factors: Sequence[str], observations: object, transform: object, problems: Problems
) -> ObservedTable | None:
    """None when there are problems. `factors` are the keys that classify an observation, the treatment first."""
    items: list[Any] = problems.check("observations", rules.as_list, observations, [])
    if not 4 <= len(items) <= limits.MARGIN_OBSERVATIONS:
        problems.add("observations", say("Give from 4 to {limit} observations.", limit=limits.MARGIN_OBSERVATIONS))
        return None
    read = [
        problems.optional(path("observations", at), lambda it: _observation(it, factors), item or {})
        for at, item in enumerate(items)
    ]
    records = [record for record in read if record]
    if problems:
        return None
    labels = {factor: [names[at] for names, _ in records] for at, factor in enumerate(factors)}
    _check_layout(labels, problems)
    values = [read_sample([value for _, value in records])]
    (sample,) = transformed_samples(values, transform, lambda _, index: path("observations", index, "value"), problems)
    return None if problems else _reduced(labels, sample)


def _observation(item: object, factors: Sequence[str]) -> tuple[list[str], Decimal]:
    if not isinstance(item, Mapping):
        raise refusal(say("Give an object with the keys {keys}.", keys=listed([*factors, "value"])))
    problems = Problems()
    rules.check_keys(item, (*factors, "value"), problems)
    names = [problems.check(factor, rules.label, item.get(factor), "") for factor in factors]
    for factor, name in zip(factors, names, strict=True):
        if not name:
            problems.add(factor, say("Give a name here."))
    value = problems.check("value", to_decimal, item.get("value"), Decimal(0))
    problems.raise_any()
    return names, value


def _cell(factors: tuple[str, str], names: tuple[str, str]) -> str:
    first, second = (f"{part_of(it).one.lower()} {quoted(name)}" for it, name in zip(factors, names, strict=True))
    return say("{first} in {second}", first=first, second=second)


def _check_layout(labels: Mapping[str, list[str]], problems: Problems) -> None:
    """Each level of one factor must meet each level of every other exactly once."""
    least = len(labels)
    for factor, names in labels.items():
        if not least <= len(set(names)) <= limits.GROUPS:
            problems.add(
                "observations",
                say(
                    "In this design, the number {of_part} must be from {least} to {most}.",
                    of_part=part_of(factor).of,
                    least=least,
                    most=limits.GROUPS,
                ),
            )
            return
    for (one, ones), (other, others) in combinations(labels.items(), 2):
        seen = set()
        for index, pair in enumerate(zip(ones, others, strict=True)):
            if pair in seen:
                twice = say("This is a second value for {cell}.", cell=_cell((one, other), pair))
                problems.add(
                    path("observations", index, "value"), sentences(twice, say("This design has one in each."))
                )
            seen.add(pair)
        if gap := next((it for it in product(dict.fromkeys(ones), dict.fromkeys(others)) if it not in seen), None):
            lacking = say("There is no value for {cell}.", cell=_cell((one, other), gap))
            problems.add("observations", sentences(lacking, say("This design needs one in each.")))


def _reduced(labels: Mapping[str, list[str]], sample: Sample) -> ObservedTable:
    units, count = sample.units.astype(object), len(sample)
    scaled = count * units + (len(labels) - 1) * units.sum()
    margins, members = [], []
    for factor, names in labels.items():
        places: dict[str, list[int]] = {}
        for index, name in enumerate(names):
            places.setdefault(name, []).append(index)
        summaries = [Sample(sample.units[at], sample.exponent).mean_and_sd() for at in places.values()]
        means, sds = [mean for mean, _ in summaries], [sd or EXACT.create_decimal(0) for _, sd in summaries]
        margins.append(Margin(f"{factor}s", list(places), means, sds, count // len(places)))
        members.append(places)
        for at in places.values():
            scaled[at] -= len(places) * units[at].sum()
    slack = 4 * count * sample.slack
    if np.abs(scaled).max() <= slack:
        scaled[:] = 0

    def by_treatment(values: Sample) -> Pool:
        parts = [Sample(values.units[at], values.exponent, values.slack) for at in members[0].values()]
        return Pool(list(members[0]), parts)

    return ObservedTable(
        margins, by_treatment(sample), by_treatment(Sample(integers(scaled.tolist()), sample.exponent, slack))
    )
