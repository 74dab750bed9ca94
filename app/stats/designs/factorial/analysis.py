"""The factorial analysis of variance."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from .... import limits
from ....errors import Problems, listed, quoted, refusal
from ....language import say
from ...inputs import rules
from ...inputs.exact import Number
from ...inputs.group import Group
from ...inputs.observations import pool_of
from ...inputs.summaries import Summaries
from ...methods.assumptions import Assumptions, check_assumptions
from ...methods.comparisons import OF_MODELS
from ...methods.means import GroupResult, group_results
from ...results import INLINE, ByKey, FTest, Notes, Row
from ..two_way.comparisons import Family
from .fit import EffectRow, Fit
from .means import Mean, adjusted_means, families
from .plots import Covariate, PlotFit
from .subjects import SubjectFit
from .trial import KEYS, Trial, read_cells, read_names, read_observations, refuse_empty_cells


@dataclass(frozen=True)
class CellResult:
    levels: tuple[str, ...]
    summary: GroupResult = field(metadata=INLINE)


@dataclass(frozen=True)
class FactorialResult:
    """`anova` and `means` call the factors a to d. `cells` are as observed, and `means` are adjusted.

    `comparisons` are made `within` the levels of that factor, where they name a level.
    """

    confidence: float
    alpha: float
    ss_type: int
    factors: tuple[str, ...]
    whole_plot: tuple[str, ...]
    within_subjects: tuple[str, ...]
    anova: ByKey[Row]
    means: ByKey[tuple[Mean, ...] | None]
    cells: tuple[CellResult, ...]
    comparisons: tuple[Family, ...]
    within: str | None
    covariates: tuple[Covariate, ...]
    equal_slopes: FTest | None
    assumptions: Assumptions | None = field(metadata=INLINE)
    notes: Notes
    _fit: Fit = field(repr=False, compare=False)
    _data: Summaries = field(repr=False, compare=False)
    _method: str = field(repr=False, compare=False)


def effects_of(anova: Mapping[str, Row]) -> dict[str, EffectRow]:
    """Those of the factors, without the blocks."""
    return {key: it for key, it in anova.items() if isinstance(it, EffectRow) and key != "block"}


def _place(factors: Sequence[str], given: object) -> int:
    name = rules.label(given)
    for names, wanted in (
        (factors, name),
        ([it.casefold() for it in factors], name.casefold()),
        (KEYS[: len(factors)], name),
    ):
        if wanted in list(names):
            return list(names).index(wanted)
    raise refusal(
        say("{name} is no factor. Choose from {names}.", name=quoted(name), names=listed(map(quoted, factors)))
    )


def _places(factors: Sequence[str], given: object) -> list[int]:
    return sorted({_place(factors, it) for it in rules.as_list(given)})


def _summaries(trial: Trial) -> Summaries:
    """Each cell as a group, in the grid's order."""
    names = [", ".join(it) for it in trial.cell_levels]
    if trial.summaries:
        groups = [trial.summaries.groups[at] for at in np.argsort(trial.cells).tolist()]
    else:
        assert trial.values is not None
        parts = np.split(
            trial.values.units[np.argsort(trial.cells, kind="stable")], np.cumsum(np.bincount(trial.cells))[:-1]
        )
        groups = [Group(1, 0)._with(replace(trial.values, units=it)) for it in parts]
    return Summaries([it._named(name) for it, name in zip(groups, names, strict=True)])


def _what_to_compare(fit: Fit, alpha: float) -> list[tuple[int, int | None]]:
    """Each factor; but first, of the strongest interaction of two, the second within the levels of the first."""
    pairs = {key: p for key, it in effects_of(fit.anova).items() if len(key) == 2 and (p := it.chosen_p) is not None}
    strongest = min(pairs, key=pairs.__getitem__, default="")
    simple = [(KEYS.index(strongest[1]), KEYS.index(strongest[0]))] if strongest and pairs[strongest] < alpha else []
    return [*simple, *((at, None) for at in range(len(fit.trial.factors)))]


def _note_what_is_missing(anova: Mapping[str, Row], lost: int, notes: Notes) -> None:
    if lost:
        notes["anova.lost"] = say("Observations without a value were left out: {lost}.", lost=lost)
    for row in effects_of(anova).values():
        if not row.df:
            notes["anova.df"] = say("An effect with 0 df is absorbed by the blocks, and cannot be tested.")
        elif row.f is None:
            notes["anova.f"] = say("F is undefined where the mean square in its denominator is 0.")


