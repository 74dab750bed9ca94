"""What the one-way result says, in plain words and in a sentence to cite. Both follow the chosen test."""

from ....shapes import POOLED_KINDS
from ....stats.designs.one_way import OneWayResult
from ....stats.methods.rank_tests import least_rank_p
from ....stats.methods.variances import welch_level
from ....stats.results import ChiSquareTest, FTest
from ...model import Section, Text
from ...parts import advice, cells
from ...parts.advice import Caution, use, warning
from ...parts.cells import percent
from ...parts.phrases import (
    apa_f,
    apa_finding,
    apa_p,
    apa_share,
    as_test,
    equation,
    f_phrase,
    means_differ,
    p_phrase,
    ranks_differ,
)

# Bradley's (1978) bound on the true level of a test at 5%.
_TOO_LIBERAL = 0.075
_USE_CLASSIC, _USE_WELCH = use("classic", "the classic F test"), use("welch", "Welch's ANOVA")


def unequal_variances(result: OneWayResult) -> str:
    """The evidence against equal variances, or nothing."""
    p = result.bartlett.p if result.bartlett else None
    return advice.unequal_variances("Bartlett's test", p, result.assumptions, result.alpha)


def chosen_f(result: OneWayResult) -> FTest | None:
    return result.welch if result.primary.test == "welch" else as_test(result.anova.between, result.anova.within)


def _kruskal_wallis(result: OneWayResult) -> ChiSquareTest | None:
    return result.distribution_free.kruskal_wallis if result.distribution_free else None


def _sizes(result: OneWayResult) -> tuple[int, ...]:
    return tuple(sorted(it.n for it in result.groups))


def _too_small_for_welch(result: OneWayResult) -> str:
    level = welch_level(_sizes(result))
    if level <= _TOO_LIBERAL:
        return ""
    return f"with so many groups this small, it finds a false difference about {level:.0%} of the time at the 5% level"


def _of_the_classic_test(result: OneWayResult) -> list[Caution]:
    welch, alpha, evidence = result.welch, result.alpha, unequal_variances(result)
    if result._data.pooled:
        text = "A pooled spread assumes equal variances, and that cannot be checked here."
        return [Caution(Text(text), pooled_source(result))]
    if welch is None:
        return [
            warning(f"The F test assumes equal variances, and that cannot be checked here. {result.notes['bartlett']}")
        ]
    disagree = advice.disagree(result.primary.p, welch.p, alpha)
    if not evidence and not disagree:
        return []
    unreliable = _too_small_for_welch(result)
    if evidence:
        text = f"{evidence}, which the F test assumes. {advice.pooling_error(result._data)}"
        cited = "The variances appeared unequal"
    elif unreliable:
        return []
    else:
        text = "The variances were not shown to differ, but such a difference is easily missed."
        cited = "The result depends on assuming equal variances"
    if unreliable:
        other = result.brown_forsythe.p if result.brown_forsythe else None
        cited = f"{cited}, so this p is approximate." * advice.disagree(result.primary.p, other, alpha)
        return [warning(f"{text} Welch's ANOVA is no remedy here: {unreliable}.", None, cited)]
    outcome = "so the conclusion depends on the test" if disagree else "which leads to the same conclusion"
    text += f" Welch's ANOVA allows for unequal variances, and gives {f_phrase(welch, alpha)}, {outcome}."
    return [warning(text, _USE_WELCH, f"{cited}; Welch's ANOVA gave {apa_f(welch)}." * disagree)]


def _of_welchs_test(result: OneWayResult) -> list[Caution]:
    if not (unreliable := _too_small_for_welch(result)):
        return []
    cited = "With groups this small, Welch's p tends to be too small." * ((result.primary.p or 0) < result.alpha)
    return [warning(f"These groups are too small for Welch's ANOVA: {unreliable}.", _USE_CLASSIC, cited)]


