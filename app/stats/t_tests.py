"""Student's and Welch's t for two independent groups, and the paired t."""

import math
from dataclasses import dataclass, field

from scipy import special

from .. import limits
from ..errors import InputError, Problems
from ..shapes import WHY_DIFFERENCES
from . import rules
from .distributions import f_critical, f_tail, t_critical, t_two_sided
from .exact import Number
from .group import Group, Groups, read_groups
from .means import GroupResult, group_results
from .results import Interval, Notes, Undefined, around
from .summaries import Summaries
from .variances import satterthwaite


@dataclass(frozen=True)
class TTest:
    """`p_one_sided` is in the observed direction. `ci` is the interval of the difference, and `se` its SE."""

    statistic: float
    df: float
    p: float
    p_one_sided: float
    critical: float
    critical_one_sided: float
    se: float
    ci: Interval


@dataclass(frozen=True)
class VarianceRatio:
    """The larger variance over the smaller."""

    statistic: float
    df1: int
    df2: int
    p: float
    p_one_sided: float
    critical_one_sided: float


@dataclass(frozen=True)
class StandardizedDifference:
    cohens_d: float
    hedges_g: float | None


@dataclass(frozen=True)
class TTestResult:
    """`difference` is the first mean minus the second."""

    confidence: float
    alpha: float
    difference: float
    student: TTest | None
    welch: TTest | None
    variance_ratio: VarianceRatio | None
    effect_size: StandardizedDifference | None
    groups: tuple[GroupResult, ...]
    notes: Notes
    _data: Summaries = field(repr=False, compare=False)


@dataclass(frozen=True)
class PairedResult:
    """The effect size is the mean difference over the SD of the differences."""

    confidence: float
    alpha: float
    differences: GroupResult
    t: TTest | None
    effect_size: StandardizedDifference | None
    notes: Notes
    _data: Summaries = field(repr=False, compare=False)


def _tested(difference: float, se: float, df: float, alpha: float) -> TTest:
    if not se:
        raise Undefined("t is undefined, because there is no spread to compare the difference against.")
    t, critical = difference / se, t_critical(alpha, df)
    p = t_two_sided(t, df)
    return TTest(t, df, p, p / 2, critical, abs(t_critical(2 * alpha, df)), se, around(difference, critical * se))


def welch_t(data: Summaries, alpha: float) -> TTest:
    data.require_variances("Welch's t", zero_allowed=True)
    shares = data.variances / data.n
    return _tested(data.difference(0, 1), math.sqrt(shares.sum()), satterthwaite(shares, data.n - 1), alpha)


def _variance_ratio(data: Summaries, alpha: float) -> VarianceRatio:
    data.require_variances("The ratio of the variances")
    larger, smaller = (0, 1) if data.variances[0] >= data.variances[1] else (1, 0)
    ratio = float(data.variances[larger] / data.variances[smaller])
    df1, df2 = data.groups[larger].n - 1, data.groups[smaller].n - 1
    upper = f_tail(ratio, df1, df2)
    return VarianceRatio(ratio, df1, df2, 2 * min(upper, 1 - upper), upper, f_critical(alpha, df1, df2))


def _standardized(difference: float, data: Summaries, notes: Notes) -> StandardizedDifference:
    if not data.ms_within:
        raise Undefined("The effect size is undefined, because the SD is 0.")
    d, df = difference / math.sqrt(data.ms_within), data.df_within
    if df < 2:
        notes["effect_size"] = "Hedges' g needs at least 2 df."
        return StandardizedDifference(d, None)
    return StandardizedDifference(d, d * float(special.poch((df - 1) / 2, 0.5)) / math.sqrt(df / 2))


def t_test(groups: Groups, *, confidence: Number = 0.95) -> TTestResult:
    """Compare the means of two independent groups. Raises `InputError`."""
    problems = Problems()
    checked = read_groups(groups, problems)
    if len(checked) > 2:
        problems.add("groups", f"A t-test compares two groups, and there are {len(checked)}. Use the one-way ANOVA.")
    alpha = rules.read_alpha(confidence, problems)
    problems.raise_any()

    notes = Notes()
    data = Summaries(checked)
    difference = data.difference(0, 1)
    pooled_se = math.sqrt(data.ms_within * (1 / data.n).sum())
    return TTestResult(
        confidence=float(confidence),
        alpha=alpha,
        difference=difference,
        student=notes.attempt("student", _tested, difference, pooled_se, data.df_within, alpha),
        welch=notes.attempt("welch", welch_t, data, alpha),
        variance_ratio=notes.attempt("variance_ratio", _variance_ratio, data, alpha),
        effect_size=notes.attempt("effect_size", _standardized, difference, data, notes),
        groups=group_results(data, alpha, notes),
        notes=notes,
        _data=data,
    )


def _summarised_differences(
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


def paired_t(
    n: Number | None = None,
    mean: Number | None = None,
    sd: Number | None = None,
    se: Number | None = None,
    *,
    confidence: Number = 0.95,
) -> PairedResult:
    """Test whether the mean difference within `n` pairs is 0. Raises `InputError`."""
    problems = Problems()
    checked = _summarised_differences(n, mean, sd, se, problems)
    alpha = rules.read_alpha(confidence, problems)
    problems.raise_any()

    notes = Notes()
    data = Summaries(checked)
    (differences,) = group_results(data, alpha, notes)
    return PairedResult(
        confidence=float(confidence),
        alpha=alpha,
        differences=differences,
        t=notes.attempt("t", _tested, differences.mean, differences.se or 0, data.df_within, alpha),
        effect_size=notes.attempt("effect_size", _standardized, differences.mean, data, notes),
        notes=notes,
        _data=data,
    )
