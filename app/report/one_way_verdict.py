"""What the one-way result says, in plain words and in a sentence to cite."""

from ..stats.one_way import OneWayResult
from ..stats.results import FTest
from . import advice
from .cells import percent
from .model import Citation, Section, Text
from .phrases import apa_f, apa_finding, apa_share, as_test, f_phrase, means_differ


def unequal_variances(result: OneWayResult) -> str:
    """The evidence against equal variances, or nothing."""
    p = result.bartlett.p if result.bartlett else None
    return advice.unequal_variances("Bartlett's test", p, result.assumptions, result.alpha)


def _rank_test(result: OneWayResult) -> advice.Alternative | None:
    """The rank test that the verdict rests on, where the observations are not normal."""
    tests = result.distribution_free
    if tests is None or not advice.non_normal(result.assumptions, result.alpha):
        return None
    if tests.bdm and advice.unequal_spread(result.assumptions, result.alpha):
        return advice.Alternative("Brunner-Dette-Munk", apa_f(tests.bdm).rpartition(", p")[0], tests.bdm.p)
    test = tests.kruskal_wallis
    return advice.Alternative("Kruskal-Wallis", f"H({test.df}) = {test.statistic:.2f}", test.p) if test else None


def _trusted_welch(result: OneWayResult) -> FTest | None:
    """Welch's test, where the verdict rests on it."""
    return result.welch if unequal_variances(result) else None


def verdict(result: OneWayResult) -> list[Text]:
    classic, alpha = as_test(result.anova.between, result.anova.within), result.alpha
    if classic is None:
        return [Text(result.notes["anova"], "lead")]
    welch, ranked = _trusted_welch(result), _rank_test(result)
    evidence = f"Welch's {f_phrase(welch, alpha)}" if welch else f_phrase(classic, alpha)
    spreads = advice.unequal_spread(result.assumptions, alpha)
    otherwise = f"{f'{spreads}. ' if spreads else ''}So the {ranked.name if ranked else 'rank'} test suits these data."
    otherwise += " It compares ranks, not means; Dunn's test below compares the pairs."
    reason = advice.advice(result.assumptions, alpha, "Welch's ANOVA" if welch else "The F test", otherwise)
    notice = advice.transform_notice(result.notes)
    if ranked:
        return [*advice.led_by(ranked, "the groups", alpha, reason, f"the means give {evidence}"), *notice]
    lead = means_differ(f"the group {advice.means_word(result.transform)}", (welch or classic).p, alpha, evidence)
    return [lead, *notice, *(Text(caution, "warning") for caution in _variance_cautions(result, classic)), *reason]


def _variance_cautions(result: OneWayResult, classic: FTest) -> list[str]:
    welch, alpha, evidence = result.welch, result.alpha, unequal_variances(result)
    if welch is None:
        return [f"The F test assumes equal variances, and that cannot be checked here. {result.notes['bartlett']}"]
    disagree = (welch.p < alpha) != (classic.p < alpha)
    if evidence:
        chosen = result.comparisons is None or result.comparisons.method == "games-howell"
        pairwise = "" if chosen else " To compare pairs, choose Games-Howell under Options."
        return [
            f"{evidence}. The classic F test in the table below assumes them; it gives {f_phrase(classic, alpha)}, so "
            f"the two tests {'disagree' if disagree else 'agree'}. Trust Welch's, which allows for unequal variances."
            f"{pairwise}"
        ]
    if disagree:
        return [
            f"Welch's ANOVA and the classic test disagree: Welch's gives {f_phrase(welch, alpha)}. The variances were "
            "not shown to differ, but such a difference is easily missed. Unless you know them to be equal, trust "
            "Welch's, and treat the result as borderline."
        ]
    return []


def citation(result: OneWayResult) -> list[Section]:
    classic, size = as_test(result.anova.between, result.anova.within), result.effect_size
    if classic is None or size is None or size.eta_squared_ci is None:
        return []
    if ranked := _rank_test(result):
        return [advice.cited_alternative(ranked, f"difference among the {result._data.k} groups", result.alpha)]
    welch, scale = _trusted_welch(result), advice.on_scale(result.transform)
    test = welch or classic
    finding = apa_finding(f"difference among the means of the {result._data.k} groups", test.p, result.alpha)
    if welch:
        text = f"Because the variances were unequal, Welch's ANOVA was used{scale}. It showed {finding}, {apa_f(test)}."
    else:
        low, high = map(apa_share, size.eta_squared_ci)
        effect = f"η² = {apa_share(size.eta_squared)}, {percent(result.confidence)} CI [{low}, {high}]"
        text = f"A one-way ANOVA{scale} showed {finding}, {apa_f(test)}, {effect}."
    return [Section("A sentence to cite", [Citation(text)])]