def factorial(
    factors: Iterable[str],
    cells: Iterable[Mapping[str, Any]] | None = None,
    *,
    observations: Iterable[Mapping[str, Any]] | None = None,
    covariates: Iterable[str] | None = None,
    whole_plot: Iterable[str] = (),
    ss_type: int | None = None,
    compare: str | None = None,
    within: str | None = None,
    comparisons: str = "tukey",
    confidence: Number = 0.95,
    _brief: bool = False,
) -> FactorialResult:
    """Test one to four factors and all their interactions. Raises `InputError`.

    Give `cells`, each with its `levels` and a group's summary; or `observations`, each with its `value` and `levels`,
    and perhaps a `block`, a `subject` or `covariates`. `whole_plot` lists the factors that were applied to whole plots.
    The levels of `compare` are compared, perhaps `within` each level of another factor, by "tukey" or "lsd".
    """
    problems, notes = Problems(), Notes()
    names: list[str] = problems.check("factors", partial(read_names, least=1, most=len(KEYS)), factors, [])
    measured: list[str] = problems.check(
        "covariates", partial(read_names, least=0, most=limits.COVARIATES), covariates, []
    )
    if (cells is None) == (observations is None):
        problems.add("observations", say("Give either the cells' summaries or the observations."))
    elif cells is not None and measured:
        problems.add("covariates", say("Covariates need the observations."))
    problems.raise_any()
    alpha = rules.read_alpha(confidence, problems)
    whole: list[int] = problems.check("whole_plot", partial(_places, names), whole_plot, [])
    kind = problems.optional("ss_type", rules.whole_number(2, 3, say("The type")), ss_type)
    method = problems.check("comparisons", rules.one_of(OF_MODELS), comparisons, "tukey")
    first, second = (
        problems.optional(key, partial(_place, names), it) for key, it in (("compare", compare), ("within", within))
    )
    if second is not None and first in (None, second):
        problems.add("within", say("Name another factor whose levels are to be compared."))
    if cells is not None:
        trial, lost = problems.optional("cells", partial(read_cells, factors=names), cells), 0
    else:
        read = partial(read_observations, factors=names, covariates=measured)
        trial, lost = problems.optional("observations", read, observations) or (None, 0)
    problems.raise_any()
    assert trial is not None
    refuse_empty_cells(trial)
    if trial.subjects and whole:
        raise refusal(say("Give subjects or whole plots, not both. A subject is a whole plot already."), "whole_plot")

    kind = kind or (3 if trial.subjects else 2)
    fit = SubjectFit(trial, kind, alpha, notes) if trial.subjects else PlotFit(trial, whole, kind, alpha)
    _note_what_is_missing(fit.anova, lost, notes)
    wanted = _what_to_compare(fit, alpha) if first is None else [(first, second)]
    # A row in the table of many outcomes has no room for checks, nor for the pairs of each factor.
    needed = [] if _brief and len(names) > 1 else wanted
    compared = [own for it in needed for own in notes.attempt("comparisons", families, fit, *it, method, alpha) or ()]
    means = ByKey[tuple[Mean, ...] | None]()
    for at, levels in enumerate([] if _brief else trial.levels):
        means[KEYS[at]] = notes.attempt("means", adjusted_means, fit, [at], levels, alpha)
    data = _summaries(fit.trial)
    pool = None if trial.summaries or _brief else pool_of(data.groups, notes)
    return FactorialResult(
        confidence=float(confidence),
        alpha=alpha,
        ss_type=kind,
        factors=tuple(names),
        whole_plot=tuple(names[at] for at in whole),
        within_subjects=tuple(names[at] for at in fit.within) if isinstance(fit, SubjectFit) else (),
        anova=fit.anova,
        means=means,
        cells=tuple(map(CellResult, trial.cell_levels, group_results(data, alpha, Notes()))),
        comparisons=tuple(compared),
        within=None if wanted[0][1] is None else names[wanted[0][1]],
        covariates=fit.covariates if isinstance(fit, PlotFit) else (),
        equal_slopes=notes.attempt("equal_slopes", fit.equal_slopes) if measured and isinstance(fit, PlotFit) else None,
        assumptions=check_assumptions(pool, fit.residuals, notes, pool) if pool else None,
        notes=notes,
        _fit=fit,
        _data=data,
        _method=method,
    )
