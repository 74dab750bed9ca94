"""The paired t-test."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from ... import limits
from ...errors import InputError, Problems, path
from ...shapes import WHY_DIFFERENCES
from ..inputs import rules
from ..inputs.exact import Number
from ..inputs.group import Group
from ..inputs.observations import pool_of
from ..inputs.sample import TOO_MANY, Sample, integers, joined, read_sample
from ..inputs.summaries import Summaries
from ..methods.assumptions import Assumptions, check_assumptions
from ..methods.comparisons import Pair
from ..methods.effect_size import StandardizedDifference, standardized
from ..methods.estimates import Estimate, TTest
from ..methods.means import GroupResult, group_results
from ..methods.transforms import BackTransformed, back_transformed, transformed_samples
from ..methods.two_sample_ranks import RankTest, wilcoxon
from ..results import INLINE, Notes, Primary

_OCCASIONS = ("first", "second")


@dataclass(frozen=True)
class PairedResult:
    """The effect size is the mean difference over the SD of the differences."""

    confidence: float
    alpha: float
    primary: Primary
    differences: GroupResult
    t: TTest | None
    effect_size: StandardizedDifference | None
    transform: str | None
    back_transformed: BackTransformed | None = field(metadata=INLINE)
    assumptions: Assumptions | None = field(metadata=INLINE)
    wilcoxon: RankTest | None
    notes: Notes
    _data: Summaries = field(repr=False, compare=False)


def _from_summary(
    n: Number | None, mean: Number | None, sd: Number | None, se: Number | None, problems: Problems
) -> list[Group]:
    if sd is None and se is None:
        problems.add("sd", f"Enter the SD or the SE of the differences. {WHY_DIFFERENCES}")
    problems.optional("n", rules.whole_number(2, limits.GROUP_SIZE, "The number of pairs"), n)
    try:
        return [Group(n, mean, sd, se, name="Differences")]
    except InputError as error:
        problems.absorb(error)
        return []


def _read_pairs(first: object, second: object, problems: Problems) -> list[Sample]:
    read = [problems.check(name, read_sample, it, None) for name, it in zip(_OCCASIONS, (first, second), strict=True)]
    samples = [sample for sample in read if sample]
    if len(samples) == 2:
        one, other = map(len, samples)
        if one != other or one < 2:
            problems.add("second", f"Give two or more whole pairs. The lists hold {one:,} and {other:,} values.")
        elif one + other > limits.OBSERVATIONS:
            problems.add("second", TOO_MANY)
    return samples


def _differences(samples: Iterable[Sample]) -> Group:
    both = joined(list(samples))
    first, second = np.split(both.units, 2)
    units = first - second
    # Equal ratios have logarithms that differ by rounding alone, which must not pass for spread.
    if units.max() - units.min() <= 2 * both.slack:
        units[:] = units[0]
    return Group(1, 0, name="Differences")._with(Sample(integers(units.tolist()), both.exponent, both.slack))


def paired_t(
    n: Number | None = None,
    mean: Number | None = None,
    sd: Number | None = None,
    se: Number | None = None,
    *,
    first: Iterable[Number] | None = None,
    second: Iterable[Number] | None = None,
    confidence: Number = 0.95,
    test: str = "t",
    transform: str | None = None,
) -> PairedResult:
    """Test whether the mean difference within pairs is 0. Raises `InputError`.

    Give the summary of the differences, or the observations `first` and `second`; differences are first minus second.
    `test` is "t" or "ranks".
    """
    problems = Problems()
    observed = first is not None or second is not None
    if observed and any(given is not None for given in (n, mean, sd, se)):
        problems.add("first", "Give either the pairs or the summary of their differences, not both.")
    pairs = _read_pairs(first, second, problems) if observed else []
    summarised = [] if observed else _from_summary(n, mean, sd, se, problems)
    alpha = rules.read_alpha(confidence, problems)
    test = rules.read_test(test, ("t", "ranks"), problems, observed=observed)
    samples = transformed_samples(pairs, transform, lambda which, index: path(_OCCASIONS[which], index), problems)
    problems.raise_any()

    notes = Notes()
    data = Summaries(summarised or [_differences(samples)])
    (it,) = group_results(data, alpha, notes)
    t = notes.attempt("t", Estimate(it.mean, it.se or 0, data.df_within).tested, alpha)
    pool = pool_of(data.groups, notes)
    ranked = notes.attempt("wilcoxon", wilcoxon, pool.whole, alpha, notes) if pool else None
    p = (ranked._best_p if ranked else None) if test == "ranks" else t.p if t else None
    return PairedResult(
        confidence=float(confidence),
        alpha=alpha,
        primary=Primary(test, p),
        differences=it,
        t=t,
        effect_size=notes.attempt("effect_size", standardized, it.mean, data, alpha, notes),
        transform=transform,
        back_transformed=back_transformed(
            transform, [], [("", Pair("First", "Second", it.mean, t.ci if t else None, None))], notes
        ),
        assumptions=check_assumptions(pool, pool.residuals(), notes) if pool else None,
        wilcoxon=ranked,
        notes=notes,
        _data=data,
    )
