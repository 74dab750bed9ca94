"""The result of repeated measures."""

from ...errors import listed
from ...stats.designs.repeated.analysis import RepeatedResult, WithinRow
from ...stats.results import FTest, Row
from ..model import Block, Cell, Figure, Report, Section, Step, Table, Text, columns, working_section
from ..parts import advice, cells, figures, paper, tables
from ..parts.comparisons import finding, pairs_table
from ..parts.formulas import f_step, mean_square, term
from ..parts.phrases import apa_f, apa_finding, as_test, effects_found, noted
from ..plots import Curve, CurvePlot, Point

_MOST_LINES = 150
_EFFECTS = {
    "occasion": "effect of occasion",
    "group": "effect of group",
    "interaction": "interaction of group and occasion",
}


def _tests(result: RepeatedResult) -> dict[str, FTest]:
    """Those of the occasions have Greenhouse and Geisser's df."""
    anova, epsilon = result.anova, result.sphericity.greenhouse_geisser or 1
    found: dict[str, FTest] = {}
    for key in _EFFECTS:
        row: Row | None = getattr(anova, key)
        test = as_test(row, anova.subjects if key == "group" else anova.error) if row else None
        if test and isinstance(row, WithinRow):
            test = FTest(test.statistic, epsilon * test.df1, epsilon * test.df2, row.p_greenhouse_geisser or 0)
        found |= {key: test} if test else {}
    return found


def _verdict(result: RepeatedResult, tests: dict[str, FTest]) -> list[Text]:
    lines = [effects_found({f"an {_EFFECTS[key]}": it for key, it in tests.items()}, result.alpha)]
    if "occasion" in tests and len(result._table.occasions) > 2:
        lines.append(
            Text("The tests over occasions have Greenhouse and Geisser's correction, so they need no sphericity.")
        )
    if "interaction" in tests and tests["interaction"].p < result.alpha:
        lines.append(Text("The groups seem to change differently over the occasions, so the main effects can mislead."))
    bias = " That biases the result if values are missing for a reason that has to do with them."
    lines += [Text(note + bias, "warning") for note in noted(result.notes, "left_out")]
    return lines + [Text(note, "warning") for note in noted(result.notes, "anova")]


def _anova_table(result: RepeatedResult) -> Table:
    anova = result.anova
    sources = {"Occasions": anova.occasion, "Groups × occasions": anova.interaction, "Error": anova.error}
    rows = []
    for name, row in {**sources, "Groups": anova.group, "Subjects": anova.subjects}.items():
        if row:
            tested = (
                [cells.BLANK] * 3
                if row in (anova.error, anova.subjects)
                else [cells.number(row.f), cells.BLANK, cells.p_value(row.p)]
            )
            if isinstance(row, WithinRow):
                tested[1] = cells.p_value(row.p_greenhouse_geisser)
            rows.append([Cell(name), cells.degrees(row.df), *tested, cells.number(row.ss), cells.number(row.ms)])
    key = "The corrected p is Greenhouse and Geisser's; the plain p of the occasions assumes sphericity."
    key += " Groups are tested over subjects. Sums of squares are of Type III." * bool(anova.group)
    return Table("Analysis of variance", columns("Source", "df", "F", "Corrected p", "p", "SS", "MS"), rows, [key])


def _figures(result: RepeatedResult) -> list[Block]:
    table, level, k = result._table, cells.percent(result.confidence), len(result._table.occasions)
    values = table.values.floats().reshape(-1, k)
    found: list[Block] = []
    for group, name in enumerate(table.groups[:6]):
        own, means = values[table.group_of == group], [it.summary for it in result.cells[group * k : (group + 1) * k]]
        shown = own[figures.evenly(len(own), _MOST_LINES)]
        curves = [*(Curve(range(k), it, "faint") for it in shown.tolist()), Curve(range(k), [it.mean for it in means])]
        each = f"{name}: each" if len(table.groups) > 1 else "Each"
        thinned = f" {len(shown)} of the {len(own):,} subjects are shown." * (len(shown) < len(own))
        found.append(
            Figure(
                f"subjects-{group + 1}",
                f"{each} subject's line under the means, with {level} confidence intervals.{thinned}",
                f"The means run {figures.extremes(table.occasions, [it.mean for it in means])}.",
                CurvePlot(
                    f"Mean and {level} CI",
                    "Occasion",
                    curves,
                    [(at, Point(it.mean, it.ci)) for at, it in enumerate(means)],
                    table.occasions,
                ),
                "{}",
            )
        )
    return found


