"""The one-way result, from the verdict down."""

from ..stats.one_way import OneWayResult
from . import cells, figures, observed, tables, working
from .advice import non_normal, on_scale
from .comparisons import METHOD_NAMES, comparison_blocks
from .model import Block, Cell, Report, Section, Table, Text, columns, working_section
from .one_way_verdict import citation, unequal_variances, verdict
from .phrases import noted
from .rounding import rounding_lines


def report(result: OneWayResult, error_bars: str) -> Report:
    anova, notes = result.anova, result.notes
    main: list[Block] = [
        tables.anova_table(
            {"Between groups": anova.between},
            ("Within groups", anova.within),
            anova.total,
            result.alpha,
            noted(notes, "anova"),
        ),
        tables.bartlett_table(result.bartlett, notes),
        tables.means_table(result._data.groups, result.groups, result.confidence, notes),
        _pooled_intervals(result),
        figures.means_figure(result.groups, result.confidence, error_bars),
    ]
    sections = [
        Section("", main),
        *observed.assumptions_section(result.assumptions, notes),
        *observed.one_factor_section(
            result.distribution_free, notes, folded=not non_normal(result.assumptions, result.alpha)
        ),
        Section("Which groups differ?", _comparisons(result), folded=result._data.k > 5),
        *observed.geometric_section(result.back_transformed, result.confidence, notes),
        Section("What if the variances are unequal?", [_robust_tests(result)], folded=not unequal_variances(result)),
        Section("How large is the effect?", [_effect_size(result)], folded=True),
        Section("Where does the variance lie?", _components(result), folded=True),
        working_section(working.one_way_steps(result)),
        *citation(result),
    ]
    rounding = rounding_lines(result.rounding, "the classic F" if unequal_variances(result) else "F", notes)
    return Report(verdict(result) + rounding, sections, _methods(result))


def _comparisons(result: OneWayResult) -> list[Block]:
    blocks = comparison_blocks(result.comparisons, result.confidence, result.alpha, noted(result.notes, "comparisons"))
    if unequal_variances(result) and result.comparisons and result.comparisons.method != "games-howell":
        caution = "These comparisons assume equal variances, which is doubtful here. Games-Howell's do not."
        blocks.insert(0, Text(caution, "warning"))
    return blocks


def _robust_tests(result: OneWayResult) -> Table:
    return tables.f_tests_table(
        "Tests of the means that do not assume equal variances",
        {"Welch's ANOVA": result.welch, "Brown-Forsythe": result.brown_forsythe},
        noted(result.notes, "welch", "brown_forsythe") or ["Welch's is the usual choice of the two."],
    )


def _effect_size(result: OneWayResult) -> Block:
    size = result.effect_size
    if size is None:
        return Text(result.notes["effect_size"])
    return Table(
        "Effect size",
        columns("Measure", "Value", tables.interval_column(result.confidence)),
        [
            [Cell("Eta squared (η²)"), cells.number(size.eta_squared), cells.interval(size.eta_squared_ci)],
            [Cell("Omega squared (ω²)"), cells.number(size.omega_squared), cells.BLANK],
            [Cell("Cohen's f"), cells.number(size.cohens_f), cells.BLANK],
        ],
        [
            f"The groups account for {cells.short(100 * size.eta_squared, 3)}% of the variation in this sample (η²). "
            "ω² estimates that share in the population with less bias. Cohen's f is √(η² / (1 − η²)).",
            *noted(result.notes, "effect_size"),
        ],
    )


def _components(result: OneWayResult) -> list[Block]:
    parts = result.components
    sources = {"Between groups": parts.between, "Within groups": parts.within, "Total": parts.total}
    shares = [
        [Cell("Effective group size (n₀)"), cells.number(parts.n0)],
        [Cell("Intraclass correlation"), cells.number(parts.icc)],
    ]
    meaning = "The intraclass correlation is the share of the total variance that lies between groups."
    return [
        Text("This applies when the groups are a random sample of many, such as days, batches or laboratories."),
        tables.components_table(sources, noted(result.notes, "components"), result.transform),
        Table("Group size and agreement", columns("Measure", "Value"), shares, [meaning]),
    ]


def _pooled_intervals(result: OneWayResult) -> Table:
    own_df = result.pooled_ci_df == "group"
    rows = []
    for group, it in zip(result._data.groups, result.groups, strict=True):
        name, _, mean, *_ = tables.summary_cells(group, it)
        df = it.n - 1 if own_df else result._data.df_within
        rows.append([name, mean, cells.degrees(df), cells.interval(it.pooled_ci)])
    source = "each group's N − 1, as in OpenEpi" if own_df else "the within-groups df, as in R and most textbooks"
    return Table(
        "Means, with intervals assuming equal variance",
        columns("Group", "Mean", "df", tables.interval_column(result.confidence)),
        rows,
        [f"These use the pooled SD, {cells.digits(result._data.ms_within**0.5)}. The df is {source}."],
    )


def _methods(result: OneWayResult) -> str:
    pairs = f" Pairs were compared by {METHOD_NAMES[result.comparisons.method]}." if result.comparisons else ""
    return (
        f"One-way analysis of variance{on_scale(result.transform)}, with Bartlett's test of equal variances "
        f"and t intervals at {cells.percent(result.confidence)} confidence. Welch's (1951) and Brown and Forsythe's "
        f"(1974) tests do not assume equal variances.{pairs}"
    )
