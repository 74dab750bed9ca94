"""The parts of a factorial result, in their order."""

from itertools import groupby, product

from ....errors import listed
from ....stats.designs.factorial.analysis import FactorialResult, effects_of
from ....stats.designs.factorial.means import adjusted_means
from ....stats.designs.factorial.trial import KEYS
from ....stats.results import FTest, Notes
from ...model import Block, Cell, Column, Figure, Report, Section, Step, Table, Text, columns, working_section
from ...parts import advice, cells, figures, paper, tables
from ...parts.comparisons import families_table, finding, findings_within, letters_table, pairs_table
from ...parts.formulas import f_step, mean_square
from ...parts.observed import assumptions_section
from ...parts.phrases import apa_f, apa_finding, apa_share, f_phrase, noted
from ...plots import MOST_LEVELS, MOST_SERIES, GroupedPlot, MeansPlot, PanelPlot, Plot, Point
from .effects import anova_table, effect_name, is_corrected, source, tests_of, verdict

_MOST_PANELS, _MOST_SAID = 9, 4
_METHODS = {"tukey": "the Tukey-Kramer method", "lsd": "Fisher's LSD, without adjustment"}


def design_of(result: FactorialResult) -> str:
    """Such as "3 × 4 split-plot ANOVA in 6 blocks, with Variety on the whole plots"."""
    trial = result._fit.trial
    kind = "split-plot ANOVA" if result.whole_plot else "ANCOVA" if result.covariates else "ANOVA"
    text = f"{' × '.join(map(str, trial.sizes)) if len(trial.sizes) > 1 else 'one-way'} {kind}"
    if trial.blocks:
        text += f" in {len(trial.blocks.names):,} blocks"
    if result.whole_plot:
        text += f", with {listed(result.whole_plot)} on the whole plots"
    if result.covariates:
        text += f", adjusted for {listed(it.name for it in result.covariates)}"
    if trial.subjects and result.within_subjects:
        text += f" of {len(trial.subjects.names):,} subjects, with {listed(result.within_subjects)} within subjects"
    return f"{text}, with the Greenhouse-Geisser correction" if is_corrected(result) else text


def _means_table(result: FactorialResult) -> Table:
    rows = [
        [
            Cell(factor),
            Cell(it.name),
            cells.amount(it.mean, cells.digits_beside(it.mean, it.se)),
            cells.amount(it.se),
            cells.interval(it.ci),
        ]
        for factor, means in zip(result.factors, result.means.values(), strict=True)
        for it in means or ()
    ]
    key = "The levels of the other factors count alike in each mean, and so do any blocks."
    if result.covariates:
        key += " The covariates are held at their means."
    heads = columns("Factor", Column("Level", "text"), "Mean", "SE", tables.interval_column(result.confidence))
    return Table("Adjusted means", heads, rows, [key, *noted(result.notes, "means")])


def _plot(result: FactorialResult, points: list[Point], axis: str) -> Plot | None:
    trial = result._fit.trial
    if len(trial.sizes) == 1:
        return MeansPlot(axis, trial.levels[0], points)
    by_levels = dict(zip(product(*map(range, trial.sizes)), points, strict=True))
    across, lines, *others = sorted(range(len(trial.sizes)), key=lambda at: (-trial.sizes[at], -at))
    panels = {}
    for fixed in product(*(range(trial.sizes[at]) for at in others)):
        own = {it: point for it, point in by_levels.items() if tuple(it[at] for at in others) == fixed}
        series = {name: [p for it, p in own.items() if it[lines] == at] for at, name in enumerate(trial.levels[lines])}
        title = ", ".join(
            f"{trial.factors[at]}: {trial.levels[at][level]}" for at, level in zip(others, fixed, strict=True)
        )
        panels[title] = GroupedPlot(axis, trial.factors[across], trial.levels[across], trial.factors[lines], series)
    if trial.sizes[across] > MOST_LEVELS or trial.sizes[lines] > MOST_SERIES or len(panels) > _MOST_PANELS:
        return None
    return PanelPlot(axis, panels) if others else panels[""]


def _figure(result: FactorialResult) -> list[Block]:
    names, level = result._data.names, cells.percent(result.confidence)
    means = Notes().attempt("", adjusted_means, result._fit, range(len(result.factors)), names, result.alpha)
    points = [Point(it.mean, it.ci) for it in means] if means else [Point(it.summary.mean, None) for it in result.cells]
    plot = _plot(result, points, f"Mean and {level} CI" if means else "Mean")
    if plot is None:
        return [Text("There are too many levels for a figure.", "quiet")]
    caption = f"The model's means with {level} confidence intervals." if means else "The observed means."
    if len(result.factors) > 1:
        caption += " Lines far from parallel suggest an interaction."
    alt = f"The means run {figures.extremes(names, [it.centre for it in points])}."
    return [Figure("interaction", caption, alt, plot, "{}")]


