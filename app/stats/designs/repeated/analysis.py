"""Repeated measures, with or without groups of subjects. Everything follows from one table of sums of products."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from ....errors import Problems, listed
from ....language import say
from ...arrays import Floats
from ...distributions.tails import chi_square_tail, f_tail
from ...inputs import rules
from ...inputs.exact import Number
from ...inputs.group import Group
from ...inputs.observations import dense_ranks, mid_ranks
from ...inputs.sample import Sample
from ...inputs.summaries import Summaries, weighted_spread
from ...methods.comparisons import Comparisons
from ...methods.means import GroupResult, group_results
from ...results import INLINE, ChiSquareTest, Notes, Primary, Row, Undefined, error_row, tested_row
from .comparisons import AtOccasion, WithinGroup, at_occasions, paired_tests, within_groups
from .subjects import Subjects, read_subjects


@dataclass(frozen=True)
class SizedRow(Row):
    """The partial η² counts the effect's own error only. The generalized one also counts the other error."""

    partial_eta_squared: float | None = None
    generalized_eta_squared: float | None = None


@dataclass(frozen=True)
class WithinRow(SizedRow):
    """`p` assumes sphericity, and `p_greenhouse_geisser` does not."""

    p_greenhouse_geisser: float | None = None


@dataclass(frozen=True)
class RepeatedTable:
    """`subjects` is the error of `group`; `error` is that of `occasion` and `interaction`."""

    group: SizedRow | None
    subjects: Row
    occasion: WithinRow
    interaction: WithinRow | None
    error: Row


@dataclass(frozen=True)
class Mauchly:
    statistic: float
    chi_square: float
    df: int
    p: float


@dataclass(frozen=True)
class Sphericity:
    greenhouse_geisser: float | None
    mauchly: Mauchly | None


@dataclass(frozen=True)
class OccasionResult:
    occasion: str
    group: str | None
    summary: GroupResult = field(metadata=INLINE)


@dataclass(frozen=True)
class RepeatedResult:
    """`subjects` counts the complete ones, and `left_out` names the others.

    `comparisons` are of the occasions, over all subjects. `within_groups` and `at_occasions` need several groups.
    """

    confidence: float
    alpha: float
    primary: Primary
    subjects: int
    left_out: tuple[str, ...]
    anova: RepeatedTable
    sphericity: Sphericity
    friedman: ChiSquareTest | None
    cells: tuple[OccasionResult, ...]
    comparisons: Comparisons
    within_groups: tuple[WithinGroup, ...] | None
    at_occasions: tuple[AtOccasion, ...] | None
    notes: Notes
    _table: Subjects = field(repr=False, compare=False)
    _data: Summaries = field(repr=False, compare=False)


class _Model:
    """`profiles` are the groups' means less their level, and `products` the sums of products of what is left."""

    def __init__(self, table: Subjects) -> None:
        self.k, self.sizes = len(table.occasions), np.bincount(table.group_of).astype(float)
        self.df = len(table.group_of) - len(self.sizes)
        units = table.values.units.reshape(-1, self.k)
        # Each subject's first value is subtracted exactly, so that a subject's level costs no accuracy.
        rises = Sample(units - units[:, :1], table.values.exponent).floats()
        levels = Sample(units[:, 0], table.values.exponent).floats(less=units[0, 0]) + rises.mean(axis=1)
        centred = rises - rises.mean(axis=1, keepdims=True)
        self.profiles = np.array([centred[table.group_of == at].mean(axis=0) for at in range(len(self.sizes))])
        self.levels = np.bincount(table.group_of, levels) / self.sizes
        residuals = _without_noise(centred - self.profiles[table.group_of], centred)
        self.products: Floats = residuals.T @ residuals
        self.ss_subjects = self.k * float((_without_noise(levels - self.levels[table.group_of], levels) ** 2).sum())
        # Type III: each group counts alike in an occasion's mean, whose variance is this share of one value's.
        self.means, self.share = (
            _without_noise(self.profiles.mean(axis=0), centred),
            float((1 / self.sizes).mean()) / len(self.sizes),
        )


def _without_noise(left: Floats, source: Floats) -> Floats:
    return np.where(np.abs(left) > 1e-13 * np.abs(source).max(), left, 0)


def _table(model: _Model, epsilon: float | None, alpha: float) -> RepeatedTable:
    k, groups = model.k, len(model.sizes)
    subjects, error = (
        error_row(model.ss_subjects, model.df),
        error_row(float(model.products.trace()), (k - 1) * model.df),
    )

    def sized(ss: float, df: int, against: Row) -> SizedRow:
        row = tested_row(ss, df, against, alpha)
        if row.f is None:
            return SizedRow(**asdict(row))
        partial, generalized = (ss / (ss + it) for it in (against.ss or 0, model.ss_subjects + (error.ss or 0)))
        return SizedRow(**asdict(row), partial_eta_squared=partial, generalized_eta_squared=generalized)

    def within(ss: float, df: int) -> WithinRow:
        row = sized(ss, df, error)
        corrected = (
            None if row.f is None or epsilon is None else f_tail(row.f, epsilon * df, epsilon * (k - 1) * model.df)
        )
        return WithinRow(**asdict(row), p_greenhouse_geisser=corrected)

    occasion = within(float(model.means @ model.means) / model.share, k - 1)
    if groups == 1:
        return RepeatedTable(None, subjects, occasion, None, error)
    interaction = within(sum(weighted_spread(it, model.sizes) for it in model.profiles.T), (k - 1) * (groups - 1))
    group = sized(k * weighted_spread(model.levels, model.sizes), groups - 1, subjects)
    return RepeatedTable(group, subjects, occasion, interaction, error)


