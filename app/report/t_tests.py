"""The results of the t-tests."""

from collections.abc import Mapping, Sequence

from ..stats.results import Notes
from ..stats.t_tests import PairedResult, StandardizedDifference, TTest, TTestResult
from . import cells, figures, tables
from .formulas import term
from .model import Block, Cell, Citation, Figure, Report, Section, Step, Table, Text, Working, columns
from .phrases import apa_df, apa_finding, apa_p, means_differ, noted, p_phrase
from .plots import IntervalPlot
from .working import sd_steps, sd_term


def report(result: TTestResult | PairedResult, error_bars: str = "ci") -> Report:
    return _paired(result) if isinstance(result, PairedResult) else _independent(result, error_bars)


def _t_phrase(test: TTest, alpha: float) -> str:
    return f"t({cells.short(test.df, 4)}) = {cells.digits(test.statistic, 3)}, {p_phrase(test.p, alpha)}"


def _t_table(tests: Mapping[str, TTest | None], difference: float, confidence: float, notes: Sequence[str]) -> Table:
    level = cells.percent(confidence)
    labels = ["Difference", "SE of the difference", f"{level} CI, lower limit", f"{level} CI, upper limit", "t", "df"]
    labels += ["p, two-sided", "p, one-sided", "Critical t, two-sided", "Critical t, one-sided"]

    def column(test: TTest | None) -> list[Cell]:
        if test is None:
            return [cells.number(difference), *[cells.DASH] * (len(labels) - 1)]
        count = cells.digits_beside(difference, test.se)
        return [
            cells.number(difference, count),
            cells.number(test.se),
            *(cells.number(limit, count) for limit in test.ci),
            cells.number(test.statistic),
            cells.degrees(test.df),
            *map(cells.p_value, (test.p, test.p_one_sided)),
            *map(cells.number, (test.critical, test.critical_one_sided)),
        ]

    rows = [list(row) for row in zip(map(Cell, labels), *map(column, tests.values()), strict=True)]
    caution = "The one-sided p is in the observed direction. Use it only if you predicted that direction beforehand."
    return Table("t-test", columns("Measure", *tests), rows, [caution, *dict.fromkeys(notes)])


def _effect_size(size: StandardizedDifference | None, notes: Notes, unit: str) -> Section:
    block: Block
    if size is None:
        block = Text(notes["effect_size"])
    else:
        rows = [[Cell("Cohen's d"), cells.number(size.cohens_d)], [Cell("Hedges' g"), cells.number(size.hedges_g)]]
        key = f"d is the difference in units of {unit}. g corrects d for small samples."
        block = Table("Effect size", columns("Measure", "Value"), rows, [key, *noted(notes, "effect_size")])
    return Section("How large is the effect?", [block], folded=True)


def _size_of(difference: float, test: TTest, confidence: float) -> str:
    return f"{cells.short(difference)} ({cells.percent(confidence)} CI {cells.span(test.ci, 4)})"


def _cited(name: str, what: str, test: TTest, result: TTestResult | PairedResult) -> Section:
    low, high = (cells.digits(limit, max(cells.digits_beside(limit, test.se) - 3, 3)) for limit in test.ci)
    size = f", d = {result.effect_size.cohens_d:.2f}" if result.effect_size else ""
    statistics = f"t({apa_df(test.df)}) = {test.statistic:.2f}, {apa_p(test.p)}{size}"
    interval = f"{cells.percent(result.confidence)} CI of the difference [{low}, {high}]"
    text = f"{name} showed {apa_finding(what, test.p, result.alpha)}, {statistics}, {interval}."
    return Section("A sentence to cite", [Citation(text)])


def _t_lines(difference: float, test: TTest) -> list[str]:
    return [
        f"t = difference / SE = {term(difference)} / {term(test.se)} = {term(test.statistic)}",
        f"p = twice the area beyond |t| under the t curve with {term(test.df)} df: {cells.p_value(test.p).text}",
        f"CI = {term(difference)} ± {term(test.critical)} × {term(test.se)} = {cells.span(test.ci)}",
    ]


def _independent_steps(result: TTestResult) -> list[Step]:
    data = result._data
    one, two = data.groups
    subtraction = f"m_{{1}} − m_{{2}} = {term(one.mean)} − {term(two.mean)} = {term(result.difference)}"
    steps = [*sd_steps(data), Step("Find the difference between the means.", [subtraction])]
    if student := result.student:
        weighted = f"({one.n - 1} × {sd_term(one)}² + {two.n - 1} × {sd_term(two)}²) / {data.df_within}"
        lines = [
            f"df = n_{{1}} + n_{{2}} − 2 = {data.df_within}",
            f"s² = Σ (n − 1) s² / df = {weighted} = {term(data.ms_within)}",
            "SE = √(s² (1/n_{1} + 1/n_{2}))",
            f"= √({term(data.ms_within)} × (1/{one.n} + 1/{two.n})) = {term(student.se)}",
        ]
        steps.append(Step("Student's t pools the two variances.", lines + _t_lines(result.difference, student)))
    if welch := result.welch:
        v1, v2 = map(term, data.variances / data.n)
        lines = [
            f"v_{{1}} = s_{{1}}² / n_{{1}} = {sd_term(one)}² / {one.n} = {v1}",
            f"v_{{2}} = s_{{2}}² / n_{{2}} = {sd_term(two)}² / {two.n} = {v2}",
            f"SE = √({v1} + {v2}) = {term(welch.se)}",
            f"df = ({v1} + {v2})² / ({v1}² / {one.n - 1} + {v2}² / {two.n - 1}) = {term(welch.df)}",
        ]
        steps.append(Step("Welch's t keeps them apart.", lines + _t_lines(result.difference, welch)))
    return steps


