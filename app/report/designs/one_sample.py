"""The result of one mean against a target."""

from ...stats.designs.one_sample import OneSampleResult
from ..model import Block, Figure, Report, Section, Step, Text, working_section
from ..parts import advice, cells, observed, paper, tables
from ..parts.equivalence import equivalence_lines, equivalence_section, equivalence_steps, margin_warnings
from ..parts.formulas import mean_term, term
from ..parts.phrases import means_differ, noted
from ..parts.t_tests import cited, effect_size_section, one_mean_steps, t_phrase, t_table
from ..plots import IntervalPlot


def report(result: OneSampleResult) -> Report:
    it, test, notes, alpha = result.sample, result.t, result.notes, result.alpha
    level, target, decimals = (
        cells.percent(result.confidence),
        cells.typed(result._target).text,
        cells.decimals_of(result._data),
    )
    main: list[Block] = [
        t_table({"Mean minus target": test}, result.difference, result.confidence, noted(notes, "t")),
        tables.means_table(result._data.groups, [it], result.confidence, notes, "Name"),
        Figure(
            "means",
            f"The mean with its {level} confidence interval. The dashed line is the target.",
            f"The mean is {cells.with_interval(it.mean, it.ci, result.confidence, decimals)}, and the target {target}.",
            IntervalPlot(f"Mean and {level} CI", [it.name], [it.mean], [it.ci], reference=result.target),
            "{}",
        ),
    ]
    subtraction = (
        f"difference = {mean_term(result._data.groups[0])} − {term(result._target)} = {term(result.difference)}"
    )
    steps = [
        Step("Subtract the target from the mean.", [subtraction]),
        *one_mean_steps(result._data, result.difference, test),
    ]
    sections = [
        Section("", main),
        *equivalence_section(result.equivalence, result.difference, alpha),
        *observed.assumptions_section(result.assumptions, notes),
        effect_size_section(result.effect_size, result.confidence, notes, "d is the difference in units of the SD."),
        working_section(steps + equivalence_steps(result.equivalence, result.difference, it.se or 0)),
    ]
    methods = "The one-sample t-test, two-sided. The target is taken as exact."
    if test is None:
        return Report([Text(notes["t"], "lead")], sections, methods, decimals=decimals)
    cautions = advice.normality(
        result.assumptions, alpha, contradicted=alpha / 5 < test.p < 3 * alpha, subject="values"
    )
    size = cells.with_interval(result.difference, test.ci, result.confidence, decimals)
    verdict = [
        *margin_warnings(result.equivalence, notes, result.target),
        means_differ(f"the mean and the target of {target}", test.p, alpha, t_phrase(test, alpha)),
        Text(f"The mean minus the target is {size}. Any uncertainty of the target itself is not allowed for."),
        *equivalence_lines(result.equivalence, test.p, alpha, notes),
        *advice.lines(cautions),
    ]
    sentence = cited("A one-sample t test", f"difference from {target}", result.difference, test, result)
    cited_too = paper.with_table([advice.citation(sentence, cautions)], result._data, noun="Name")
    return Report(verdict, [*sections, *cited_too], methods, decimals=decimals)
