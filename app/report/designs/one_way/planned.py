"""The questions that were planned beforehand: contrasts, and the trend over doses."""

import math
import re
from collections.abc import Sequence

from .... import limits
from ....errors import labelled, quoted
from ....language import say, sentences, to_say
from ....stats.designs.one_way import OneWayResult
from ....stats.methods.contrasts import Contrast
from ....stats.methods.trend import Trend, TrendRow
from ....stats.results import FTest
from ...model import Block, Cell, Citation, Column, Figure, Offer, Section, Step, Table, Text, columns
from ...parts import advice, cells, tables
from ...parts.formulas import f_step, mean_term, term, total
from ...parts.phrases import Finding, apa_amount, apa_f, apa_p, equation, in_a_row, noted, p_phrase, unusual_level
from ...plots import Curve, CurvePlot, Point
from .verdict import pooled_source, unequal_variances

_DOSE = re.compile(r"(\D{0,30}?)(\d{1,9}(?:\.\d{1,9})?)(\D{0,20})")
_NO_DOSE = re.compile(r"control[elo]*|testigo|témoin|placebo|vehicle|none|untreated", re.IGNORECASE)
_MOST_WORKED = 5
_TREND = Finding(
    to_say("There is evidence of a linear trend: {evidence}."),
    to_say("There is not enough evidence of a linear trend: {evidence}."),
)
_CITED_TREND = Finding(
    to_say("There was a statistically significant linear trend, {statistics}."),
    to_say("There was no statistically significant linear trend, {statistics}."),
)


def doses_in(names: Sequence[str]) -> list[str]:
    """The numbers in names such as `5 mg`, where all have the same unit. `Group 2` only counts the groups."""
    matches = [_DOSE.fullmatch("0" if _NO_DOSE.fullmatch(it) else it) for it in names]
    kinds = {(it[1].casefold().strip(), it[3].strip()) for it in matches if it and float(it[2])}
    if len(names) < 3 or None in matches or len(kinds) != 1:
        return []
    doses, ((before, unit),) = [it[2] for it in matches if it], kinds
    counting = doses == [str(at + 1) for at in range(len(doses))]
    return (
        doses if len(set(doses)) > 2 and (unit or before.startswith("dos") or "dose" in before or not counting) else []
    )


def offer_of_a_trend(result: OneWayResult) -> list[Block]:
    doses = [] if result.trend or result.primary.test == "ranks" else doses_in(result._data.names)
    offer = Offer("doses", " ".join(doses), say("Test the trend"))
    return (
        [Text(say("The groups' names look like doses. A trend over them is one test in place of many."), offer=offer)]
        if doses
        else []
    )


def _contrasts(found: Sequence[Contrast], result: OneWayResult) -> list[Block]:
    rows = [
        [
            Cell(it.name),
            cells.amount(it.estimate),
            cells.interval(it.ci),
            *map(cells.p_value, (it.p, it.p_holm)),
            cells.statistic(it.statistic),
            cells.degrees(it.df),
            Cell(labelled(say("Weights"), in_a_row(*(cells.short(weight, 3) for weight in it.weights)))),
        ]
        for it in found
    ]
    heads = columns(
        say("Contrast"),
        say("Estimate"),
        tables.interval_column(result.confidence),
        "p",
        say("Holm's p"),
        "t",
        say("df"),
    )
    error = (
        say("These use each group's own variance.")
        if result.primary.test == "welch"
        else say("These use the pooled variance.")
    )
    key = sentences(error, say("p and the intervals hold only for contrasts that were planned before seeing the data."))
    notes = [sentences(key, say("Holm's p allows for their number.")), *noted(result.notes, "contrasts")]
    cited = sentences(*(_cited_contrast(it, result) for it in found[:_MOST_WORKED]))
    table = Table(say("Planned contrasts"), [*heads, Column(say("Weights"), "remark")], rows, notes)
    if not cited:
        return [table]
    return [*_on_pooling(result), table, Citation(f"{cited} {_cited_error(result)}".strip())]


def _on_pooling(result: OneWayResult) -> list[Text]:
    evidence = unequal_variances(result)
    if result.primary.test == "welch" or not evidence:
        return []
    text = sentences(
        evidence, say("These tests assume that they are equal. Their p can then be far too small, or too large.")
    )
    return [Text(text, "warning", advice.use("welch", say("Use each group's own variance")))]


