"""The results of randomized blocks and Latin squares."""

from decimal import Decimal

from ...language import say, sentences, to_say
from ...shapes import part_of
from ...stats.designs.blocks.analysis import BlockTable, MarginsResult
from ...stats.designs.blocks.error_ss import sd_source
from ...stats.designs.blocks.margin import Margin
from ...stats.results import Row
from ..model import Block, Cell, Figure, Report, Section, Step, Table, Text, columns, working_section
from ..parts import advice, cells, figures, observed, paper, tables
from ..parts.comparisons import METHOD_NAMES, comparison_blocks
from ..parts.formulas import centre, f_step, mean_square, term, total
from ..parts.phrases import Finding, apa_f, as_test, f_phrase, means_differ, noted
from ..plots import MeansPlot, Point

_CITED = Finding(
    to_say("{test} showed a statistically significant difference among the {count} treatments, {statistics}."),
    to_say("{test} showed no statistically significant difference among the {count} treatments, {statistics}."),
)
_DIFFER = {
    "blocks": Finding(
        to_say("There is evidence that the blocks differ: {evidence}."),
        to_say("There is not enough evidence that the blocks differ: {evidence}."),
    ),
    "rows": Finding(
        to_say("There is evidence that the rows differ: {evidence}."),
        to_say("There is not enough evidence that the rows differ: {evidence}."),
    ),
    "columns": Finding(
        to_say("There is evidence that the columns differ: {evidence}."),
        to_say("There is not enough evidence that the columns differ: {evidence}."),
    ),
}


def _row(result: MarginsResult, margin: Margin) -> Row:
    row: Row = getattr(result.anova, margin.field.removesuffix("s"))
    return row


def report(result: MarginsResult, figure: str, marks: str) -> Report:
    anova, notes = result.anova, result.notes
    in_blocks = isinstance(anova, BlockTable)
    name = advice.on_scale(
        say("A randomized-block ANOVA") if in_blocks else say("A Latin-square ANOVA"), result.transform
    )
    effects = {part_of(margin.field).several: _row(result, margin) for margin in result._margins}
    table = tables.anova_table(effects, (say("Error"), anova.error), anova.total, result.alpha, noted(notes, "anova"))
    pairs = comparison_blocks(result.comparisons, result.confidence, result.alpha, noted(notes, "comparisons"))
    sections = [
        Section("", [table, *_treatment_means(result, figure, marks)]),
        *observed.assumptions_section(result.assumptions, notes),
        Section(say("Which treatments differ?"), pairs, folded=len(result.treatments) > 5),
        *observed.geometric_section(result.back_transformed, result.confidence, notes),
        working_section(_steps(result)),
    ]
    if test := as_test(anova.treatment, anova.error):
        sentence = _CITED.at(test.p, result.alpha, test=name, count=len(result.treatments), statistics=apa_f(test))
        cited = advice.citation(sentence, _cautions(result), result.alpha)
        sections += _with_paper_table(cited, result)
    methods = say("{test} with one observation per cell, which assumes that the factors do not interact.", test=name)
    if result.comparisons:
        methods = sentences(
            methods, say("Treatments were compared by {method}.", method=say(METHOD_NAMES[result.comparisons.method]))
        )
    return Report(_verdict(result), sections, methods, decimals=_decimals(result))


def _decimals(result: MarginsResult) -> int:
    margin = result._margins[0]
    typed = 0 if result.assumptions else max(map(cells.decimals_typed, margin.means))
    error = ((result.anova.error.ms or 0) / margin.size) ** 0.5
    return cells.decimals_for(typed, error) if error else max(typed, 3)


def _with_paper_table(cited: Section, result: MarginsResult) -> list[Section]:
    margin, decimals = result._margins[0], _decimals(result)
    numbers = [(float(it) if result.assumptions else it for it in own) for own in (margin.means, margin.sds)]
    rows = [
        [Cell(name), cells.degrees(margin.size), paper.mean_and_sd(mean, next(numbers[1], None), decimals)]
        for name, mean in zip(margin.names, numbers[0], strict=True)
    ]
    heads = columns(say("Treatment"), "n", say("M ± SD") if margin.sds else "M")
    return paper.section_of(heads, rows, [cited], result.comparisons, result.alpha)


def _verdict(result: MarginsResult) -> list[Text]:
    lines: list[Text] = []
    alpha = result.alpha
    for margin in result._margins:
        test = as_test(_row(result, margin), result.anova.error)
        if test is None:
            return [Text(result.notes["anova"], "lead")]
        if lines:
            lines.append(Text(_DIFFER[margin.field].at(test.p, alpha, evidence=f_phrase(test, alpha))))
        else:
            lines.append(
                means_differ(advice.means_of("treatments", result.transform), test.p, alpha, f_phrase(test, alpha))
            )
    lines += advice.transform_notice(result.notes)
    return lines + advice.lines(_cautions(result)) + [Text(note, "warning") for note in noted(result.notes, "rounding")]


