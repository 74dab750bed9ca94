"""The result of repeated measures."""

from ...errors import capital
from ...language import numeral, said, say, sentences, to_say
from ...stats.designs.repeated.analysis import RepeatedResult, SizedRow, WithinRow
from ...stats.results import FTest, Row
from ..model import Block, Cell, Column, Figure, Report, Section, Step, Table, Text, columns, working_section
from ..parts import advice, cells, figures, paper, tables
from ..parts.comparisons import families_table, finding, findings_within, pairs_table
from ..parts.formulas import f_step, mean_square, term
from ..parts.phrases import an_effect, apa_share, as_test, cited_effect, effects_found, noted
from ..plots import MOST_LEVELS, MOST_SERIES, Curve, CurvePlot, GroupedPlot, Point

_MOST_LINES, _MOST_SAID = 150, 4
# In the order in which they are read: an interaction changes what the other two mean.
_EFFECTS = ("interaction", "occasion", "group")
_SOURCES = {"group": to_say("Groups"), "occasion": to_say("Occasions"), "interaction": to_say("Groups × occasions")}


def _factors(key: str) -> list[str]:
    return [say("group"), say("occasion")] if key == "interaction" else [say(key)]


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


def _interacts(result: RepeatedResult, tests: dict[str, FTest]) -> bool:
    return "interaction" in tests and tests["interaction"].p < result.alpha


def _verdict(result: RepeatedResult, tests: dict[str, FTest]) -> list[Text]:
    named = {key: {an_effect(_factors(key)): it} for key, it in tests.items()}
    if _interacts(result, tests):
        families = [(it.group, it.comparisons) for it in result.within_groups or ()]
        lines = [
            effects_found(named["interaction"], result.alpha),
            Text(say("The groups change differently over the occasions, so each is described on its own.")),
            *findings_within(families if len(families) <= _MOST_SAID else [], result.alpha),
            Text(say("The effects of occasion and of group in the table are averages over that, and can mislead.")),
        ]
    else:
        lines = [effects_found({name: it for own in named.values() for name, it in own.items()}, result.alpha)]
    if "occasion" in tests and len(result._table.occasions) > 2:
        text = say("The tests over occasions have Greenhouse and Geisser's correction, so they need no sphericity.")
        lines.append(Text(text, "quiet"))
    bias = say("That biases the result if values are missing for a reason that has to do with them.")
    lines += [Text(sentences(note, bias), "warning") for note in noted(result.notes, "left_out")]
    return lines + [Text(note, "warning") for note in noted(result.notes, "anova")]


def _anova_table(result: RepeatedResult) -> Table:
    anova, corrected = result.anova, len(result._table.occasions) > 2
    rows = []
    for key, name in {
        "group": "",
        "subjects": say("Subjects"),
        "occasion": "",
        "interaction": "",
        "error": say("Error"),
    }.items():
        row = getattr(anova, key)
        if row is None:
            continue
        tested = [cells.BLANK] * 3
        if isinstance(row, WithinRow):
            tested = [cells.statistic(row.f), cells.p_value(row.p_greenhouse_geisser), cells.p_value(row.p)]
        elif key == "group":
            tested[:2] = cells.statistic(row.f), cells.p_value(row.p)
        rows.append([*tables.source_cells(name or say(_SOURCES[key]), row), *tested[: 3 if corrected else 2]])
    heads, notes = columns(say("Source"), say("SS"), say("df"), say("MS"), "F", "p"), [say(tables.ANOVA_KEY)]
    if corrected and (epsilon := result.sphericity.greenhouse_geisser):
        notes.append(
            say(
                "Over occasions, p has Greenhouse and Geisser's correction: both df are multiplied by ε = "
                "{epsilon}. The uncorrected p assumes sphericity.",
                epsilon=numeral(f"{epsilon:.4f}"),
            )
        )
    if anova.group:
        notes.append(say("Groups are tested over subjects, the rest over the error. Sums of squares are of Type III."))
    return Table(
        say("Analysis of variance"), [*heads, Column(say("Uncorrected p"))] if corrected else heads, rows, notes
    )


def _effect_sizes(result: RepeatedResult) -> Table:
    found: dict[str, SizedRow | None] = {name: getattr(result.anova, key) for key, name in said(_SOURCES).items()}
    rows = [
        [Cell(name), cells.number(it.partial_eta_squared), cells.number(it.generalized_eta_squared)]
        for name, it in found.items()
        if it
    ]
    key = say(
        "Partial η² is an effect's SS as a share of that SS plus its own error's. Generalized η² also "
        "counts the other error, and so can be compared with η² from a study of separate groups."
    )
    return Table(say("Effect size"), columns(say("Source"), say("Partial η²"), say("Generalized η²")), rows, [key])