def _cited_error(result: OneWayResult) -> str:
    """How the SE was found, where a reader would not assume it."""
    if result.primary.test == "welch":
        return say("Each group's own variance was used, with Satterthwaite's df.")
    if unequal_variances(result):
        return say("The variances were pooled though they appeared unequal, so p may be misleading.")
    return pooled_source(result)


def _cited_contrast(it: Contrast, result: OneWayResult) -> str:
    if it.statistic is None or it.df is None or it.p is None or it.ci is None or it.p_holm is None:
        return ""
    decimals = max(cells.decimals_of(result._data), cells.decimals_for(0, it.se or 0))
    statistics = in_a_row(
        apa_amount(it.estimate, it.ci, result.confidence, decimals), equation("t", it.statistic, it.df), apa_p(it.p)
    )
    if len(result.contrasts or ()) > 1:
        statistics = say("{statistics} (Holm-adjusted {p})", statistics=statistics, p=apa_p(it.p_holm))
    name = advice.in_scale(quoted(it.name, limits.NAME_LENGTH), result.transform)
    return say("The planned contrast {name} was {statistics}.", name=name, statistics=statistics)


def _as_test(row: TrendRow | None) -> FTest | None:
    if row is None or row.f is None or row.p is None or row.df is None or row.df_error is None:
        return None
    return FTest(row.f, row.df, row.df_error, row.p)


def _as_t(row: TrendRow, sign: float) -> float | None:
    return None if row.f is None else math.copysign(math.sqrt(row.f), sign)


def _trend_table(trend: Trend, result: OneWayResult) -> Table:
    parts = {say("Linear"): trend.linear, say("Quadratic"): trend.quadratic, say("Lack of fit"): trend.lack_of_fit}
    present, notes = {name: it for name, it in parts.items() if it}, noted(result.notes, "trend")
    if result.primary.test == "welch":
        rows = [
            [
                Cell(name),
                cells.statistic(_as_t(it, trend.slope if it is trend.linear else 1)),
                cells.degrees(it.df_error),
                cells.p_value(it.p),
            ]
            for name, it in present.items()
        ]
        key = say("Each part is tested with the groups' own variances. The quadratic t is shown without its sign.")
        return Table(say("Trend over the doses"), columns(say("Part"), "t", say("df"), "p"), rows, [key, *notes])
    rows = [
        [*tables.source_cells(name, it), cells.statistic(it.f), cells.p_value(it.p)] for name, it in present.items()
    ]
    rows.append([*tables.source_cells(say("Within groups"), result.anova.within), cells.BLANK, cells.BLANK])
    key = say("Lack of fit is all that the line leaves, the quadratic part included.")
    return Table(
        say("Trend over the doses"),
        columns(say("Part"), say("SS"), say("df"), say("MS"), "F", "p"),
        rows,
        [key, *notes],
    )


def _trend(trend: Trend, result: OneWayResult) -> list[Block]:
    alpha, level = result.alpha, cells.percent(result.confidence)
    ends = [min(trend.doses), max(trend.doses)]
    line = Curve(ends, [trend.intercept + trend.slope * it for it in ends], "dashed")
    points = [
        (dose, Point(it.mean, it.ci or it.pooled_ci)) for dose, it in zip(trend.doses, result.groups, strict=True)
    ]
    blocks: list[Block] = [
        _trend_table(trend, result),
        Figure(
            "trend",
            say("Means with {level} confidence intervals, and the least-squares line.", level=level),
            say("The line has a slope of {slope} for each unit of dose.", slope=cells.short(trend.slope, 3)),
            CurvePlot(say("Mean and {level} CI", level=level), say("Dose"), [line], points),
            "{outcome}",
        ),
    ]
    linear, misfit = _as_test(trend.linear), _as_test(trend.lack_of_fit or trend.quadratic)
    if linear is None or trend.slope_ci is None:
        return blocks
    decimals = cells.decimals_for(0, trend.slope_se / 10)
    slope = cells.with_interval(trend.slope, trend.slope_ci, result.confidence, decimals)
    by_welch = result.primary.test == "welch"
    statistic = equation("F", linear.statistic, linear.df1, linear.df2)
    if by_welch:
        statistic = equation("t", trend.slope / trend.slope_se, linear.df2)
    evidence = _TREND.at(linear.p, alpha, evidence=in_a_row(statistic, p_phrase(linear.p, alpha)))
    lines = [
        Text(
            sentences(
                say("The slope is {slope} for each unit of dose.", slope=advice.in_scale(slope, result.transform)),
                evidence,
            )
        )
    ]
    size = apa_amount(trend.slope, trend.slope_ci, result.confidence, decimals)
    statistics = f"{in_a_row(statistic, apa_p(linear.p))}; {advice.in_scale(say('slope'), result.transform)} = {size}"
    cited = sentences(_CITED_TREND.at(linear.p, alpha, statistics=statistics), unusual_level(alpha))
    if misfit and misfit.p < alpha:
        text = say(
            "The means depart from a straight line ({p}), so the slope can mislead.", p=p_phrase(misfit.p, alpha)
        )
        lines.append(Text(text, "warning"))
        as_t = in_a_row(equation("t", misfit.statistic**0.5, misfit.df2), apa_p(misfit.p))
        cited = sentences(
            cited,
            say(
                "The means departed from a straight line, {statistics}.", statistics=as_t if by_welch else apa_f(misfit)
            ),
        )
    return [*lines, *_on_pooling(result), *blocks, Citation(f"{cited} {_cited_error(result)}".strip())]


