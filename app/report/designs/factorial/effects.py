"""The effects of a factorial design in words, and their table."""

import numpy as np

from ....errors import listed
from ....language import say, sentences, to_say
from ....stats.designs.factorial.analysis import FactorialResult, effects_of
from ....stats.designs.factorial.fit import EffectRow
from ....stats.designs.factorial.trial import KEYS
from ....stats.methods.comparisons import holm
from ....stats.results import FTest
from ...model import Cell, Column, Table, Text, columns
from ...parts import cells, tables
from ...parts.phrases import an_effect, effects_found, f_phrase, noted

_SOURCES = {
    "block": to_say("Blocks"),
    "whole_plot_error": to_say("Whole-plot error"),
    "subjects": to_say("Subjects"),
    "error": to_say("Error"),
}
_MOST_IN_THE_LEAD = 3


def factors_of(result: FactorialResult, key: str) -> list[str]:
    return [result.factors[KEYS.index(it)] for it in key]


def source(result: FactorialResult, key: str) -> str:
    if key.startswith("error") and len(result.within_subjects) > 1:
        names = factors_of(result, key.removeprefix("error_")) if key != "error" else result.within_subjects
        return say("Error of {factors}", factors=" × ".join(names))
    return say(_SOURCES[key]) if key in _SOURCES else " × ".join(factors_of(result, key))


def tests_of(result: FactorialResult) -> dict[str, FTest]:
    """From the highest interaction down. Those within subjects have Greenhouse and Geisser's df."""
    found = {}
    for key, row in sorted(effects_of(result.anova).items(), key=lambda it: (-len(it[0]), it[0])):
        if row.f is not None and row.df and row.df_error and row.chosen_p is not None:
            epsilon = row.greenhouse_geisser or 1
            found[key] = FTest(row.f, epsilon * row.df, epsilon * row.df_error, row.chosen_p)
    return found


def _lead(result: FactorialResult, tests: dict[str, FTest]) -> list[Text]:
    alpha, shown = result.alpha, [key for key, it in tests.items() if it.p < result.alpha]
    highest = [key for key in shown if not any(set(key) < set(other) for other in shown)]
    covered = [key for key in tests if any(set(key) < set(other) for other in highest)]
    if len(tests) <= _MOST_IN_THE_LEAD or not tests:
        said = [key for key in tests if key not in covered]
    elif not shown:
        text = say(
            "At the {level} level, there is not enough evidence of any effect or interaction.",
            level=cells.percent(alpha),
        )
        return [Text(sentences(text, say("That does not show that there is none.")), "lead")]
    else:
        said = highest
    lines = [effects_found({an_effect(factors_of(result, key)): tests[key] for key in said}, alpha)]
    if covered:
        lines.append(
            Text(
                say(
                    "In an interaction, the effect of one factor depends on the level of another. The table's rows "
                    "for {effects} are averages over that, and can mislead.",
                    effects=listed((source(result, it) for it in covered), 6),
                )
            )
        )
    if len(said) + len(covered) < len(tests):
        lines.append(
            Text(say("There is not enough evidence of the other effects. That does not show that they are absent."))
        )
    return lines


def _on_many_tests(result: FactorialResult, tests: dict[str, FTest]) -> list[Text]:
    if len(tests) < 2:
        return []
    ps = np.array([it.p for it in tests.values()])
    text = say(
        "{count} effects were tested, each at {level}, so one may stand out by chance.",
        count=len(tests),
        level=cells.percent(result.alpha),
    )
    kept = [source(result, key) for key, p in zip(tests, holm(ps), strict=True) if p < result.alpha]
    if kept:
        text = sentences(
            text, say("Allowing for that by Holm's method, the evidence holds for {names}.", names=listed(kept))
        )
    elif ps.min() < result.alpha:
        return [
            Text(sentences(text, say("Allowing for that by Holm's method, the evidence holds for none.")), "warning")
        ]
    return [Text(text, "quiet")]


def verdict(result: FactorialResult, tests: dict[str, FTest]) -> list[Text]:
    lines = [*_lead(result, tests), *_on_many_tests(result, tests)]
    if result.equal_slopes and result.equal_slopes.p < result.alpha:
        text = say(
            "The covariates' slopes differ between the groups: {statistics}. The groups' differences then "
            "depend on the covariates' values, and one adjusted difference can mislead.",
            statistics=f_phrase(result.equal_slopes, result.alpha),
        )
        lines.append(Text(text, "warning"))
    return lines + [Text(it, "warning") for it in noted(result.notes, "left_out", "anova")]


def is_corrected(result: FactorialResult) -> bool:
    return any((it.greenhouse_geisser or 1) < 1 - 1e-9 for it in effects_of(result.anova).values())


def anova_table(result: FactorialResult) -> Table:
    several = sum(not isinstance(it, EffectRow) for it in result.anova.values()) > 1
    corrected, rows = is_corrected(result), []
    for it in result.covariates:
        numbers = [cells.squares(it.ss), cells.degrees(1), cells.squares(it.ss), cells.statistic(it.f)]
        rows.append([Cell(it.name), *numbers, cells.p_value(it.p)])
    for key, row in result.anova.items():
        tested = [cells.BLANK] * (2 + 2 * corrected + several)
        if isinstance(row, EffectRow):
            tested = [cells.statistic(row.f), cells.p_value(row.chosen_p)]
            epsilon = cells.BLANK if row.greenhouse_geisser is None else cells.number(row.greenhouse_geisser)
            tested += [epsilon, cells.p_value(row.p)] if corrected else []
            tested += [Cell(source(result, row.denominator))] if several else []
        rows.append([*tables.source_cells(source(result, key), row), *tested])
    heads = columns(
        say("Source"), say("SS"), say("df"), say("MS"), "F", "p", *(("ε", say("Uncorrected p")) if corrected else ())
    )
    notes = [say(tables.ANOVA_KEY), say("Sums of squares are of Type {type}.", type="I" * result.ss_type)]
    if corrected:
        notes.append(say("Within subjects, p has Greenhouse and Geisser's correction: both df are multiplied by ε."))
    if not several:
        notes.append(say("Every F is taken over the error's mean square."))
    return Table(
        say("Analysis of variance"), [*heads, Column(say("F is over"), "text")] if several else heads, rows, notes
    )
