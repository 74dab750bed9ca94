"""The result of the t-test for two independent groups."""

from ..stats.t_test import TTest, TTestResult
from . import advice, cells, figures, observed, tables
from .formulas import mean_term, sd_term, term
from .model import Block, Cell, Report, Section, Step, Table, Text, columns, working_section
from .phrases import means_differ, noted
from .rounding import rounding_lines
from .t_parts import cited, effect_size_section, size_of, t_lines, t_phrase, t_table
from .working import sd_steps


def _steps(result: TTestResult) -> list[Step]:
    data = result._data
    one, two = data.groups
    subtraction = f"m_{{1}} − m_{{2}} = {mean_term(one)} − {mean_term(two)} = {term(result.difference)}"
    steps = [*sd_steps(data), Step("Find the difference between the means.", [subtraction])]
    if student := result.student:
        weighted = f"({one.n - 1} × {sd_term(one)}² + {two.n - 1} × {sd_term(two)}²) / {data.df_within}"
        lines = [
            f"df = n_{{1}} + n_{{2}} − 2 = {data.df_within}",
            f"s² = Σ (n − 1) s² / df = {weighted} = {term(data.ms_within)}",
            "SE = √(s² (1/n_{1} + 1/n_{2}))",
            f"= √({term(data.ms_within)} × (1/{one.n} + 1/{two.n})) = {term(student.se)}",
        ]
        steps.append(Step("Student's t pools the two variances.", lines + t_lines(result.difference, student)))
    if welch := result.welch:
        v1, v2 = map(term, data.variances / data.n)
        lines = [
            f"v_{{1}} = s_{{1}}² / n_{{1}} = {sd_term(one)}² / {one.n} = {v1}",
            f"v_{{2}} = s_{{2}}² / n_{{2}} = {sd_term(two)}² / {two.n} = {v2}",
            f"SE = √({v1} + {v2}) = {term(welch.se)}",
            f"df = ({v1} + {v2})² / ({v1}² / {one.n - 1} + {v2}² / {two.n - 1}) = {term(welch.df)}",
        ]
        steps.append(Step("Welch's t keeps them apart.", lines + t_lines(result.difference, welch)))
    return steps


def _unequal_variances(result: TTestResult) -> str:
    p = result.variance_ratio.p if result.variance_ratio else None
    return advice.unequal_variances("The F test", p, result.assumptions, result.alpha)


def _verdict(result: TTestResult, name: str, test: TTest, student: TTest) -> list[Text]:
    first, second = (group.name for group in result.groups)
    alpha, welch = result.alpha, result.welch
    lines = [
        means_differ(
            f"the two {advice.means_word(result.transform)}", test.p, alpha, f"{name} {t_phrase(test, alpha)}"
        ),
        size_of(
            (f"{first} minus {second}", f"The ratio of {first} to {second}"), result.difference, test, result, name
        ),
        *advice.transform_notice(result.notes),
    ]
    if welch and (evidence := _unequal_variances(result)):
        agreement = "agree" if (welch.p < alpha) == (student.p < alpha) else "disagree"
        lines.append(
            Text(f"{evidence}, which Student's t assumes. The two tests {agreement}; trust Welch's.", "warning")
        )
    elif welch and (welch.p < alpha) != (student.p < alpha):
        hint = "Unless you know the variances to be equal, trust Welch's, and treat the result as borderline."
        lines.append(Text(f"The two tests disagree: Welch's gives {t_phrase(welch, alpha)}. {hint}", "warning"))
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


def report(result: TTestResult, error_bars: str) -> Report:
    tests = {"Student's": result.student, "Welch's": result.welch}
    main: list[Block] = [
        t_table(tests, result.difference, result.confidence, noted(result.notes, "student", "welch")),
        _variance_table(result),
        tables.means_table(result._data.groups, result.groups, result.confidence, result.notes),
        figures.means_figure(result.groups, result.confidence, error_bars),
    ]
    notes, alpha, ranked = result.notes, result.alpha, result.mann_whitney
    non_normal = advice.non_normal(result.assumptions, alpha)
    sections = [
        Section("", main),
        *observed.geometric_section(result.back_transformed, result.confidence, notes, "Test"),
    ]
    if result.assumptions:
        sections += observed.assumptions_section(result.assumptions, notes)
        why_not = notes.get("mann_whitney", "")
        sections.append(observed.rank_test_section("Mann-Whitney", "U", ranked, why_not, folded=not non_normal))
    sections.append(effect_size_section(result.effect_size, notes, "the pooled SD"))
    sections.append(working_section(_steps(result)))
    methods = f"Student's and Welch's t-tests{advice.on_scale(result.transform)}, with the F test of the variances."

    rounding = rounding_lines(result.rounding, "Student's t", notes)
    name = "Welch's" if _unequal_variances(result) else "Student's"
    test, what = tests[name], f"difference between {result.groups[0].name} and {result.groups[1].name}"
    if test is None or result.student is None:
        return Report([Text(notes["student"], "lead"), *rounding], sections, methods)
    otherwise = "So the Mann-Whitney test suits these data. It compares ranks, not means."
    if spreads := advice.unequal_spread(result.assumptions, alpha):
        otherwise += f" {spreads}, and unequal spread can move its p too."
    reason = advice.advice(result.assumptions, alpha, f"{name} t", otherwise)
    if non_normal and ranked:
        better = advice.Alternative("Mann-Whitney", f"U = {observed.rank_sum(ranked)}", ranked.p)
        verdict = advice.led_by(
            better, "the two groups", alpha, reason, f"the means give {name} {t_phrase(test, alpha)}"
        )
        return Report(
            verdict + advice.transform_notice(notes) + rounding,
            [*sections, advice.cited_alternative(better, what, alpha)],
            methods,
        )
    verdict = _verdict(result, name, test, result.student) + reason + rounding
    return Report(verdict, [*sections, cited(f"{name} t test", what, test, result)], methods)
