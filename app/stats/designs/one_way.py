"""One-way analysis of variance."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...errors import Problems, listed, quoted
from ...language import say
from ..inputs import rules
from ..inputs.exact import Number
from ..inputs.group import Groups, read_groups
from ..inputs.observations import pool_of
from ..inputs.pooled_spread import read_pooled
from ..inputs.summaries import Summaries
from ..methods.assumptions import Assumptions, check_assumptions
from ..methods.comparisons import METHODS, Comparisons, compare
from ..methods.components import Components, variance_components
from ..methods.contrasts import Contrast, contrasts_of, read_contrasts
from ..methods.distribution_free import OneFactorTests, one_factor_tests
from ..methods.effect_size import EffectSize, effect_size
from ..methods.means import GroupResult, group_results
from ..methods.permutation import BOUNDED, DEFAULT_SEED, Effort
from ..methods.rank_tests import dunn_comparisons, least_rank_p
from ..methods.rounding.check import FRounding, f_rounding, read_claimed
from ..methods.rounding.unrounded import read_digits
from ..methods.transforms import BackTransformed, back_transformed, transformed
from ..methods.trend import Trend, read_doses, trend_of
from ..methods.variances import bartlett, brown_forsythe, welch
from ..results import INLINE, ChiSquareTest, FTest, Notes, Primary, Row, error_row, tested_row

# Each test, and the comparisons that go with it.
TESTS = {"classic": "tukey", "welch": "games-howell", "ranks": "dunn"}


@dataclass(frozen=True)
class OneWayTable:
    between: Row
    within: Row
    total: Row


@dataclass(frozen=True)
class OneWayResult:
    """A part that does not exist for the input is None, with the reason in `notes`."""

    confidence: float
    alpha: float
    primary: Primary
    pooled_ci_df: str
    grand_mean: float
    anova: OneWayTable
    bartlett: ChiSquareTest | None
    groups: tuple[GroupResult, ...]
    welch: FTest | None
    brown_forsythe: FTest | None
    effect_size: EffectSize | None
    components: Components
    comparisons: Comparisons | None
    contrasts: Sequence[Contrast] | None
    trend: Trend | None
    rounding: FRounding | None
    transform: str | None
    back_transformed: BackTransformed | None = field(metadata=INLINE)
    assumptions: Assumptions | None = field(metadata=INLINE)
    distribution_free: OneFactorTests | None = field(metadata=INLINE)
    notes: Notes
    _data: Summaries = field(repr=False, compare=False)


def one_way_table(data: Summaries, alpha: float, notes: Notes) -> OneWayTable:
    within = error_row(data.ss_within, data.df_within)
    if not data.ss_within:
        notes["anova"] = say(
            "F is undefined, because there is no spread within any group to compare the means against."
        )
    between = tested_row(data.ss_between, data.k - 1, within, alpha)
    if data.has_other_factors:
        notes["anova.total"] = say(
            "The error df is not N − k, so the model had further terms, and the total is unknown."
        )
        return OneWayTable(between, within, Row(None, None))
    return OneWayTable(between, within, Row(data.ss_between + data.ss_within, data.total - 1))


def _find_control(names: list[str], control: object, problems: Problems) -> int:
    name = problems.check("control", rules.label, control, "")
    if name and names and name not in names:
        problems.add(
            "control", say("No group is called {name}. The groups are {names}.", name=quoted(name), names=listed(names))
        )
    return names.index(name) if name in names else 0


def _rank_p(data: Summaries, tests: OneFactorTests | None, alpha: float) -> float | None:
    """The chi-square approximation must not find what groups this small cannot show."""
    if not tests or not tests.kruskal_wallis:
        return None
    least = round(least_rank_p([group.n for group in data.groups]), 12)
    return max(tests.kruskal_wallis.p, least if least >= alpha else 0)


def one_way(
    groups: Groups,
    *,
    confidence: Number = 0.95,
    pooled_ci_df: str = "group",
    test: str = "classic",
    comparisons: str | None = None,
    control: str | None = None,
    contrasts: Iterable[Mapping[str, Any]] | None = None,
    doses: Iterable[Number] | None = None,
    reported_f: Number | None = None,
    reported_p: Number | None = None,
    whole_numbers: bool = False,
    pooled: Mapping[str, Number] | None = None,
    exact: bool = False,
    mean_decimals: int | None = None,
    sd_decimals: int | None = None,
    transform: str | None = None,
    seed: int = DEFAULT_SEED,
    _effort: Effort = BOUNDED,
) -> OneWayResult:
    """Test whether the means of two or more independent groups differ. Raises `InputError`.

    `pooled_ci_df` is the df of the equal-variance intervals: "group" for n − 1, "within" for N − k.
    `test` is "classic", "welch" or "ranks", and brings "tukey", "games-howell" or "dunn" as its `comparisons`. Those
    may also be "holm", "bonferroni", "lsd", or "dunnett" against `control`, by default the first group.
    `contrasts` each have `weights` and perhaps a `name`. `doses` gives each group a number, for the trend.
    The rounding check takes each number's decimals as given, unless `exact`, `mean_decimals` or `sd_decimals` says
    otherwise, and tells whether a paper's `reported_f` or `reported_p` fits, and whether `whole_numbers` could.
    `pooled` holds one of sem, sed, sd, mse and lsd for groups without a spread of their own, and perhaps its df.
    With observations, `transform` may be "log", "log10" or "sqrt", and `seed` starts the permutation test.
    """
    problems = Problems()
    checked = read_groups(groups, problems, pooled=pooled is not None)
    spread = problems.optional("pooled", lambda it: read_pooled(it, checked), pooled)
    alpha = rules.read_alpha(confidence, problems)
    problems.check("pooled_ci_df", rules.one_of(("group", "within")), pooled_ci_df, "")
    observed = all(group._sample for group in checked)
    test = rules.read_test(test, TESTS, problems, observed=observed)
    method = problems.optional("comparisons", rules.one_of((*METHODS, "dunn")), comparisons) or TESTS.get(test, "")
    if comparisons == "dunn" and not observed:
        problems.add("comparisons", say("Dunn's test compares ranks, so it needs the observations."))
    control_index = _find_control([group.name for group in checked], control, problems)
    planned = problems.optional("contrasts", lambda it: read_contrasts(it, len(checked)), contrasts)
    given_doses = problems.optional("doses", lambda it: read_doses(it, len(checked)), doses)
    for key in [key for key, it in (("contrasts", planned), ("doses", given_doses)) if it and test == "ranks"]:
        problems.add(key, say("This is a question about means. Choose another test than ranks, or leave this empty."))
    digits = read_digits(exact, mean_decimals, sd_decimals, problems)
    reported = problems.optional("reported_f", rules.not_negative("F"), reported_f)
    claimed = read_claimed(digits, reported, reported_p, whole_numbers, problems)
    seed = rules.read_seed(seed, problems)
    checked = transformed(checked, transform, "groups", problems)
    problems.raise_any()

    notes = Notes()
    # A pooled spread has its own df, and no group has another.
    pooled_ci_df = "within" if spread else pooled_ci_df
    data = Summaries(checked, spread)
    anova = one_way_table(data, alpha, notes)
    summaries = group_results(data, alpha, notes, pooled_ci_df)
    pool = pool_of(checked, notes)
    if pool and method == "dunn":
        compared = notes.attempt("comparisons", dunn_comparisons, pool, alpha)
    else:
        compared = notes.attempt("comparisons", compare, data, method, control_index, alpha, notes)
    pairs = [("", pair) for pair in compared.pairs] if compared and method != "dunn" else []
    unpooled = notes.attempt("welch", welch, data)
    free = one_factor_tests(pool, anova.between.f, seed, _effort, notes) if pool else None
    p = {"classic": anova.between.p, "welch": unpooled.p if unpooled else None, "ranks": _rank_p(data, free, alpha)}[
        test
    ]
    primary, trend = Primary(test, p), None
    if given_doses:
        trend = notes.attempt("trend", trend_of, data, given_doses, anova.within, alpha, notes, test != "welch")
    if control and method != "dunnett":
        notes["comparisons.control"] = say("The control group is used by Dunnett's method only, which was not chosen.")
    return OneWayResult(
        confidence=float(confidence),
        alpha=alpha,
        primary=primary,
        pooled_ci_df=pooled_ci_df,
        grand_mean=float(data.grand_mean),
        anova=anova,
        bartlett=notes.attempt("bartlett", bartlett, data),
        groups=summaries,
        welch=unpooled,
        brown_forsythe=notes.attempt("brown_forsythe", brown_forsythe, data),
        effect_size=notes.attempt("effect_size", effect_size, data, alpha, notes),
        components=variance_components(data, alpha, notes),
        comparisons=compared,
        contrasts=contrasts_of(data, planned, alpha, notes, pooled=test != "welch") if planned else None,
        trend=trend,
        rounding=notes.attempt("rounding", f_rounding, data, claimed, primary, alpha, notes),
        transform=transform,
        back_transformed=back_transformed(transform, summaries, pairs, notes),
        assumptions=check_assumptions(pool, pool.residuals(), notes) if pool else None,
        distribution_free=free,
        notes=notes,
        _data=data,
    )