def cautions(result: OneWayResult) -> list[Caution]:
    test, alpha, ranked = result.primary.test, result.alpha, _kruskal_wallis(result)
    if result.primary.p is None:
        return []
    least_p = round(least_rank_p(_sizes(result)), 12)
    if test == "ranks":
        rough = Caution(Text("With groups of fewer than 5, this p is a rough approximation."))
        found = advice.rank_cautions(result.assumptions, least_p, alpha, _USE_CLASSIC)
        return found + [rough] * (min(_sizes(result)) < 5 and least_p < alpha)
    shape = advice.normality(
        result.assumptions,
        alpha,
        own_spreads=own_spreads(result),
        contradicted=least_p < alpha and advice.disagree(result.primary.p, ranked.p if ranked else None, alpha),
        ranks=use("ranks", "the Kruskal-Wallis test") if least_p < alpha else None,
    )
    return [*(_of_welchs_test(result) if test == "welch" else _of_the_classic_test(result)), *shape]


def own_spreads(result: OneWayResult) -> bool:
    """Whether normality is judged on scaled residuals. Unequal variances have a warning of their own."""
    return result.primary.test == "welch" or bool(unequal_variances(result))


def verdict(result: OneWayResult) -> list[Text]:
    (test, p), alpha = (result.primary.test, result.primary.p), result.alpha
    ranked, f = _kruskal_wallis(result), chosen_f(result)
    if test == "ranks" and ranked and p is not None:
        evidence = f"Kruskal-Wallis {equation('H', ranked.statistic, ranked.df)}, {p_phrase(p, alpha)}"
        lead = [
            ranks_differ("values tend to be larger in some groups than in others", p, alpha, evidence),
            Text("This test compares ranks, not means."),
        ]
    elif test != "ranks" and f:
        evidence = ("Welch's " if test == "welch" else "") + f_phrase(f, alpha)
        lead = [means_differ(f"the group {advice.means_word(result.transform)}", f.p, alpha, evidence)]
    else:
        reason = result.notes[{"classic": "anova", "welch": "welch", "ranks": "kruskal_wallis"}[test]]
        return [Text(reason, "lead", _USE_CLASSIC if result.anova.between.p is not None else None)]
    same = Text("To show that two groups are nearly the same, test them for equivalence on the t-test's page.", "quiet")
    return [
        *lead,
        *advice.transform_notice(result.notes),
        *advice.lines(cautions(result)),
        *[same] * ((p or 0) >= alpha),
    ]


def _cited_effect(result: OneWayResult) -> str:
    """ω², with the interval of the share that it estimates, where that interval tells something."""
    size = result.effect_size
    if size is None or size.eta_squared_ci is None:
        return ""
    low, high = size.eta_squared_ci
    telling = low <= size.omega_squared <= high and apa_share(low) != apa_share(high)
    limits = f", {percent(result.confidence)} CI [{apa_share(low)}, {apa_share(high)}]" * telling
    return f", ω² = {apa_share(size.omega_squared)}{limits}"


def cited_test(result: OneWayResult) -> tuple[str, str]:
    """The name of the chosen test, and its statistics in APA style."""
    p, ranked, f = result.primary.p, _kruskal_wallis(result), chosen_f(result)
    if result.primary.test == "ranks":
        return (
            "A Kruskal-Wallis test",
            f"{equation('H', ranked.statistic, ranked.df)}, {apa_p(p)}" if ranked and p is not None else "",
        )
    if result.primary.test == "welch":
        return "Welch's ANOVA", apa_f(f) if f else ""
    if result._data.has_other_factors:
        return "An F test against the error term of the original analysis", apa_f(f) if f else ""
    return "A one-way ANOVA", apa_f(f) + _cited_effect(result) if f else ""


def pooled_source(result: OneWayResult) -> str:
    """A sentence on where the error came from, if that was not the groups' own spreads."""
    pooled = result._data.pooled
    if pooled is None:
        return ""
    spread = f"{POOLED_KINDS[pooled.kind]} of {cells.typed(pooled.value).text}"
    return f"The error was calculated from a pooled {spread} on {pooled.df:,} df."


def citation(result: OneWayResult) -> list[Section]:
    if result.primary.p is None:
        return []
    (name, statistics), ranks = cited_test(result), result.primary.test == "ranks"
    what = f"difference {'in ranks among' if ranks else 'among the means of'} the {result._data.k} groups"
    finding = apa_finding(what, result.primary.p, result.alpha)
    scale = "" if ranks else advice.on_scale(result.transform)
    return [advice.citation(f"{name}{scale} showed {finding}, {statistics}.", cautions(result))]
