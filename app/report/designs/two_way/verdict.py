"""What the two-way result says, in plain words and in a sentence to cite."""

from collections.abc import Mapping

from ....stats.designs.two_way.analysis import EffectRow, TwoWayResult
from ....stats.results import FTest
from ...model import Section, Text
from ...parts import advice
from ...parts.phrases import apa_f, apa_finding, apa_share, as_test, effects_found, noted


def effect_rows(result: TwoWayResult) -> dict[str, EffectRow]:
    return {key: row for key in ("a", "b", "interaction") if (row := getattr(result.anova, key))}


def effect_tests(result: TwoWayResult) -> dict[str, FTest]:
    rows = effect_rows(result).items()
    return {key: test for key, row in rows if (test := as_test(row, getattr(result.anova, row.denominator)))}


def verdict(result: TwoWayResult, names: Mapping[str, str]) -> list[Text]:
    tests, alpha = effect_tests(result), result.alpha
    cautions = [Text(note, "warning") for note in noted(result.notes, "anova")]
    named = {
        "an interaction" if key == "interaction" else f"an effect of {names[key]}": it for key, it in tests.items()
    }
    lines = [effects_found(named, alpha)]
    if not tests:
        return lines + cautions
    if "interaction" in tests and tests["interaction"].p < alpha:
        hint = "" if result.random else " Look at the plot, and compare levels within each level of the other factor."
        lines.append(
            Text(f"The effect of {names['a']} seems to depend on {names['b']}, so the main effects can mislead.{hint}")
        )
    return lines + advice.transform_notice(result.notes) + cautions + advice.lines(_cautions(result))


def _unequal_variances(result: TwoWayResult) -> str:
    p = result.bartlett.p if result.bartlett else None
    return advice.unequal_variances("Bartlett's test", p, result.assumptions, result.alpha)


def own_spreads(result: TwoWayResult) -> bool:
    return bool(_unequal_variances(result))


def _cautions(result: TwoWayResult) -> list[advice.Caution]:
    tests, alpha, found = effect_tests(result), result.alpha, []
    if spreads := _unequal_variances(result):
        # Unequal variances can move a p severalfold.
        near = any(alpha / 5 < it.p < 3 * alpha for it in tests.values()) or not result._model.balanced
        way = advice.pooling_error(result._model.data).replace("its p", "each p").replace("groups", "cells")
        cited = "The variances appeared unequal, so these p values are approximate." * near
        found.append(advice.warning(f"{spreads}, which these F tests assume. {way}", None, cited))
    shuffled = result.distribution_free.permutation if result.distribution_free else None
    contradicted = any(
        advice.disagree(it.p, other.p, alpha) for key, it in tests.items() if (other := getattr(shuffled, key, None))
    )
    return found + advice.normality(result.assumptions, alpha, own_spreads=bool(spreads), contradicted=contradicted)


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
        advice.citation(f"A {kind} ANOVA{advice.on_scale(result.transform)}{sums} showed {joined}.", _cautions(result))
    ]
