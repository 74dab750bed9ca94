"""The parts of a factorial result, in their order."""

from itertools import groupby, product

from ....errors import listed
from ....language import say, sentences
from ....stats.designs.factorial.analysis import FactorialResult, effects_of
from ....stats.designs.factorial.means import adjusted_means
from ....stats.designs.factorial.trial import KEYS
from ....stats.results import FTest, Notes
from ...model import Block, Cell, Column, Figure, Report, Section, Step, Table, Text, columns, working_section
from ...parts import advice, cells, figures, paper, tables
from ...parts.comparisons import METHOD_NAMES, families_table, finding, findings_within, letters_table, pairs_table
from ...parts.formulas import f_step, mean_square
from ...parts.observed import assumptions_section
from ...parts.phrases import an_effect, apa_f, cited_effect, f_phrase, noted, partial_eta
from ...plots import MOST_LEVELS, MOST_SERIES, GroupedPlot, MeansPlot, PanelPlot, Plot, Point
from .effects import anova_table, factors_of, is_corrected, source, tests_of, verdict

_MOST_PANELS, _MOST_SAID = 9, 4


def design_of(result: FactorialResult) -> str:
    """Such as "3 × 4 split-plot ANOVA in 6 blocks, with Variety on the whole plots". Each step adds to a name."""
    trial, kind = result._fit.trial, "ANCOVA" if result.covariates else "ANOVA"
    sizes = " × ".join(map(str, trial.sizes))
    if result.whole_plot:
        design = say("{sizes} split-plot ANOVA", sizes=sizes)
    elif len(trial.sizes) > 1:
        design = say("{sizes} {analysis}", sizes=sizes, analysis=kind)
    else:
        design = say("one-way {analysis}", analysis=kind)
    if trial.blocks:
        design = say("{design} in {count} blocks", design=design, count=len(trial.blocks.names))
    if result.whole_plot:
        design = say("{design}, with {factors} on the whole plots", design=design, factors=listed(result.whole_plot))
    if result.covariates:
        design = say(
            "{design}, adjusted for {covariates}", design=design, covariates=listed(it.name for it in result.covariates)
        )
    if trial.subjects and result.within_subjects:
        design = say(
            "{design} of {count} subjects, with {factors} within subjects",
            design=design,
            count=len(trial.subjects.names),
            factors=listed(result.within_subjects),
        )
    return say("{design}, with the Greenhouse-Geisser correction", design=design) if is_corrected(result) else design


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
    key = say("The levels of the other factors count alike in each mean, and so do any blocks.")
    if result.covariates:
        key = sentences(key, say("The covariates are held at their means."))
    heads = columns(
        say("Factor"), Column(say("Level"), "text"), say("Mean"), say("SE"), tables.interval_column(result.confidence)
    )
    return Table(say("Adjusted means"), heads, rows, [key, *noted(result.notes, "means")])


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
    plot = _plot(result, points, say("Mean and {level} CI", level=level) if means else say("Mean"))
    if plot is None:
        return [Text(say("There are too many levels for a figure."), "quiet")]
    caption = (
        say("The model's means with {level} confidence intervals.", level=level)
        if means
        else say("The observed means.")
    )
    if len(result.factors) > 1:
        caption = sentences(caption, say("Lines far from parallel suggest an interaction."))
    alt = figures.means_run(names, [it.centre for it in points])
    return [Figure("interaction", caption, alt, plot, "{outcome}")]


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
                Text(
                    say("These differences are averages over an interaction, and need not hold at each level."),
                    "warning",
                )
            )
        if overall:
            compared = families[0][1]
            blocks += [
                finding(compared.pairs, alpha),
                *letters_table(compared, say("Letters for {factor}", factor=factor)),
            ]
            blocks.append(
                pairs_table(say("Differences between the levels of {factor}", factor=factor), compared, level, [])
            )
        else:
            note = (
                say("The intervals and p allow for the pairs within one level.")
                if result._method == "tukey"
                else say("Nothing is adjusted.")
            )
            blocks += findings_within(families if len(families) <= _MOST_SAID else [], alpha)
            blocks += [
                it for name, compared in families for it in letters_table(compared, say("Letters at {name}", name=name))
            ]
            caption = say("{factor} within each level of {other}", factor=factor, other=result.within)
            blocks.append(
                families_table(
                    caption, result.within or "", families, level, sentences(say("First minus second."), note)
                )
            )
        title = (
            say("Which levels of {factor} differ?", factor=factor)
            if overall
            else say("Which levels of {factor} differ at each level of {other}?", factor=factor, other=result.within)
        )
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
            say(
                "The test that the slopes are the same in all groups gives {statistics}.",
                statistics=f_phrase(result.equal_slopes, result.alpha),
            )
        ]
    notes.append(say("A covariate must not be affected by the treatments, or it takes away a part of their effect."))
    return [
        Section(
            say("What do the covariates do?"),
            [Table(say("Slopes"), columns(say("Covariate"), say("Slope"), say("SE"), "p"), rows, notes)],
        )
    ]


