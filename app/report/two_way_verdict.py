"""What the two-way result says, in plain words and in a sentence to cite."""

from collections.abc import Mapping

from ..errors import listed
from ..stats.results import FTest
from ..stats.two_way import EffectRow, TwoWayResult
from . import advice
from .cells import percent
from .model import Citation, Section, Text
from .phrases import apa_f, apa_finding, apa_share, as_test, f_phrase, noted, p_phrase


def effect_rows(result: TwoWayResult) -> dict[str, EffectRow]:
    return {key: row for key in ("a", "b", "interaction") if (row := getattr(result.anova, key))}


def effect_tests(result: TwoWayResult) -> dict[str, FTest]:
    rows = effect_rows(result).items()
    return {key: test for key, row in rows if (test := as_test(row, getattr(result.anova, row.denominator)))}


def verdict(result: TwoWayResult, names: Mapping[str, str]) -> list[Text]:
    tests, alpha = effect_tests(result), result.alpha
    cautions = [Text(note, "warning") for note in noted(result.notes, "anova")]
    if not tests:
        return [Text("No effect can be tested with this input.", "lead"), *cautions]

    def effects(shown: bool) -> str:
        subjects = {key: "an interaction" if key == "interaction" else f"an effect of {names[key]}" for key in tests}
        chosen = [f"{subjects[key]} ({f_phrase(it, alpha)})" for key, it in tests.items() if (it.p < alpha) == shown]
        return listed(chosen, last="and" if shown else "or")

    parts = [f"there is evidence of {effects(True)}"] if effects(True) else []
    parts += [f"there is not enough evidence of {effects(False)}"] if effects(False) else []
    lines = [Text(f"At the {percent(alpha)} level, {', but '.join(parts)}.", "lead")]
    if "interaction" in tests and tests["interaction"].p < alpha:
        hint = "" if result.random else " Look at the plot, and compare levels within each level of the other factor."
        lines.append(
            Text(f"The effect of {names['a']} depends on {names['b']}, so the main effects can mislead.{hint}")
        )
    bartlett_p = result.bartlett.p if result.bartlett else None
    spreads = advice.unequal_variances("Bartlett's test", bartlett_p, result.assumptions, alpha)
    otherwise = _without_normality(result, names, tests)
    if spreads:
        remedy = "" if advice.non_normal(result.assumptions, alpha) or not result.assumptions else f" {otherwise}"
        cautions.append(
            Text(f"{spreads}, which these F tests assume. Treat borderline results with care.{remedy}", "warning")
        )
    if not spreads or advice.non_normal(result.assumptions, alpha):
        cautions += advice.advice(result.assumptions, alpha, "The F test", otherwise)
    return lines + advice.transform_notice(result.notes) + cautions


def _without_normality(result: TwoWayResult, names: Mapping[str, str], tests: Mapping[str, FTest]) -> str:
    """Which tests suit better than F, and whether they come to the same conclusions."""
    free = result.distribution_free
    better = (free.bdm or free.permutation) if free else None
    if free is None or better is None:
        return "A transform may help."
    name = "Brunner-Dette-Munk" if free.bdm else "permutation"
    others = {key: other for key in tests if (other := getattr(better, key))}
    differing = [
        f"{names[key]} ({p_phrase(it.p, result.alpha)})"
        for key, it in others.items()
        if (it.p < result.alpha) != (tests[key].p < result.alpha)
    ]
    outcome = f"they come to another conclusion on {listed(differing)}" if differing else "they agree with the F tests"
    return f"The {name} tests below suit these data better; {outcome}."


def citation(result: TwoWayResult, names: Mapping[str, str]) -> list[Section]:
    rows, findings = effect_rows(result), []
    for key, test in effect_tests(result).items():
        what = f"{names[key]} interaction" if key == "interaction" else f"effect of {names[key]}"
        size = apa_share(rows[key].partial_eta_squared or 0)
        findings.append(f"{apa_finding(what, test.p, result.alpha)}, {apa_f(test)}, partial η² = {size}")
    if not findings:
        return []
    kind = "nested" if result.nested else "two-way"
    sums = "" if result._model.balanced else f" with Type {'I' * result.ss_type} sums of squares"
    joined = "; and ".join(filter(None, ["; ".join(findings[:-1]), findings[-1]]))
    return [
        Section(
            "A sentence to cite",
            [Citation(f"A {kind} ANOVA{advice.on_scale(result.transform)}{sums} showed {joined}.")],
        )
    ]