def _comparisons(result: RepeatedResult, interacts: bool) -> list[Section]:
    """After an interaction, the occasions within each group come first, and those over all subjects are folded."""
    level, alpha, many = result.confidence, result.alpha, len(result._table.occasions) > 5
    untested = say("A dash marks a pair that has no spread to be tested against.")
    notes = [untested] if any(it.p is None for it in result.comparisons.pairs) else []
    pairs = pairs_table(say("Differences between occasions, by paired t tests"), result.comparisons, level, notes)
    if result.anova.group is None:
        return [Section(say("Which occasions differ?"), [finding(result.comparisons.pairs, alpha), pairs], many)]
    lead = finding(result.comparisons.pairs, alpha)
    if interacts:
        lead = Text(say("These tests take all subjects together, and so need not hold for any one group."), "warning")
    overall = Section(say("Which occasions differ, over all subjects?"), [lead, pairs], many or interacts)
    within: list[Block] = [Text(it) for it in noted(result.notes, "within_groups")]
    if families := [(it.group, it.comparisons) for it in result.within_groups or ()]:
        key = say(
            "First minus second. p has Holm's adjustment for the pairs within one group. The intervals have none."
        )
        if any(pair.p is None for _, it in families for pair in it.pairs):
            key += f" {untested}"
        within = [families_table(say("Paired t tests within each group"), say("Group"), families, level, key)]
    at: list[Block] = [Text(it) for it in noted(result.notes, "at_occasions")]
    if families := [(it.occasion, it.comparisons) for it in result.at_occasions or ()]:
        key = say(
            "First minus second. The intervals and p allow for the pairs at one occasion, and not for the occasions."
        )
        at = [
            *findings_within(families if len(families) <= _MOST_SAID else [], alpha),
            families_table(
                say("Tukey comparisons of the groups at each occasion"), say("Occasion"), families, level, key
            ),
        ]
    simple = [
        Section(say("Which occasions differ within each group?"), within, many or not interacts),
        Section(say("Which groups differ at each occasion?"), at, many or not interacts),
    ]
    return [*simple, overall] if interacts else [overall, *simple]


def _profile(result: RepeatedResult) -> list[Block]:
    """All groups' means in one figure, where there are several and they fit."""
    table, level, k = result._table, cells.percent(result.confidence), len(result._table.occasions)
    if not 1 < len(table.groups) <= MOST_SERIES or k > MOST_LEVELS:
        return []
    means = [it.summary for it in result.cells]
    series = {
        name: [Point(it.mean, it.ci) for it in means[at * k : (at + 1) * k]] for at, name in enumerate(table.groups)
    }
    return [
        Figure(
            "interaction",
            say(
                "Each group's means with {level} confidence intervals. Lines far from parallel suggest an interaction.",
                level=level,
            ),
            figures.means_run([it.name for it in means], [it.mean for it in means]),
            GroupedPlot(
                say("Mean and {level} CI", level=level), say("Occasion"), table.occasions, say("Group"), series
            ),
            "{outcome}",
        )
    ]


