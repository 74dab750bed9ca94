"""The two-way result, from the verdict down."""

from collections.abc import Mapping

from ....errors import listed
from ....language import say, sentences, to_say
from ....stats.designs.two_way.analysis import EffectRow, TwoWayResult
from ....stats.results import Row
from ...model import Block, Cell, Column, Figure, Report, Section, Table, Text, columns, working_section
from ...parts import cells, figures, observed, paper, tables
from ...parts.advice import non_normal, on_scale
from ...parts.comparisons import families_table, letters_table, pairs_table
from ...parts.phrases import noted
from ...plots import MOST_LEVELS, MOST_SERIES, GroupedPlot
from .verdict import citation, effect_rows, own_spreads, verdict
from .working import two_way_steps

_TYPES = {
    1: to_say("Type I sums of squares: A first, then B allowing for A. With unequal N, the order matters."),
    2: to_say("Type II sums of squares: each factor allowing for the other."),
    3: to_say("Type III sums of squares: each factor allowing for the other and for the interaction."),
}


def report(result: TwoWayResult, a_name: str, b_name: str, error_bars: str, figure: str) -> Report:
    a, b = a_name or say("Factor A"), b_name or say("Factor B")
    b = f"{b} (B)" if a == b else b
    names = {
        "a": a,
        "b": say("{inner} within {outer}", inner=b, outer=a) if result.nested else b,
        "interaction": f"{a} × {b}",
        "error": say("Error"),
    }
    notes, summaries = result.notes, [cell.summary for cell in result.cells]
    main: list[Block] = [
        _anova_table(result, names),
        tables.bartlett_table(result.bartlett, notes),
        tables.means_table(result._model.cells, summaries, result.confidence, notes, say("Cell")),
        _interaction_plot(result, {"a": a, "b": b}, error_bars, figure)
        or figures.means_figure(result._model.cells, summaries, result.confidence, error_bars, figure),
    ]
    sections = [
        Section("", main),
        *observed.assumptions_section(result.assumptions, notes, own_spreads=own_spreads(result)),
        *observed.two_factor_section(
            result.distribution_free,
            {key: names[key] for key in effect_rows(result)},
            notes,
            folded=not non_normal(result.assumptions, result.alpha),
        ),
        Section(say("Which levels differ?"), _comparisons(result, {"a": a, "b": b}), folded=True),
        *observed.geometric_section(result.back_transformed, result.confidence, notes, say("Within")),
        Section(say("How large are the effects?"), [_effect_sizes(result, names)], folded=True),
        *_components(result, names),
        working_section(two_way_steps(result, names)),
        *paper.with_table(citation(result, names, (a, b)), result._model.data, noun=f"{a}, {b}"),
    ]
    random = listed(names[factor] for factor in result.random)
    methods = sentences(
        f"{on_scale(say('Two-way analysis of variance'), result.transform)}.",
        _type_note(result),
        say("Random, by the restricted model: {factors}.", factors=random)
        if random
        else say("Both factors are fixed."),
    )
    return Report(verdict(result, names), sections, methods, decimals=cells.decimals_of(result._model.data))


def _type_note(result: TwoWayResult) -> str:
    if result._model.balanced:
        return say("The design is balanced, so Types I, II and III give the same sums of squares.")
    if result.nested:
        return (
            say("In the test of A, each cell counts alike.")
            if result.ss_type == 3
            else say("In the test of A, each observation counts alike.")
        )
    return say(_TYPES[result.ss_type])


def _anova_table(result: TwoWayResult, names: Mapping[str, str]) -> Table:
    rows: dict[str, EffectRow] = effect_rows(result)
    effects: dict[str, Row] = {names[key]: row for key, row in rows.items()}
    remarks = [_type_note(result), *noted(result.notes, "anova")]
    table = tables.anova_table(effects, (say("Error"), result.anova.error), result.anova.total, result.alpha, remarks)
    over = [*(Cell(names[row.denominator]) for row in rows.values()), cells.BLANK, cells.BLANK]
    lines = [[*row, denominator] for row, denominator in zip(table.rows, over, strict=True)]
    return Table(table.caption, [*table.columns, Column(say("F is over"), "text")], lines, table.notes)


def _interaction_plot(result: TwoWayResult, names: Mapping[str, str], error_bars: str, figure: str) -> Figure | None:
    levels = result._model.levels
    fitting = [
        (x, line) for x, line in ("ba", "ab") if len(levels[x]) <= MOST_LEVELS and len(levels[line]) <= MOST_SERIES
    ]
    if result.nested or not fitting:
        return None
    across, by = fitting[0]
    summaries, as_bars = [cell.summary for cell in result.cells], figure == "bars"
    points = figures.points_of(result._model.cells, summaries, error_bars)
    found = {(getattr(cell, by), getattr(cell, across)): it for cell, it in zip(result.cells, points, strict=True)}
    lines = {line: [found.get((line, x)) for x in levels[across]] for line in levels[by]}
    axis, caption = figures.about_bars(result._model.cells, result.confidence, error_bars)
    return Figure(
        "interaction",
        sentences(caption, "" if as_bars else say("Lines far from parallel suggest an interaction.")),
        sentences(
            say("One series for each level of {factor}, across {other}.", factor=names[by], other=names[across]),
            figures.means_run([it.name for it in summaries], [it.mean for it in summaries]),
        ),
        GroupedPlot(axis, names[across], levels[across], names[by], lines, as_bars),
        "{outcome}",
    )


def _comparisons(result: TwoWayResult, names: Mapping[str, str]) -> list[Block]:
    blocks: list[Block] = [Text(note) for note in noted(result.notes, "comparisons")]
    weighting = [] if result._model.balanced else [say("In a marginal mean each cell counts alike, whatever its N.")]
    unadjusted = any(it.comparisons.method == "lsd" for it in result.comparisons)
    method = say("LSD") if unadjusted else "Tukey"
    for family in result.comparisons:
        if family.within is None:
            name = names[family.factor]
            blocks += [
                pairs_table(
                    say("{name}: {method} comparisons of marginal means", name=name, method=method),
                    family.comparisons,
                    result.confidence,
                    weighting,
                )
            ]
            blocks += letters_table(family.comparisons, say("{name}: marginal means", name=name))
    for factor, other in ("ab", "ba"):
        families = [(it.within, it.comparisons) for it in result.comparisons if it.factor == factor and it.within]
        if families:
            caption = say(
                "{name}: {method} comparisons within each level of {other}",
                name=names[factor],
                method=method,
                other=names[other],
            )
            key = say("First minus second. The intervals and p allow for the comparisons within one level.")
            key = say("First minus second. Nothing is adjusted for the number of comparisons.") if unadjusted else key
            blocks.append(families_table(caption, say("Within"), families, result.confidence, key))
    return blocks


def _effect_sizes(result: TwoWayResult, names: Mapping[str, str]) -> Table:
    rows = [[Cell(names[key]), cells.number(row.partial_eta_squared)] for key, row in effect_rows(result).items()]
    key = say("An effect's SS, as a share of that SS plus the SS that its F is taken over.")
    return Table(say("Effect size"), columns(say("Source"), say("Partial η²")), rows, [key])


def _components(result: TwoWayResult, names: Mapping[str, str]) -> list[Section]:
    if result.components is None:
        return []
    parts = {
        name: part
        for key, name in {**names, "total": say("Total")}.items()
        if (part := getattr(result.components, key))
    }
    return [
        Section(
            say("Where does the variance lie?"),
            [tables.components_table(parts, noted(result.notes, "components"), result.transform)],
        )
    ]