def planned_sections(result: OneWayResult) -> list[Section]:
    sections = []
    if result.contrasts:
        sections.append(Section(say("What do the planned contrasts show?"), _contrasts(result.contrasts, result)))
    if result.trend:
        sections.append(Section(say("Is there a trend over the doses?"), _trend(result.trend, result)))
    elif "trend" in result.notes:
        sections.append(Section(say("Is there a trend over the doses?"), [Text(result.notes["trend"])]))
    return sections


def planned_steps(result: OneWayResult) -> list[Step]:
    data, steps = result._data, []
    for it in (result.contrasts or ())[:_MOST_WORKED]:
        used = [(weight, group) for weight, group in zip(it.weights, data.groups, strict=True) if weight]
        terms = total(used, lambda own: f"{term(own[0], 9)} × {mean_term(own[1])}")
        lines = [f"estimate = Σ w m = {terms} = {term(it.estimate)}"]
        if result.primary.test == "welch":
            shares = total(used, lambda own: f"{term(own[0])}² × {term(own[1]._variance)} / {own[1].n}")
            lines.append(f"SE = √(Σ w² s² / n) = √({shares}) = {term(it.se)}")
        else:
            shares = total(used, lambda own: f"{term(own[0])}² / {own[1].n}")
            lines.append(f"SE = √(MS_{{within}} Σ w² / n) = √({term(data.ms_within)} × ({shares})) = {term(it.se)}")
        lines.append(f"t = estimate / SE = {term(it.estimate)} / {term(it.se)} = {term(it.statistic)}")
        steps.append(Step(say("The contrast “{name}”, with the weights w.", name=it.name), lines))
    if trend := result.trend:
        x = trend.doses - data.n @ trend.doses / data.total
        centred, products = float(data.n @ x**2), float(data.n * x @ data.deviations)
        lines = [
            f"Sxx = Σ n (x − mean x)² = {term(centred)}",
            f"slope = Σ n (x − mean x) (m − M) / Sxx = {term(products)} / {term(centred)} = {term(trend.slope)}",
            f"SS_{{linear}} = slope² × Sxx = {term(trend.slope)}² × {term(centred)} = {term(trend.linear.ss)}",
        ]
        steps.append(Step(say("Fit a line over the doses x."), lines))
        if result.primary.test != "welch":
            steps.append(f_step(say("Test it."), "linear", trend.linear, "within", result.anova.within))
        elif trend.slope_se:
            shares = total(
                list(zip(data.n * x**2, data.variances, strict=True)), lambda it: f"{term(it[0])} × {term(it[1])}"
            )
            lines = [
                f"SE = √(Σ n (x − mean x)² s²) / Sxx = √({shares}) / {term(centred)} = {term(trend.slope_se)}",
                f"t = slope / SE = {term(trend.slope)} / {term(trend.slope_se)} = {term(trend.slope / trend.slope_se)}",
            ]
            steps.append(Step(say("Test it with each group's own variance."), lines))
    return steps