def _steps(result: FactorialResult) -> list[Step]:
    names = ", ".join(f"{key} = {name}" for key, name in zip(KEYS, result.factors, strict=False))
    rows = {key: it for key, it in result.anova.items() if it.df}
    steps = [
        Step(
            say(
                "Fit the model by least squares. An effect's SS is what it adds to the fit of the other terms. "
                "Divide each by its df. Here {names}.",
                names=names,
            ),
            [mean_square(key.replace("_", " "), it) for key, it in rows.items()],
        )
    ]
    for key, it in effects_of(rows).items():
        title = say(
            "Test for {effect}, over the row “{row}”.",
            effect=an_effect(factors_of(result, key)),
            row=source(result, it.denominator),
        )
        if (it.greenhouse_geisser or 1) < 1:
            title = sentences(title, say("The table's p then has both df multiplied by ε."))
        steps.append(f_step(title, key, it, it.denominator.replace("_", " "), rows[it.denominator]))
    return steps


def _citation(result: FactorialResult, tests: dict[str, FTest]) -> Section:
    rows = effects_of(result.anova)
    findings = (
        cited_effect(factors_of(result, key), it, partial_eta(rows[key].partial_eta_squared), result.alpha)
        for key, it in tests.items()
    )
    sentence = sentences(say("The design: {design}.", design=design_of(result)), *findings)
    if result.equal_slopes and result.equal_slopes.p < result.alpha:
        sentence = sentences(
            sentence,
            say("The slopes differed between the groups ({statistics}).", statistics=apa_f(result.equal_slopes)),
        )
    return advice.citation(sentence, (), result.alpha)


def report(result: FactorialResult) -> Report:
    tests, summaries = tests_of(result), [it.summary for it in result.cells]
    observed = tables.means_table(result._data.groups, summaries, result.confidence, Notes(), say("Cell"))
    lines = verdict(result, tests)
    if advice.non_normal(result.assumptions, result.alpha):
        lines.append(
            Text(
                say("The residuals do not look normal. See “Do the assumptions hold?” before you rely on p."), "warning"
            )
        )
    if evidence := advice.unequal_spread(result.assumptions, result.alpha):
        lines.append(Text(sentences(evidence, say("These tests take the cells' spreads to be equal.")), "warning"))
    sections = [
        Section("", [anova_table(result), *_figure(result), _means_table(result)]),
        *_covariates(result),
        *_comparisons(result, tests),
        Section(say("What is in each cell?"), [observed], folded=True),
        *assumptions_section(result.assumptions, result.notes, boxes=False, on_request=True),
        working_section(_steps(result)),
        *(paper.with_table([_citation(result, tests)], result._data, noun=say("Cell")) if tests else []),
    ]
    methods = sentences(
        say("The design: {design}.", design=design_of(result)),
        say("Adjusted means were compared by {method}.", method=say(METHOD_NAMES[result._method])),
    )
    return Report(lines, sections, methods, decimals=cells.decimals_of(result._data))
