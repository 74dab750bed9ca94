"""The data of a factorial design, and the rules that they must meet."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, product
from typing import Any

import numpy as np

from .... import limits
from ....errors import InputError, Problem, Problems, labelled, listed, path, quoted, refusal
from ....language import say
from ...arrays import Floats, Indices
from ...inputs import rules
from ...inputs.group import GROUP_KEYS, Group
from ...inputs.records import Labels, as_objects, read_labels, read_values
from ...inputs.sample import Sample
from ...inputs.summaries import Summaries

KEYS = "abcd"


@dataclass(frozen=True, eq=False)
class Trial:
    """A row is an observation or, with `summaries`, a cell. `cells` index the grid, whose last factor runs fastest.

    `response` is less `centre`, which was subtracted exactly. `key` is the request's key for the data.
    """

    factors: Sequence[str]
    levels: Sequence[Sequence[str]]
    cells: Indices
    response: Floats
    centre: float
    key: str
    summaries: Summaries | None = None
    values: Sample | None = None
    blocks: Labels | None = None
    subjects: Labels | None = None
    covariates: Mapping[str, Floats] = field(default_factory=dict)

    @property
    def sizes(self) -> list[int]:
        return [len(it) for it in self.levels]

    @property
    def codes(self) -> tuple[Indices, ...]:
        return np.unravel_index(self.cells, self.sizes)

    @property
    def cell_levels(self) -> list[tuple[str, ...]]:
        return list(product(*self.levels))

    def combined(self, factors: Sequence[int]) -> Indices:
        """Each row's cell among those of these factors alone."""
        codes, found = self.codes, np.zeros(len(self.cells), np.intp)
        for at in factors:
            found = found * self.sizes[at] + codes[at]
        return found

    def chosen(self, kept: Indices) -> "Trial":
        assert self.values is not None
        blocks, subjects = (
            it and replace(it, codes=it.codes[kept]).as_they_come() for it in (self.blocks, self.subjects)
        )
        return replace(
            self,
            cells=self.cells[kept],
            response=self.response[kept],
            values=replace(self.values, units=self.values.units[kept]),
            blocks=blocks,
            subjects=subjects,
            covariates={name: it[kept] for name, it in self.covariates.items()},
        )


def subsets(factors: Sequence[int], least: int = 1) -> list[tuple[int, ...]]:
    return [it for size in range(least, len(factors) + 1) for it in combinations(factors, size)]


def key_of(factors: Sequence[int]) -> str:
    return "".join(KEYS[at] for at in sorted(factors))


def read_names(given: object, least: int, most: int) -> list[str]:
    names = [rules.label(it) for it in rules.as_list([] if given is None else given)]
    if not least <= len(names) <= most or not all(names) or len(set(names)) < len(names):
        raise refusal(say("Give from {least} to {most} different names.", least=least, most=most))
    return names


def _columns(items: Sequence[Mapping[str, Any]], key: str, count: int) -> list[Sequence[object]]:
    lists = [it.get(key, ()) for it in items]
    names_key = "factors" if key == "levels" else key
    for at, own in enumerate(lists):
        if not isinstance(own, (list, tuple)) or len(own) != count:
            raise refusal(
                say("Give a list of {count}, one for each name in {key}.", count=count, key=names_key), path(at, key)
            )
    return list(zip(*lists, strict=True))


def _grid(items: Sequence[Mapping[str, Any]], factors: Sequence[str]) -> tuple[list[list[str]], Indices]:
    problems = Problems()
    labels = [read_labels(it, "levels", problems) for it in _columns(items, "levels", len(factors))]
    problems.raise_any()
    sizes = [len(it.names) for it in labels]
    if min(sizes) < 2:
        raise refusal(
            say(
                "Each factor needs at least two levels, and {factors} has one.", factors=quoted(factors[sizes.index(1)])
            )
        )
    if math.prod(sizes) > limits.FACTORIAL_CELLS:
        raise refusal(
            say(
                "The factors make {count} cells, and the limit is {limit}.",
                count=math.prod(sizes),
                limit=limits.FACTORIAL_CELLS,
            )
        )
    return [it.names for it in labels], np.asarray(np.ravel_multi_index([it.codes for it in labels], sizes))


def refuse_empty_cells(trial: Trial) -> None:
    empty = np.flatnonzero(np.bincount(trial.cells, minlength=math.prod(trial.sizes)) == 0).tolist()
    if empty:
        names = listed((quoted(", ".join(trial.cell_levels[at]), 60) for at in empty[:9]), 4)
        raise refusal(
            say(
                "There is no value for {names}. Without every combination, the effects cannot be told apart. "
                "Leave out a level or a factor, or take each combination as one group. The two-way ANOVA takes "
                "empty cells.",
                names=names,
            ),
            trial.key,
        )


def read_cells(cells: object, factors: Sequence[str]) -> Trial:
    items, problems = rules.as_list(cells), Problems()
    if not 2 <= len(items) <= limits.FACTORIAL_CELLS or not all(isinstance(it, Mapping) for it in items):
        raise refusal(
            say(
                "Give from 2 to {limit} cells, each with its levels, N, mean and SD or SE.",
                limit=limits.FACTORIAL_CELLS,
            )
        )
    rule = rules.record(Group, GROUP_KEYS)
    rest = ({key: it for key, it in item.items() if key != "levels"} for item in items)
    groups = [problems.check(str(at), rule, it, None) for at, it in enumerate(rest)]
    problems.raise_any()
    levels, codes = _grid(items, factors)
    for at, code in enumerate(codes.tolist()):
        if code in codes[:at]:
            raise refusal(say("This combination of levels stands twice. Is a factor missing?"), path(at, "levels"))
    data = Summaries([it for it in groups if it])
    return Trial(factors, levels, codes, data.deviations, float(data.grand_mean), "cells", data)


def _centred(sample: Sample, present: Indices) -> tuple[Floats, float]:
    first = sample.units[present[0]]
    rises = sample.floats(less=first)
    return rises - rises[present].mean(), float(first) * 10.0**sample.exponent + float(rises[present].mean())


def _covariate(column: Sequence[object], present: Indices) -> Floats:
    try:
        sample, given = read_values(column, "covariates")
    except InputError as error:
        raise InputError(Problem(it.field, labelled(say("A covariate"), it.message)) for it in error.problems) from None
    if not given[present].all():
        raise refusal(say("Give each covariate's value."), path(int(present[given[present].argmin()]), "covariates"))
    return _centred(sample, present)[0]


def read_observations(observations: object, factors: Sequence[str], covariates: Sequence[str]) -> tuple[Trial, int]:
    """The trial, and how many observations have no value."""
    keys = ("value", "levels", "block", "subject", "covariates")
    items, problems = as_objects(observations, keys, limits.FACTORIAL_OBSERVATIONS), Problems()
    blocks, subjects = (
        read_labels(given, key, problems) if any(it not in (None, "") for it in given) else None
        for key in ("block", "subject")
        for given in [[it.get(key) for it in items]]
    )
    problems.raise_any()
    values, has_a_value = read_values([it.get("value") for it in items], "value")
    present = np.flatnonzero(has_a_value)
    if not present.size:
        raise refusal(say("No observation has a value."))
    columns = _columns(items, "covariates", len(covariates))
    measured = {name: _covariate(it, present) for name, it in zip(covariates, columns, strict=True)}
    levels, cells = _grid(items, factors)
    trial = Trial(
        factors, levels, cells, *_centred(values, present), "observations", None, values, blocks, subjects, measured
    )
    return trial if len(present) == len(items) else trial.chosen(present), len(items) - len(present)