def _cautions(result: MarginsResult) -> list[advice.Caution]:
    alpha = result.alpha
    near = alpha / 5 < (result.anova.treatment.p or 0) < 3 * alpha
    found = advice.normality(result.assumptions, alpha, contradicted=near)
    if spreads := advice.unequal_spread(result.assumptions, alpha):
        text = sentences(
            spreads,
            say("The F test assumes that they are equal."),
            say("Its p then tends to be too small; a transform may help."),
        )
        found.append(
            advice.warning(text, None, say("The variances appeared unequal, so this p is approximate.") if near else "")
        )
    return found


def _as_shown(value: Decimal, result: MarginsResult) -> Decimal:
    """A typed number as it is, and one computed from observations with the digits that matter."""
    if result.assumptions is None:
        return value
    return cells.value_of(
        cells.short(float(value), cells.digits_beside(float(value), (result.anova.error.ms or 0) ** 0.5 / 10))
    )


def _mean_cell(mean: Decimal, result: MarginsResult) -> Cell:
    return Cell(cells.typed(_as_shown(mean, result)).text, (float(mean),), "amount" if result.assumptions else "")


def _treatment_means(result: MarginsResult, figure: str, marks: str) -> list[Block]:
    treatments, level = result.treatments, cells.percent(result.confidence)
    rows = [
        [Cell(it.name), cells.degrees(it.n), _mean_cell(mean, result), cells.interval(it.ci)]
        for it, mean in zip(treatments, result._margins[0].means, strict=True)
    ]
    names, means = [it.name for it in treatments], [it.mean for it in treatments]
    points, marked = (
        [Point(it.mean, it.ci) for it in treatments],
        figures.marks_of(result.comparisons, names, result.alpha, marks),
    )
    heads = columns(say("Treatment"), "N", say("Mean"), tables.interval_column(result.confidence))
    return [
        Table(
            say("Treatment means"),
            heads,
            rows,
            [
                say("The intervals use the error mean square, and hold for these blocks only.")
                if len(result._margins) == 2
                else say("The intervals use the error mean square, and hold for these rows only.")
            ],
        ),
        Figure(
            "means",
            sentences(
                say("Treatment means with {level} confidence intervals from the error mean square.", level=level),
                marked.key,
            ),
            sentences(figures.means_run(names, means), say("The table above gives every value.")),
            MeansPlot(
                say("Mean and {level} CI", level=level),
                names,
                points,
                figure == "bars",
                marked.letters,
                marked.brackets,
            ),
            "{outcome}",
        ),
    ]


def _steps(result: MarginsResult) -> list[Step]:
    margins, error = result._margins, result.anova.error
    source = sd_source(margins)
    others = " − ".join(term(margin.ss) for margin in margins if margin is not source)
    squares = total(source.sds, lambda sd: f"{term(_as_shown(sd, result))}²")
    error_lines = [
        f"SS_{{within}} = (n − 1) Σ s² = {source.size - 1} × ({squares}) = {term(source.ss_within, 9)}",
        f"SS_{{error}} = {term(source.ss_within, 9)} − {others} = {term(error.ss)}",
        f"df_{{error}} = {result.anova.total.df} − {' − '.join(str(margin.df) for margin in margins)} = {error.df}",
        mean_square("error", error),
    ]
    return [
        *(_margin_step(margin, result) for margin in margins),
        Step(
            say(
                "The spread within each {part} holds the error and the other factors. Take those out.",
                part=part_of(source.field).one.lower(),
            ),
            error_lines,
        ),
        *(
            f_step(
                say("Test the means {of_part}.", of_part=part_of(it.field).of),
                it.field,
                _row(result, it),
                "error",
                error,
            )
            for it in margins
        ),
    ]


def _margin_step(margin: Margin, result: MarginsResult) -> Step:
    means = [_as_shown(mean, result) for mean in margin.means]
    grand = centre(margin.grand_mean, margin.ss, margin.size * len(margin.means))
    squares = total(means, lambda mean: f"({term(mean)} − {grand})²")
    return Step(
        say(
            "Measure how far the means m {of_part} lie from their mean M. Each has n = {size}.",
            of_part=part_of(margin.field).of,
            size=margin.size,
        ),
        [
            f"M = ({total(means, term)}) / {len(margin.means)} = {grand}",
            f"SS_{{{margin.field}}} = n Σ (m − M)² = {margin.size} × ({squares}) = {term(margin.ss)}",
            mean_square(margin.field, _row(result, margin)),
        ],
    )