def _checks(result: RepeatedResult) -> list[Section]:
    mauchly, notes = result.sphericity.mauchly, result.notes
    numbers = (
        [cells.number(mauchly.statistic), cells.degrees(mauchly.df), cells.p_value(mauchly.p)]
        if mauchly
        else [cells.DASH] * 3
    )
    key = (
        "Sphericity means that all differences between occasions vary alike. ε is 1 where it holds, and the correction "
        "multiplies both df by it. Mauchly's test misses much in small studies, so the correction is always made."
    )
    row = [Cell("Mauchly"), *numbers, cells.number(result.sphericity.greenhouse_geisser)]
    sphericity = Table(
        "Mauchly's test, and Greenhouse and Geisser's ε",
        columns("Test", "W", "df", "p", "ε"),
        [row],
        [key, *noted(notes, "mauchly")],
    )
    friedman = Table(
        "Friedman's test",
        columns("Test", "Chi-square", "df", "p"),
        [[Cell("Friedman"), *tables.chi_square_cells(result.friedman)]],
        noted(notes, "friedman")
        or ["It compares the ranks within each subject, not the means. With few subjects, p is rough."],
    )
    return [
        Section("Does sphericity hold?", [sphericity], folded=True),
        Section("What does a test without normality say?", [friedman], folded=True),
    ]


def _steps(result: RepeatedResult) -> list[Step]:
    anova, epsilon = result.anova, result.sphericity.greenhouse_geisser
    errors = {"occasion": "error", "interaction": "error", "group": "subjects"}
    rows = {key: row for key in (*errors, "subjects", "error") if (row := getattr(anova, key))}
    steps = [
        Step(
            "Take each subject's own mean out of its values. The occasions explain part of the rest, and what remains "
            "is the error. Divide each sum of squares by its df.",
            [mean_square(key, row) for key, row in rows.items()],
        ),
        *(
            f_step(f"Test the {_EFFECTS[key]}.", key, rows[key], error, rows[error])
            for key, error in errors.items()
            if key in rows
        ),
    ]
    if epsilon is not None:
        lines = [
            f"ε × df_{{{key}}} = {term(epsilon)} × {rows[key].df} = {term(epsilon * rows[key].df)}"
            for key in ("occasion", "error")
        ]
        corrected = f"corrected p = the area beyond the same F on those df: {cells.p_value(result.primary.p).text}"
        steps.append(Step("Correct the df by Greenhouse and Geisser's ε.", [*lines, corrected]))
    return steps


def report(result: RepeatedResult) -> Report:
    tests, level, grouped = _tests(result), result.confidence, result.anova.group is not None
    means = tables.means_table(
        result._data.groups, [it.summary for it in result.cells], level, result.notes, "Occasion"
    )
    over = ["Each group counts alike in an occasion's mean."] * grouped
    untested = ["A dash marks a pair whose differences are all the same."] * any(
        it.p is None for it in result.comparisons.pairs
    )
    pairs = pairs_table("Differences between occasions, by paired t tests", result.comparisons, level, over + untested)
    sections = [
        Section("", [_anova_table(result), means, *_figures(result)]),
        Section(
            "Which occasions differ?",
            [finding(result.comparisons.pairs, result.alpha), pairs],
            len(result._table.occasions) > 5,
        ),
        *_checks(result),
        working_section(_steps(result)),
    ]
    design = f"{'mixed' if grouped else 'repeated-measures'} ANOVA"
    corrected = " with the Greenhouse-Geisser correction" * (len(result._table.occasions) > 2)
    if tests:
        found = listed((f"{apa_finding(_EFFECTS[key], it.p, result.alpha)} ({apa_f(it)})" for key, it in tests.items()))
        left_out = f" Incomplete subjects were left out (n = {len(result.left_out):,})." * bool(result.left_out)
        cited = advice.citation(f"In {result.subjects:,} subjects, a {design}{corrected} showed {found}.{left_out}")
        compared, noun = (None, "Group and occasion") if grouped else (result.comparisons, "Occasion")
        sections += paper.with_table([cited], result._data, compared, result.alpha, noun=noun)
    methods = f"A {design}{corrected}, of complete subjects. "
    methods += "Occasions were compared by paired t tests with Holm's adjustment."
    return Report(_verdict(result, tests), sections, methods, decimals=cells.decimals_of(result._data))
