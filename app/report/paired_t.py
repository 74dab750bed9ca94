"""The result of the paired t-test."""

from ..stats.paired_t import PairedResult
from . import advice, cells, observed, tables
from .formulas import sd_term, term
from .model import Block, Figure, Report, Section, Step, Text, working_section
from .phrases import means_differ, noted
from .plots import IntervalPlot
from .t_parts import cited, effect_size_section, size_of, t_lines, t_phrase, t_table
from .working import sd_steps


def report(result: PairedResult) -> Report:
    it, test, (group,) = result.differences, result.t, result._data.groups
    level = cells.percent(result.confidence)
    plot = IntervalPlot(f"Mean difference and {level} CI", ["Differences"], [it.mean], [it.ci], reference=0)
    alt = f"The mean difference is {cells.short(it.mean)}, with the interval {cells.interval(it.ci).text}."
    main: list[Block] = [
        t_table({"Paired t": test}, it.mean, result.confidence, noted(result.notes, "t")),
        tables.means_table([group], [it], result.confidence, result.notes, "Pairs"),
        Figure("difference", f"The mean difference with its {level} confidence interval.", alt, plot),
    ]
    spread = [f"SE = s / √n = {sd_term(group)} / √{it.n} = {term(it.se)}", f"df = n − 1 = {it.n} − 1 = {it.n - 1}"]
    steps = [*sd_steps(result._data), Step("Find the standard error of the mean difference.", spread)]
    steps += [Step("Compare the mean difference with it.", t_lines(it.mean, test))] if test else []
    notes, alpha, ranked = result.notes, result.alpha, result.wilcoxon
    non_normal = advice.non_normal(result.assumptions, alpha)
    sections = [Section("", main), *observed.geometric_section(result.back_transformed, result.confidence, notes)]
    if result.assumptions:
        sections += observed.assumptions_section(result.assumptions, notes)
        why_not = notes.get("wilcoxon", "")
        sections.append(observed.rank_test_section("Wilcoxon signed-rank", "V", ranked, why_not, folded=not non_normal))
    sections.append(effect_size_section(result.effect_size, notes, "the SD of the differences"))
    sections.append(working_section(steps))
    methods = f"Paired t-test{advice.on_scale(result.transform)}, from the mean and SD of the differences."
    if test is None:
        return Report([Text(notes["t"], "lead")], sections, methods)
    otherwise = "So the signed-rank test suits these data, as long as the differences are roughly symmetric."
    reason = [*advice.advice(result.assumptions, alpha, "The paired t", otherwise), *advice.transform_notice(notes)]
    if non_normal and ranked:
        better = advice.Alternative("Wilcoxon signed-rank", f"V = {observed.rank_sum(ranked)}", ranked.p)
        verdict = advice.led_by(better, "the paired values", alpha, reason, f"the means give {t_phrase(test, alpha)}")
        return Report(verdict, [*sections, advice.cited_alternative(better, "difference within pairs", alpha)], methods)
    verdict = [
        means_differ(f"the paired {advice.means_word(result.transform)}", test.p, alpha, t_phrase(test, alpha)),
        size_of(("The mean difference", "The typical ratio of the first to the second"), it.mean, test, result),
    ]
    return Report(verdict + reason, [*sections, cited("A paired t test", "mean difference", test, result)], methods)
