"""What the two-way result says, in plain words and in a sentence to cite."""

from collections.abc import Mapping

from ....language import say, sentences
from ....stats.designs.two_way.analysis import EffectRow, TwoWayResult
from ....stats.results import FTest
from ...model import Section, Text
from ...parts import advice
from ...parts.phrases import an_effect, as_test, cited_effect, effects_found, noted, partial_eta


def effect_rows(result: TwoWayResult) -> dict[str, EffectRow]:
    return {key: row for key in ("a", "b", "interaction") if (row := getattr(result.anova, key))}


def effect_tests(result: TwoWayResult) -> dict[str, FTest]:
    rows = effect_rows(result).items()
    return {key: test for key, row in rows if (test := as_test(row, getattr(result.anova, row.denominator)))}


def verdict(result: TwoWayResult, names: Mapping[str, str]) -> list[Text]:
    tests, alpha = effect_tests(result), result.alpha
    cautions = [Text(note, "warning") for note in noted(result.notes, "anova")]
    named = {
        say("an interaction") if key == "interaction" else an_effect([names[key]]): it for key, it in tests.items()
    }
    lines = [effects_found(named, alpha)]
    if not tests:
        return lines + cautions
    if "interaction" in tests and tests["interaction"].p < alpha:
        hint = (
            "" if result.random else say("Look at the plot, and compare levels within each level of the other factor.")
        )
        lines.append(
            Text(
                sentences(
                    say(
                        "The effect of {factor} seems to depend on {other}, so the main effects can mislead.",
                        factor=names["a"],
                        other=names["b"],
                    ),
                    hint,
                )
            )
        )
    return lines + advice.transform_notice(result.notes) + cautions + advice.lines(_cautions(result))


def _unequal_variances(result: TwoWayResult) -> str:
    p = result.bartlett.p if result.bartlett else None
    return advice.unequal_variances(say("Bartlett's test"), p, result.assumptions, result.alpha)


def own_spreads(result: TwoWayResult) -> bool:
    return bool(_unequal_variances(result))


def _cautions(result: TwoWayResult) -> list[advice.Caution]:
    tests, alpha, found = effect_tests(result), result.alpha, []
    if spreads := _unequal_variances(result):
        # Unequal variances can move a p severalfold.
        near = any(alpha / 5 < it.p < 3 * alpha for it in tests.values()) or not result._model.balanced
        way = advice.pooling_error(result._model.data, of_cells=True)
        cited = say("The variances appeared unequal, so these p values are approximate.") if near else ""
        found.append(
            advice.warning(sentences(spreads, say("These F tests assume that they are equal."), way), None, cited)
        )
    shuffled = result.distribution_free.permutation if result.distribution_free else None
    contradicted = any(
        advice.disagree(it.p, other.p, alpha) for key, it in tests.items() if (other := getattr(shuffled, key, None))
    )
    return found + advice.normality(result.assumptions, alpha, own_spreads=bool(spreads), contradicted=contradicted)


def citation(result: TwoWayResult, names: Mapping[str, str], factors: tuple[str, str]) -> list[Section]:
    rows = effect_rows(result)
    findings = [
        cited_effect(
            factors if key == "interaction" else [names[key]],
            test,
            partial_eta(rows[key].partial_eta_squared),
            result.alpha,
        )
        for key, test in effect_tests(result).items()
    ]
    if not findings:
        return []
    test = advice.on_scale(say("a nested ANOVA") if result.nested else say("a two-way ANOVA"), result.transform)
    sums = "" if result._model.balanced else say("Sums of squares are of Type {type}.", type="I" * result.ss_type)
    text = sentences(say("The data were analysed by {test}.", test=test), sums, *findings)
    return [advice.citation(text, _cautions(result), result.alpha)]
