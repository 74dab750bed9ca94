"""The one-way result, from the verdict down."""

from ....language import say, sentences, to_say
from ....stats.designs.one_way import OneWayResult
from ...model import Block, Cell, Offer, Report, Section, Table, Text, columns, working_section
from ...parts import cells, figures, observed, paper, tables
from ...parts.advice import on_scale
from ...parts.comparisons import METHOD_NAMES, comparison_blocks
from ...parts.observed_figures import box_figure
from ...parts.phrases import noted
from ...parts.planning import next_study
from ...parts.rounding import rounding_lines
from .planned import offer_of_a_trend, planned_sections, planned_steps
from .verdict import citation, own_spreads, pooled_source, unequal_variances, verdict
from .working import one_way_steps

_TEST_NAMES = {
    "classic": to_say("One-way analysis of variance"),
    "welch": to_say("Welch's (1951) analysis of variance, which allows for unequal variances"),
    "ranks": to_say("The Kruskal-Wallis test"),
}


def report(result: OneWayResult, error_bars: str, figure: str, marks: str) -> Report:
    anova, notes, test = result.anova, result.notes, result.primary.test
    classic: list[Block] = [
        tables.anova_table(
            {say("Between groups"): anova.between},
            (say("Within groups"), anova.within),
            anova.total,
            result.alpha,
            noted(notes, "anova"),
        ),
        tables.bartlett_table(result.bartlett, notes),
    ]
    means = tables.means_table(result._data.groups, result.groups, result.confidence, notes)
    data, compared = result._data, result.comparisons
    of_ranks = compared is not None and compared.method == "dunn"
    # Letters go on the figure of what was compared.
    on_means = figures.marks_of(None if of_ranks else compared, data.names, result.alpha, marks)
    bars = "pooled-ci" if data.pooled else error_bars
    plotted = figures.means_figure(data.groups, result.groups, result.confidence, bars, figure, on_means)
    unpooled = [
        Section(say("What if the variances are unequal?"), [_robust_tests(result)], not unequal_variances(result))
    ]
    pooled = [Section(say("What does the classic ANOVA say?"), [*classic, _pooled_intervals(result)], folded=True)]
    main: list[Block]
    if test == "ranks" and result.assumptions and result.distribution_free:
        ranked = observed.kruskal_wallis_table(result.distribution_free, notes)
        lettered = of_ranks and marks != "none"
        on_boxes = figures.marks_of(compared if lettered else None, data.names, result.alpha, "letters")
        main, others = [ranked, box_figure(result.assumptions._pool, on_boxes)], [*pooled, *unpooled]
        others.insert(0, Section(say("What are the means?"), [means, plotted], folded=True))
    elif test == "welch":
        main, others = [_robust_tests(result), means, plotted], pooled
    else:
        main, others = [*classic, means, _pooled_intervals(result), plotted], unpooled
    sections = [
        Section("", main),
        *planned_sections(result),
        *observed.assumptions_section(
            result.assumptions, notes, own_spreads=own_spreads(result), boxes=test != "ranks"
        ),
        Section(
            say("Which groups differ?"), [*_comparisons(result), *offer_of_a_trend(result)], folded=result._data.k > 5
        ),
        *observed.geometric_section(result.back_transformed, result.confidence, notes),
        *others,
        *observed.one_factor_section(result.distribution_free, notes, leading=test == "ranks"),
        Section(say("How large is the effect?"), [_effect_size(result)], folded=True),
        Section(say("Where does the variance lie?"), _components(result), folded=True),
        *next_study(result._data, result.confidence, test, result.transform),
        working_section([*one_way_steps(result), *planned_steps(result)]),
        *paper.with_table(citation(result), data, compared, result.alpha, medians=of_ranks),
    ]
    uncovered = ""
    if result.contrasts or result.trend:
        uncovered = say("This covers the overall test only, and not the contrasts or the trend.")
    rounding = rounding_lines(result.rounding, test, result.alpha, notes, uncovered)
    return Report(verdict(result) + rounding, sections, _methods(result), decimals=cells.decimals_of(result._data))


