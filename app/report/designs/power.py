"""The plan of a study: its size and its power."""

import math

from ...errors import listed
from ...stats.designs.power import PowerResult
from ..model import Block, Cell, Figure, Report, Section, Step, Table, Text, columns, working_section
from ..parts import advice, cells
from ..parts.formulas import term, total
from ..plots import Curve, CurvePlot, Point


def _share(power: float) -> str:
    """Rounded down, so that it never promises more than there is."""
    return "over 99.9%" if power > 0.999 else f"{math.floor(round(1000 * power, 6)) / 10:g}%"


def report(result: PowerResult) -> Report:
    k, n, level = len(result.means), result.n, cells.percent(result.alpha)
    test = "a two-sided t-test" if k == 2 else "a one-way ANOVA"
    size = f"{n:,} in each of the {k} groups, {result.total:,} in all"
    start = f"With {size}," if result.wanted_power is None else f"You need {size}. Then"
    verdict = [
        Text(f"{start} {test} at the {level} level has a power of {_share(result.power)}.", "lead"),
        Text("Power is the chance of a significant result if the true means and SD are those that you entered."),
        Text(
            "Means and SDs from a small study are uncertain, and a somewhat smaller true effect needs many more "
            "subjects. Add some for dropouts too.",
            "warning",
        ),
    ]
    rows = [
        [Cell("N of each group"), cells.degrees(n)],
        [Cell("N in all"), cells.degrees(result.total)],
        [Cell("Power"), cells.number(result.power)],
        [Cell("Cohen's f"), cells.number(result.cohens_f)],
    ]
    sizes, powers = [it.n for it in result.curve], [100 * it.power for it in result.curve]
    curves = [
        Curve(sizes, powers),
        Curve([sizes[0], sizes[-1]], [100 * (result.wanted_power or result.power)] * 2, "dashed"),
    ]
    least, most = (_share(result.curve[at].power) for at in (0, -1))
    blocks: list[Block] = [
        Table("The plan", columns("Measure", "Value"), rows, ["For normal data with one SD, in groups of equal size."]),
        Figure(
            "power",
            "The power for each size of the groups. The point marks this plan.",
            f"The power runs from {least} at N = 2 to {most} at {sizes[-1]:,}.",
            CurvePlot("Power (%)", "N of each group", curves, [(n, Point(100 * result.power, None))]),
        ),
    ]
    means = listed(cells.short(it, 10) for it in result.means)
    sentence = (
        f"With {n:,} subjects in each of {k} groups, {test} at the {level} level has a power of {_share(result.power)} "
        f"for true means of {means} with a common SD of {cells.short(result.sd)}."
    )
    sections = [Section("", blocks), working_section(_steps(result)), advice.citation(sentence)]
    return Report(verdict, sections, "The power of the one-way F test, from the noncentral F distribution.")


def _steps(result: PowerResult) -> list[Step]:
    k, n = len(result.means), result.n
    grand = term(math.fsum(result.means) / k, 9)
    squares, df = total(result.means, lambda it: f"({term(it, 12)} − {grand})²"), k * (n - 1)
    return [
        Step(
            "Measure how far the true means μ lie from their mean M, in units of the SD σ.",
            [
                f"M = ({total(result.means, lambda it: term(it, 12))}) / {k} = {grand}",
                f"λ = n Σ (μ − M)² / σ² = {n} × ({squares}) / {term(result.sd)}² = {term(result.noncentrality)}",
            ],
        ),
        Step(
            "Find how often F would exceed its critical value.",
            [
                f"df = k (n − 1) = {k} × ({n} − 1) = {df}",
                f"critical F on {k - 1} and {df} df = {term(result.f_critical)}",
                f"power = the area beyond that under the F curve with noncentrality λ: {term(result.power)}",
            ],
        ),
    ]