def _mauchly(model: _Model) -> Mauchly:
    p, df = model.k - 1, model.df
    if p == 1:
        raise Undefined(say("With two occasions, sphericity always holds."))
    roots = np.linalg.eigvalsh(model.products)[1:]
    if df < p or roots[0] <= 1e-12 * roots[-1]:
        raise Undefined(
            say("Mauchly's test needs more subjects than occasions, and differences that vary in every way.")
        )
    log_w = min(float(np.log(roots / roots.mean()).sum()), 0.0)
    scaled_df, degrees = df - (2 * p * p + p + 2) / (6 * p), p * (p + 1) // 2 - 1
    statistic = abs(scaled_df * log_w)
    second_order = (p + 2) * (p - 1) * (p - 2) * (2 * p**3 + 6 * p * p + 3 * p + 2) / (288 * (scaled_df * p) ** 2)
    first, second = chi_square_tail(statistic, degrees), chi_square_tail(statistic, degrees + 4)
    return Mauchly(math.exp(log_w), statistic, degrees, min(first + second_order * (second - first), 1.0))


def _friedman(table: Subjects) -> ChiSquareTest:
    if len(table.groups) > 1:
        raise Undefined(say("Friedman's test is for a single group of subjects."))
    k, codes = len(table.occasions), dense_ranks(table.values.units)
    # Ranked all at once, with each subject's values lifted above those of the one before.
    subject = np.arange(codes.size) // k
    ranks = (mid_ranks(dense_ranks(subject * codes.size + codes)) - subject * k - (k + 1) / 2).reshape(-1, k)
    if not ranks.any():
        raise Undefined(say("Friedman's test is undefined, because no subject's values differ."))
    statistic = (k - 1) * float((ranks.sum(axis=0) ** 2).sum() / (ranks**2).sum())
    return ChiSquareTest(statistic, k - 1, chi_square_tail(statistic, k - 1))


def repeated(observations: Iterable[Mapping[str, Any]], *, confidence: Number = 0.95) -> RepeatedResult:
    """Test whether the same subjects' means differ between occasions, and between groups. Raises `InputError`.

    Each observation has a `subject`, an `occasion`, a `value` and perhaps a `group`. Incomplete subjects are left out.
    """
    problems = Problems()
    table = problems.check("observations", read_subjects, observations, None)
    alpha = rules.read_alpha(confidence, problems)
    problems.raise_any()
    assert table is not None

    notes, model = Notes(), _Model(table)
    if table.left_out:
        notes["left_out"] = say("Left out, because they lack an occasion: {names}.", names=listed(table.left_out, 30))
    epsilon = None
    if trace := float(model.products.trace()):
        epsilon = min(1 / (model.k - 1) / float(((model.products / trace) ** 2).sum()), 1.0)
    else:
        notes["anova"] = say("F is undefined for the occasions, because all subjects change in just the same way.")
    anova = _table(model, epsilon, alpha)
    if anova.group and anova.group.f is None:
        notes["anova.group"] = say("F is undefined for the groups, because their subjects' means do not vary.")
    places = [(at, group) for group in range(len(table.groups)) for at in range(model.k)]
    data = Summaries([_cell(table, *it) for it in places])
    summaries = group_results(data, alpha, notes)
    grouped = len(table.groups) > 1
    return RepeatedResult(
        confidence=float(confidence),
        alpha=alpha,
        primary=Primary("greenhouse-geisser", anova.occasion.p_greenhouse_geisser),
        subjects=len(table.group_of),
        left_out=tuple(table.left_out),
        anova=anova,
        sphericity=Sphericity(epsilon, notes.attempt("mauchly", _mauchly, model)),
        friedman=notes.attempt("friedman", _friedman, table),
        cells=tuple(
            OccasionResult(table.occasions[at], table.groups[group] or None, it)
            for (at, group), it in zip(places, summaries, strict=True)
        ),
        comparisons=paired_tests(table, alpha),
        within_groups=notes.attempt("within_groups", within_groups, table, alpha) if grouped else None,
        at_occasions=notes.attempt("at_occasions", at_occasions, table, data.groups, alpha) if grouped else None,
        notes=notes,
        _table=table,
        _data=data,
    )


def _cell(table: Subjects, occasion: int, group: int) -> Group:
    units = table.values.units[occasion :: len(table.occasions)][table.group_of == group]
    name = ", ".join([table.groups[group]] * (len(table.groups) > 1) + [table.occasions[occasion]])
    return Group(1, 0)._with(Sample(units, table.values.exponent))._named(name)