def _comparisons(result: FactorialResult, tests: dict[str, FTest]) -> list[Section]:
    sections: list[Section] = []
    level, alpha = result.confidence, result.alpha
    for (factor, overall), own in groupby(result.comparisons, lambda it: (it.factor, it.within is None)):
        families, key = [(it.within or "", it.comparisons) for it in own], KEYS[result.factors.index(factor)]
        others = key + ("" if overall else KEYS[result.factors.index(result.within or "")])
        interacts = any(set(others) < set(it) and test.p < alpha for it, test in tests.items())
        blocks: list[Block] = []
        if interacts:
            blocks.append(
                Text("These differences are averages over an interaction, and need not hold at each level.", "warning")
            )
        if overall:
            compared = families[0][1]
            blocks += [finding(compared.pairs, alpha), *letters_table(compared, f"Letters for {factor}")]
            blocks.append(pairs_table(f"Differences between the levels of {factor}", compared, level, []))
        else:
            note = (
                "The intervals and p allow for the pairs within one level."
                if result._method == "tukey"
                else "Nothing is adjusted."
            )
            blocks += findings_within(families if len(families) <= _MOST_SAID else [], alpha)
            blocks += [it for name, compared in families for it in letters_table(compared, f"Letters at {name}")]
            caption = f"{factor} within each level of {result.within}"
            blocks.append(families_table(caption, result.within or "", families, level, f"First minus second. {note}"))
        title = f"Which levels of {factor} differ" + ("?" if overall else f" at each level of {result.within}?")
        sections.append(Section(title, blocks, folded=bool(sections)))
    return sections + [Section("", [Text(it)]) for it in noted(result.notes, "comparisons")]


def _covariates(result: FactorialResult) -> list[Section]:
    if not result.covariates:
        return []
    rows = [
        [Cell(it.name), cells.number(it.slope), cells.number(it.se), cells.p_value(it.p)] for it in result.covariates
    ]
    notes = noted(result.notes, "equal_slopes")
    if result.equal_slopes:
        notes = [
            f"The test that the slopes are the same in all groups gives {f_phrase(result.equal_slopes, result.alpha)}."
        ]
    notes.append("A covariate must not be affected by the treatments, or it takes away a part of their effect.")
    return [
        Section("What do the covariates do?", [Table("Slopes", columns("Covariate", "Slope", "SE", "p"), rows, notes)])
    ]


def _steps(result: FactorialResult) -> list[Step]:
    names = ", ".join(f"{key} is {name}" for key, name in zip(KEYS, result.factors, strict=False))
    rows = {key: it for key, it in result.anova.items() if it.df}
    steps = [
        Step(
            "Fit the model by least squares. An effect's SS is what it adds to the fit of the other terms. Divide each "
            f"by its df. Here {names}.",
            [mean_square(key.replace("_", " "), it) for key, it in rows.items()],
        )
    ]
    for key, it in effects_of(rows).items():
        title = f"Test the {effect_name(result, key)}, over the row “{source(result, it.denominator)}”."
        if (it.greenhouse_geisser or 1) < 1:
            title += " The table's p then has both df multiplied by ε."
        steps.append(f_step(title, key, it, it.denominator.replace("_", " "), rows[it.denominator]))
    return steps


def _citation(result: FactorialResult, tests: dict[str, FTest]) -> Section:
    rows, design = effects_of(result.anova), design_of(result)
    found = listed(
        f"{apa_finding(effect_name(result, key), it.p, result.alpha)} "
        f"({apa_f(it)}, partial η² = {apa_share(rows[key].partial_eta_squared or 0)})"
        for key, it in tests.items()
    )
    article = "An" if design.startswith(("8", "11 ", "18 ")) else "A"
    sentence = f"{article} {design}{',' if ',' in design else ''} showed {found}."
    if result.equal_slopes and result.equal_slopes.p < result.alpha:
        sentence += f" The slopes differed between the groups ({apa_f(result.equal_slopes)})."
    return advice.citation(sentence)


def report(result: FactorialResult) -> Report:
    tests, summaries = tests_of(result), [it.summary for it in result.cells]
    observed = tables.means_table(result._data.groups, summaries, result.confidence, Notes(), "Cell")
    lines = verdict(result, tests)
    if advice.non_normal(result.assumptions, result.alpha):
        lines.append(
            Text("The residuals do not look normal. See “Do the assumptions hold?” before you rely on p.", "warning")
        )
    if evidence := advice.unequal_spread(result.assumptions, result.alpha):
        lines.append(Text(f"The cells' spreads differ ({evidence}), and these tests take them to be equal.", "warning"))
    sections = [
        Section("", [anova_table(result), *_figure(result), _means_table(result)]),
        *_covariates(result),
        *_comparisons(result, tests),
        Section("What is in each cell?", [observed], folded=True),
        *assumptions_section(result.assumptions, result.notes, boxes=False, on_request=True),
        working_section(_steps(result)),
        *(paper.with_table([_citation(result, tests)], result._data, noun="Cell") if tests else []),
    ]
    methods = f"The design: {design_of(result)}. Adjusted means were compared by {_METHODS[result._method]}."
    return Report(lines, sections, methods, decimals=cells.decimals_of(result._data))