def _figures(result: RepeatedResult) -> list[Block]:
    table, level, k = result._table, cells.percent(result.confidence), len(result._table.occasions)
    values = table.values.floats().reshape(-1, k)
    found: list[Block] = []
    for group, name in enumerate(table.groups[:6]):
        own, means = values[table.group_of == group], [it.summary for it in result.cells[group * k : (group + 1) * k]]
        shown = own[figures.evenly(len(own), _MOST_LINES)]
        curves = [*(Curve(range(k), it, "faint") for it in shown.tolist()), Curve(range(k), [it.mean for it in means])]
        caption = say("Each subject's line under the means, with {level} confidence intervals.", level=level)
        if len(table.groups) > 1:
            caption = say(
                "{name}: each subject's line under the means, with {level} confidence intervals.",
                name=name,
                level=level,
            )
        thinned = (
            say("{count} of the {total} subjects are shown.", count=len(shown), total=len(own))
            if len(shown) < len(own)
            else ""
        )
        found.append(
            Figure(
                f"subjects-{group + 1}",
                sentences(caption, thinned),
                figures.means_run(table.occasions, [it.mean for it in means]),
                CurvePlot(
                    say("Mean and {level} CI", level=level),
                    say("Occasion"),
                    curves,
                    [(at, Point(it.mean, it.ci)) for at, it in enumerate(means)],
                    table.occasions,
                ),
                "{outcome}",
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
    key = say(
        "Sphericity means that all differences between occasions vary alike. ε is 1 where it holds, and "
        "the correction multiplies both df by it. Mauchly's test misses much in small studies, so the "
        "correction is always made."
    )
    row = [Cell("Mauchly"), *numbers, cells.number(result.sphericity.greenhouse_geisser)]
    sphericity = Table(
        say("Mauchly's test, and Greenhouse and Geisser's ε"),
        columns(say("Test"), "W", say("df"), "p", "ε"),
        [row],
        [key, *noted(notes, "mauchly")],
    )
    friedman = Table(
        say("Friedman's test"),
        columns(say("Test"), say("Chi-square"), say("df"), "p"),
        [[Cell("Friedman"), *tables.chi_square_cells(result.friedman)]],
        noted(notes, "friedman")
        or [say("It compares the ranks within each subject, not the means. With few subjects, p is rough.")],
    )
    return [
        Section(say("Does sphericity hold?"), [sphericity], folded=True),
        Section(say("What does a test without normality say?"), [friedman], folded=True),
    ]


def _steps(result: RepeatedResult) -> list[Step]:
    anova, epsilon = result.anova, result.sphericity.greenhouse_geisser
    errors = {"occasion": "error", "interaction": "error", "group": "subjects"}
    rows = {key: row for key in (*errors, "subjects", "error") if (row := getattr(anova, key))}
    steps = [
        Step(
            say(
                "Take each subject's own mean out of its values. The occasions explain part of the rest, and "
                "what remains is the error. Divide each sum of squares by its df."
            ),
            [mean_square(key, row) for key, row in rows.items()],
        ),
        *(
            f_step(say("Test for {effect}.", effect=an_effect(_factors(key))), key, rows[key], error, rows[error])
            for key, error in errors.items()
            if key in rows
        ),
    ]
    if epsilon is not None:
        lines = [
            f"ε × df_{{{key}}} = {term(epsilon)} × {rows[key].df} = {term(epsilon * rows[key].df)}"
            for key in ("occasion", "error")
        ]
        corrected = say(
            "corrected p = the area beyond the same F on those df: {p}", p=cells.p_value(result.primary.p).text
        )
        steps.append(Step(say("Correct the df by Greenhouse and Geisser's ε."), [*lines, corrected]))
    return steps


def _cited_effect(key: str, test: FTest, result: RepeatedResult) -> str:
    size = apa_share(getattr(result.anova, key).generalized_eta_squared)
    return cited_effect(_factors(key), test, say("generalized η² = {value}", value=size), result.alpha)


def report(result: RepeatedResult) -> Report:
    tests, level, grouped = _tests(result), result.confidence, result.anova.group is not None
    noun = say("Group and occasion") if grouped else say("Occasion")
    means = tables.means_table(result._data.groups, [it.summary for it in result.cells], level, result.notes, noun)
    profile, each_subject = _profile(result), _figures(result)
    sections = [
        Section("", [_anova_table(result), means, *(profile or each_subject)]),
        *_comparisons(result, _interacts(result, tests)),
        *([Section(say("How did each subject change?"), each_subject, folded=True)] if profile else []),
        Section(say("How large are the effects?"), [_effect_sizes(result)], folded=True),
        *_checks(result),
        working_section(_steps(result)),
    ]
    design = say("a mixed ANOVA") if grouped else say("a repeated-measures ANOVA")
    if len(result._table.occasions) > 2:
        design = say("{test} with the Greenhouse-Geisser correction", test=design)
    if tests:
        text = sentences(
            say("The data of {count} subjects were analysed by {test}.", count=result.subjects, test=design),
            *(_cited_effect(key, it, result) for key, it in tests.items()),
            say("Incomplete subjects were left out (n = {count}).", count=len(result.left_out))
            if result.left_out
            else "",
        )
        cited = advice.citation(text, (), result.alpha)
        compared = None if grouped else result.comparisons
        sections += paper.with_table([cited], result._data, compared, result.alpha, noun=noun)
    methods = say("{test}, of complete subjects.", test=capital(design))
    methods = sentences(methods, say("Occasions were compared by paired t tests with Holm's adjustment."))
    if grouped:
        methods = sentences(methods, say("At each occasion, groups were compared by Tukey's method."))
    return Report(_verdict(result, tests), sections, methods, decimals=cells.decimals_of(result._data))