def _comparisons(result: OneWayResult) -> list[Block]:
    compared, p, alpha = result.comparisons, result.primary.p, result.alpha
    blocks = comparison_blocks(compared, result.confidence, alpha, noted(result.notes, "comparisons"))
    if compared is None:
        return blocks
    if p is not None and (p < alpha) != any(it.p is not None and it.p < alpha for it in compared.pairs):
        blocks.insert(
            1, Text(say("The overall test and the tests of pairs ask different questions, and can disagree."))
        )
    if result.primary.test == "ranks" and compared.method != "dunn":
        blocks.insert(0, Text(say("These comparisons are of means, though the test above is of ranks."), "warning"))
    elif compared.method not in ("games-howell", "dunn") and own_spreads(result):
        offer = Offer("comparisons", "games-howell", say("Use Games-Howell"))
        blocks.insert(
            0, Text(say("These comparisons assume equal variances. Games-Howell's do not."), "warning", offer)
        )
    elif compared.method == "games-howell" and min(it.n for it in result.groups) < 6 and result._data.k > 3:
        blocks.insert(0, Text(say("With groups of fewer than 6, Games-Howell's p tends to be too small."), "warning"))
    return blocks


def _robust_tests(result: OneWayResult) -> Table:
    return tables.f_tests_table(
        say("Tests of the means that do not assume equal variances"),
        {say("Welch's ANOVA"): result.welch, "Brown-Forsythe": result.brown_forsythe},
        noted(result.notes, "welch", "brown_forsythe")
        or [say("Welch's is the usual choice, unless there are many small groups.")],
    )


def _effect_size(result: OneWayResult) -> Block:
    size = result.effect_size
    if size is None:
        return Text(result.notes["effect_size"])
    limits = size.eta_squared_ci if size.eta_squared_ci and size.eta_squared_ci[1] else None
    return Table(
        say("Effect size"),
        columns(say("Measure"), say("Value"), tables.interval_column(result.confidence)),
        [
            [Cell(say("Eta squared (η²)")), cells.number(size.eta_squared), cells.BLANK],
            [Cell(say("Omega squared (ω²)")), cells.number(size.omega_squared), cells.interval(limits, kind="number")],
            [Cell(say("Cohen's f")), cells.number(size.cohens_f), cells.BLANK],
        ],
        [
            say(
                "The groups account for {share} of the variation in this sample (η²). ω² estimates that share in "
                "the population with less bias. The interval is of that share, and assumes equal variances. "
                "Cohen's f is √(η² / (1 − η²)).",
                share=cells.per_cent(cells.short(100 * size.eta_squared, 3)),
            ),
            *noted(result.notes, "effect_size"),
        ],
    )


def _components(result: OneWayResult) -> list[Block]:
    parts = result.components
    sources = {say("Between groups"): parts.between, say("Within groups"): parts.within, say("Total"): parts.total}
    shares = [
        [Cell(say("Effective group size (n₀)")), cells.number(parts.n0), cells.BLANK],
        [Cell(say("Intraclass correlation")), cells.number(parts.icc), cells.interval(parts.icc_ci, kind="number")],
    ]
    meaning = say("The intraclass correlation is the share of the total variance that lies between groups.")
    if parts.icc_ci and parts.icc_ci[0] < 0:
        meaning = sentences(meaning, say("A limit below 0 means that there may be none."))
    return [
        Text(say("This applies when the groups are a random sample of many, such as days, batches or laboratories.")),
        tables.components_table(sources, noted(result.notes, "components"), result.transform),
        Table(
            say("Group size and agreement"),
            columns(say("Measure"), say("Value"), tables.interval_column(result.confidence)),
            shares,
            [meaning],
        ),
    ]


def _pooled_intervals(result: OneWayResult) -> Table:
    own_df = result.pooled_ci_df == "group"
    rows = []
    for group, it in zip(result._data.groups, result.groups, strict=True):
        name, _, mean, *_ = tables.summary_cells(group, it)
        df = it.n - 1 if own_df else result._data.df_within
        rows.append([name, mean, cells.degrees(df), cells.interval(it.pooled_ci)])
    source = (
        say("The df is each group's N − 1, as in OpenEpi.")
        if own_df
        else say("The df is the within-groups df, as in R and most textbooks.")
    )
    return Table(
        say("Means, with intervals assuming equal variance"),
        columns(say("Group"), say("Mean"), say("df"), tables.interval_column(result.confidence)),
        rows,
        [sentences(say("These use the pooled SD, {sd}.", sd=cells.digits(result._data.ms_within**0.5, 4)), source)],
    )


def _methods(result: OneWayResult) -> str:
    pairs = (
        say("Pairs were compared by {method}.", method=say(METHOD_NAMES[result.comparisons.method]))
        if result.comparisons
        else ""
    )
    name = say(_TEST_NAMES[result.primary.test])
    if result._data.has_other_factors and result.primary.test == "classic":
        name = say("An F test of the means against the error term of the original analysis")
    test, level = on_scale(name, result.transform), cells.percent(result.confidence)
    return sentences(
        say("{test}, with t intervals of the means at {level} confidence.", test=test, level=level),
        pairs,
        pooled_source(result),
    )