def _unequal_variances(result: TTestResult) -> str:
    ratio = result.variance_ratio
    if ratio and ratio.p < result.alpha:
        return f"The F test speaks against equal variances ({p_phrase(ratio.p, result.alpha)})"
    return ""


def _independent_verdict(result: TTestResult, name: str, test: TTest, student: TTest) -> list[Text]:
    first, second = (group.name for group in result.groups)
    alpha, welch = result.alpha, result.welch
    lines = [
        means_differ("the two means", test.p, alpha, f"{name} {_t_phrase(test, alpha)}"),
        Text(f"{first} minus {second} is {_size_of(result.difference, test, result.confidence)}."),
    ]
    if welch and (evidence := _unequal_variances(result)):
        agreement = "agree" if (welch.p < alpha) == (student.p < alpha) else "disagree"
        lines.append(
            Text(f"{evidence}, which Student's t assumes. The two tests {agreement}; trust Welch's.", "warning")
        )
    elif welch and (welch.p < alpha) != (student.p < alpha):
        advice = "Unless you know the variances to be equal, trust Welch's, and treat the result as borderline."
        lines.append(Text(f"The two tests disagree: Welch's gives {_t_phrase(welch, alpha)}. {advice}", "warning"))
    elif result.variance_ratio is None:
        doubt = "Student's t assumes equal variances, and that cannot be checked here."
        lines.append(Text(f"{doubt} {result.notes['variance_ratio']}", "warning"))
    return lines


def _variance_table(result: TTestResult) -> Table:
    ratio = result.variance_ratio
    numbers = [cells.DASH] * 6
    if ratio:
        numbers = [cells.number(ratio.statistic), *map(cells.degrees, (ratio.df1, ratio.df2))]
        numbers += [*map(cells.p_value, (ratio.p, ratio.p_one_sided)), cells.number(ratio.critical_one_sided)]
    return Table(
        "F test of equal variances",
        columns("Test", "F", "df 1", "df 2", "p, two-sided", "p, one-sided", "Critical F"),
        [[Cell("Variance ratio"), *numbers]],
        noted(result.notes, "variance_ratio") or ["The larger variance over the smaller. The critical F is one-sided."],
    )


def _independent(result: TTestResult, error_bars: str) -> Report:
    tests = {"Student's": result.student, "Welch's": result.welch}
    main: list[Block] = [
        _t_table(tests, result.difference, result.confidence, noted(result.notes, "student", "welch")),
        _variance_table(result),
        tables.means_table(result._data.groups, result.groups, result.confidence, result.notes),
        figures.means_figure(result.groups, result.confidence, error_bars),
    ]
    sections = [
        Section("", main),
        _effect_size(result.effect_size, result.notes, "the pooled SD"),
        Section("Show the working", [Working(_independent_steps(result))], folded=True),
    ]
    name = "Welch's" if _unequal_variances(result) else "Student's"
    test = tests[name]
    if test and result.student:
        verdict = _independent_verdict(result, name, test, result.student)
        what = f"difference between {result.groups[0].name} and {result.groups[1].name}"
        sections.append(_cited(f"{name} t test", what, test, result))
    else:
        verdict = [Text(result.notes["student"], "lead")]
    return Report(verdict, sections, "Student's and Welch's t-tests from each group's N, mean and SD.")


def _paired(result: PairedResult) -> Report:
    it, test, (group,) = result.differences, result.t, result._data.groups
    level = cells.percent(result.confidence)
    plot = IntervalPlot(f"Mean difference and {level} CI", ["Differences"], [it.mean], [it.ci], reference=0)
    alt = f"The mean difference is {cells.short(it.mean)}, with the interval {cells.interval(it.ci).text}."
    main: list[Block] = [
        _t_table({"Paired t": test}, it.mean, result.confidence, noted(result.notes, "t")),
        tables.means_table([group], [it], result.confidence, result.notes, "Pairs"),
        Figure("difference", f"The mean difference with its {level} confidence interval.", alt, plot),
    ]
    spread = [f"SE = s / √n = {sd_term(group)} / √{it.n} = {term(it.se)}", f"df = n − 1 = {it.n} − 1 = {it.n - 1}"]
    steps = [*sd_steps(result._data), Step("Find the standard error of the mean difference.", spread)]
    steps += [Step("Compare the mean difference with it.", _t_lines(it.mean, test))] if test else []
    sections = [
        Section("", main),
        _effect_size(result.effect_size, result.notes, "the SD of the differences"),
        Section("Show the working", [Working(steps)], folded=True),
    ]
    if test:
        verdict = [
            means_differ("the paired means", test.p, result.alpha, _t_phrase(test, result.alpha)),
            Text(f"The mean difference is {_size_of(it.mean, test, result.confidence)}."),
        ]
        sections.append(_cited("A paired t test", "mean difference", test, result))
    else:
        verdict = [Text(result.notes["t"], "lead")]
    return Report(verdict, sections, "Paired t-test from the number, mean and SD of the differences.")
