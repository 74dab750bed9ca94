"""Two-way analysis of variance: crossed or nested, with fixed or random factors."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field

from ....errors import Problems, refusal
from ....language import say, sentences
from ...inputs import rules
from ...inputs.cell import Cells, read_cells
from ...inputs.exact import Number
from ...inputs.observations import pool_of
from ...methods.assumptions import Assumptions, check_assumptions
from ...methods.comparisons import OF_MODELS
from ...methods.components import Component, component
from ...methods.distribution_free import TwoFactorTests, model_residuals, two_factor_tests
from ...methods.means import GroupResult, group_results
from ...methods.permutation import BOUNDED, DEFAULT_SEED, Effort
from ...methods.transforms import BackTransformed, back_transformed, transformed
from ...methods.two_factors import Factorial
from ...methods.variances import bartlett
from ...results import INLINE, ChiSquareTest, Notes, Row, error_row, tested_row
from .comparisons import Family, compare_levels


@dataclass(frozen=True)
class EffectRow(Row):
    """`denominator` names the row whose mean square F is taken over."""

    denominator: str = "error"
    partial_eta_squared: float | None = None


@dataclass(frozen=True)
class TwoWayTable:
    """When B is nested, `b` is B within A. `interaction` is None where the model has none."""

    a: EffectRow
    b: EffectRow
    interaction: EffectRow | None
    error: Row
    total: Row


@dataclass(frozen=True)
class TwoWayComponents:
    """None for a fixed factor."""

    a: Component | None
    b: Component | None
    interaction: Component | None
    error: Component
    total: Component


@dataclass(frozen=True)
class CellResult:
    a: str
    b: str
    summary: GroupResult = field(metadata=INLINE)


@dataclass(frozen=True)
class TwoWayResult:
    """`components` is None unless a factor is random."""

    confidence: float
    alpha: float
    ss_type: int
    random: tuple[str, ...]
    nested: bool
    anova: TwoWayTable
    components: TwoWayComponents | None
    bartlett: ChiSquareTest | None
    cells: tuple[CellResult, ...]
    comparisons: tuple[Family, ...]
    transform: str | None
    back_transformed: BackTransformed | None = field(metadata=INLINE)
    assumptions: Assumptions | None = field(metadata=INLINE)
    distribution_free: TwoFactorTests | None = field(metadata=INLINE)
    notes: Notes
    _model: Factorial = field(repr=False, compare=False)


def _random_factors(value: object) -> tuple[str, ...]:
    return tuple(sorted({rules.one_of(("a", "b"))(factor) for factor in rules.as_list(value)}))


def _check_model(model: Factorial, random: Sequence[str]) -> None:
    if not model.data.df_within + model.lack_of_fit.df:
        advice = say("Leave the interaction out, or use randomized blocks.") if model.interaction else ""
        raise refusal(
            sentences(say("With N = 1 in every cell, nothing is left to estimate the error from."), advice), "cells"
        )
    if random and not model.balanced:
        raise refusal(
            say(
                "Random factors need the same N in every cell and no empty cell. Otherwise no mean square is the "
                "right denominator, and F would be wrong. Treat the factors as fixed, or fit a mixed model to "
                "the observations."
            ),
            "random",
        )
    if model.nested and tuple(random) == ("a",):
        raise refusal(say("Levels that are nested in a random factor are random too. Make B random as well."), "random")


def _denominator(name: str, model: Factorial, random: Sequence[str]) -> str:
    """By the restricted model: a factor is tested over the interaction when the other factor is random."""
    if model.nested:
        return "b" if name == "a" and "b" in random else "error"
    return "interaction" if model.interaction and {"a": "b", "b": "a"}.get(name) in random else "error"


def _rows(model: Factorial, random: Sequence[str], alpha: float, notes: Notes) -> tuple[dict[str, EffectRow], Row]:
    data = model.data
    error = error_row(data.ss_within + model.ss(model.lack_of_fit), data.df_within + model.lack_of_fit.df)
    rows: dict[str, EffectRow] = {}
    # An effect can only be tested over one that stands below it.
    for name, effect in reversed(model.effects.items()):
        if effect is None:
            notes["anova.type"] = say("Type III main effects cannot be estimated with an empty cell. Type II can.")
            rows[name] = EffectRow(None, None)
            continue
        denominator = _denominator(name, model, random)
        against, ss = rows.get(denominator, error), model.ss(effect)
        row = tested_row(ss, effect.df, against, alpha)
        if not effect.df:
            notes["anova.df"] = say("An effect with 0 df cannot be estimated from the cells that are filled.")
        elif row.f is None:
            notes["anova.f"] = say("F is undefined where the mean square in its denominator is 0.")
        share = None if row.f is None else ss / (ss + (against.ss or 0))
        rows[name] = EffectRow(**asdict(row), denominator=denominator, partial_eta_squared=share)
    if model.empty_cells:
        notes["anova.empty"] = (
            say(
                "Empty cells: {count}. Nothing can be said about those combinations of levels, and the "
                "interaction has fewer df.",
                count=model.empty_cells,
            )
            if model.interaction
            else say(
                "Empty cells: {count}. Nothing can be said about those combinations of levels unless the factors "
                "simply add.",
                count=model.empty_cells,
            )
        )
    return rows, error


def _components(
    model: Factorial, rows: Mapping[str, EffectRow], error: Row, random: Sequence[str], notes: Notes
) -> TwoWayComponents:
    variances = {"error": error.ms or 0.0}
    for name, row in rows.items():
        if name in random or name == "interaction":
            is_cells = name == "interaction" or (name == "b" and model.nested)
            per_level = model.data.total / (len(model.cells) if is_cells else len(model.levels[name]))
            variances[name] = ((row.ms or 0) - (rows.get(row.denominator, error).ms or 0)) / per_level
            if variances[name] < 0:
                variances[name] = 0.0
                notes["components.floor"] = say("A component that came out negative is set to 0.")
    variances["total"] = sum(variances.values())
    if "interaction" in variances and len(random) == 1:
        # In the restricted model the interaction sums to 0 over the fixed levels, which takes away part of it.
        count = len(model.levels["b" if "a" in random else "a"])
        variances["total"] -= variances["interaction"] / count
        notes["components.total"] = say(
            "With one factor fixed, {share} of the interaction counts in the total.", share=f"{count - 1}/{count}"
        )
    parts = {name: component(variance, model.data.grand_mean, notes) for name, variance in variances.items()}
    return TwoWayComponents(parts.get("a"), parts.get("b"), parts.get("interaction"), parts["error"], parts["total"])


def two_way(
    cells: Cells,
    *,
    confidence: Number = 0.95,
    ss_type: int = 2,
    interaction: bool = True,
    random: Iterable[str] = (),
    nested: bool = False,
    transform: str | None = None,
    seed: int = DEFAULT_SEED,
    comparisons: str = "tukey",
    _effort: Effort = BOUNDED,
) -> TwoWayResult:
    """Test two factors, A and B, and their interaction. Raises `InputError`.

    `ss_type` is 1 (A, then B), 2 or 3. `random` lists the random factors, of "a" and "b". `nested` puts B within A.
    `transform` and `seed` are as for `one_way`. `comparisons` is "tukey" or "lsd".
    """
    problems = Problems()
    checked = read_cells(cells, problems)
    alpha = rules.read_alpha(confidence, problems)
    ss_type = problems.check("ss_type", rules.whole_number(1, 3, say("The type")), ss_type, 2)
    problems.check("interaction", rules.yes_or_no, interaction, True)
    problems.check("nested", rules.yes_or_no, nested, False)
    factors: tuple[str, ...] = problems.check("random", _random_factors, random, ())
    seed = rules.read_seed(seed, problems)
    problems.check("comparisons", rules.one_of(OF_MODELS), comparisons, "")
    checked = transformed(checked, transform, "cells", problems)
    problems.raise_any()

    notes = Notes()
    model = Factorial(checked, interaction=interaction, nested=nested, ss_type=ss_type)
    _check_model(model, factors)
    data = model.data
    rows, error = _rows(model, factors, alpha, notes)
    total = Row(data.ss_between + data.ss_within, data.total - 1)
    errors = {name: rows.get(row.denominator, error) for name, row in rows.items()}
    summaries = group_results(data, alpha, notes)
    families = compare_levels(model, errors, factors, comparisons, alpha, notes)
    pairs = [(family.within or "", pair) for family in families for pair in family.comparisons.pairs]
    pool = pool_of(checked, notes)
    return TwoWayResult(
        confidence=float(confidence),
        alpha=alpha,
        ss_type=ss_type,
        random=factors,
        nested=nested,
        anova=TwoWayTable(rows["a"], rows["b"], rows.get("interaction"), error, total),
        components=_components(model, rows, error, factors, notes) if factors else None,
        bartlett=notes.attempt("bartlett", bartlett, data),
        cells=tuple(CellResult(cell.a, cell.b, it) for cell, it in zip(checked, summaries, strict=True)),
        comparisons=families,
        transform=transform,
        back_transformed=back_transformed(transform, summaries, pairs, notes),
        assumptions=check_assumptions(pool, model_residuals(pool, model), notes) if pool else None,
        distribution_free=two_factor_tests(pool, model, rows, factors, seed, _effort, notes) if pool else None,
        notes=notes,
        _model=model,
    )
