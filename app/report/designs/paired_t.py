"""The result of the paired t-test."""

from ...stats.designs.paired_t import PairedResult
from ...stats.methods.assumptions import skewness
from ..model import Block, Figure, Report, Section, Step, Text, working_section
from ..parts import advice, cells, observed, paper, tables
from ..parts.advice import Caution, use, warning
from ..parts.equivalence import equivalence_lines, equivalence_section, equivalence_steps, margin_warnings
from ..parts.formulas import sd_term, term
from ..parts.observed_figures import box_figure
from ..parts.phrases import means_differ, noted
from ..parts.t_tests import (
    cited,
    cited_ranks,
    effect_size_section,
    one_mean_steps,
    ranked_verdict,
    size_of,
    t_phrase,
    t_table,
)
from ..plots import IntervalPlot

_SIGNED_RANK = "Wilcoxon signed-rank"
_SKEWED = 0.5
_D_Z = "d_z is the mean difference in units of the SD of the differences. It cannot be compared with d of two groups."


def report(result: PairedResult, first_name: str, second_name: str) -> Report:
    names = (first_name or "First occasion", second_name or "Second occasion")
    occasions = [it._named(it.name or name) for it, name in zip(result._each_occasion, names, strict=False)]
    it, test, (group,) = result.differences, result.t, result._data.groups
    level = cells.percent(result.confidence)
    plot = IntervalPlot(f"Mean difference and {level} CI", ["Differences"], [it.mean], [it.ci], reference=0)
    alt = f"The mean difference is {cells.short(it.mean)}, with the interval {cells.interval(it.ci).text}."
    main: list[Block] = [
        t_table({"Paired t": test}, it.mean, result.confidence, noted(result.notes, "t")),
        tables.means_table([group], [it], result.confidence, result.notes, "Pairs"),
        Figure(
            "difference", f"The mean difference with its {level} confidence interval.", alt, plot, "Difference in {}"
        ),
    ]
    steps = [*_from_occasions(result), *one_mean_steps(result._data, it.mean, test)]
    steps += equivalence_steps(result.equivalence, it.mean, it.se or 0)
    notes, by_ranks = result.notes, result.primary.test == "ranks"
    first, other = Section("", main), []
    if result.assumptions:
        ranked = observed.rank_test_block(_SIGNED_RANK, "V", result.wilcoxon, result.confidence, notes, "wilcoxon")
        other = [Section(observed.WITHOUT_NORMALITY, [ranked], folded=True)]
        if by_ranks:
            first = Section("", [ranked, box_figure(result.assumptions._pool)])
            other = [Section("What does the mean say?", main, folded=True)]
    verdict, citation = _verdict(result, *(names if first_name or second_name else ("first", "second")))
    sections = [
        first,
        *equivalence_section(result.equivalence, it.mean, result.alpha),
        *observed.geometric_section(result.back_transformed, result.confidence, notes),
        *observed.assumptions_section(result.assumptions, notes, boxes=not by_ranks),
        *other,
        effect_size_section(result.effect_size, result.confidence, notes, _D_Z, "d_z"),
        working_section(steps),
        *paper.with_table(citation, result._data, noun="Measure", medians=by_ranks, above=occasions),
    ]
    name = f"The {_SIGNED_RANK} test" if by_ranks else "The paired t-test"
    return Report(
        verdict,
        sections,
        f"{name}{advice.on_scale(result.transform)}, two-sided.",
        decimals=cells.decimals_of(result._data),
    )


def _from_occasions(result: PairedResult) -> list[Step]:
    if result._from_occasions is None:
        return []
    (occasions, r), (group,) = result._from_occasions, result._data.groups
    one, other = map(term, occasions.sds)
    lines = [
        f"difference = {term(occasions.first.mean)} − {term(occasions.second.mean)} = {term(group.mean)}",
        "s = √(s_{1}² + s_{2}² − 2 r s_{1} s_{2})",
        f"= √({one}² + {other}² − 2 × {term(r)} × {one} × {other}) = {sd_term(group)}",
    ]
    return [Step("Find the mean and the SD of the differences.", lines)]


def _cautions(result: PairedResult) -> list[Caution]:
    found, alpha, ranked = result.assumptions, result.alpha, result.wilcoxon
    if result.primary.test != "ranks":
        usable = ranked is not None and ranked._least_p < alpha
        contradicted = usable and advice.disagree(result.primary.p, ranked._best_p if ranked else None, alpha)
        offer = use("ranks", "the signed-rank test") if usable else None
        return advice.normality(found, alpha, contradicted=contradicted, ranks=offer, subject="differences")
    instead = use("t", "the paired t-test")
    cautions = advice.rank_cautions(None, ranked._least_p if ranked else 0, alpha, instead)
    if found and advice.non_normal(found, alpha) and abs(skewness(found)) > _SKEWED:
        text = (
            "The differences look skewed, and the signed-rank test assumes that they are symmetric. Its p is then "
            "likely too small: it can find a shift where the mean difference is 0."
        )
        cited_too = "The differences were skewed, which can make this p too small." * ((result.primary.p or 0) < alpha)
        cautions.append(warning(text, instead, cited_too))
    return cautions


def _verdict(result: PairedResult, first: str, second: str) -> tuple[list[Text], list[Section]]:
    """The verdict, and the citation that goes with it."""
    test, ranked, alpha, mean = result.t, result.wilcoxon, result.alpha, result.differences.mean
    if result.primary.test == "ranks" and ranked:
        lead = ranked_verdict(_SIGNED_RANK, "V", "the differences tend to lie to one side of 0", ranked, result)
        sentence = cited_ranks(_SIGNED_RANK, "V", "shift within pairs", ranked, result)
    elif result.primary.test != "ranks" and test:
        subjects = (f"The mean difference, {first} minus {second},", f"The typical ratio of {first} to {second}")
        lead = [
            *margin_warnings(result.equivalence, result.notes),
            means_differ(f"the paired {advice.means_word(result.transform)}", test.p, alpha, t_phrase(test, alpha)),
            size_of(subjects, mean, test, result),
            *equivalence_lines(result.equivalence, test.p, alpha, result.notes, result.transform),
        ]
        named = (first, second) != ("first", "second")
        what = f"difference between {first} and {second}" if named else "mean difference"
        sentence = cited("A paired t test", what, mean, test, result)
        if result._from_occasions:
            lead.append(Text(f"This rests on r = {result._from_occasions[1]}, and is only as sure as that is."))
            sentence += f" It was calculated from the two means and SDs, with r = {result._from_occasions[1]}."
    else:
        return [Text(result.notes["wilcoxon" if result.primary.test == "ranks" else "t"], "lead")], []
    cautions = _cautions(result)
    return [*lead, *advice.transform_notice(result.notes), *advice.lines(cautions)], [
        advice.citation(sentence, cautions)
    ]
