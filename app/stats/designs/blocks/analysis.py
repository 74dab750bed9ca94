"""Randomized blocks and Latin squares, from their margins alone or from their observations."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ....errors import Problems
from ....language import say
from ...arrays import Interval
from ...inputs import rules
from ...inputs.exact import Number, difference
from ...methods.assumptions import Assumptions, check_assumptions
from ...methods.comparisons import OF_MODELS, Comparisons, Differences, adjusted, all_pairs
from ...methods.estimates import Estimate
from ...methods.transforms import BackTransformed, back_transformed, transformed
from ...results import INLINE, Notes, Row, error_row, tested_row
from . import error_ss as margin_error
from .margin import Levels, Margin, check_one_table, read_levels
from .observed_table import Observations, ObservedTable, read_observed_table


@dataclass(frozen=True)
class BlockTable:
    treatment: Row
    block: Row
    error: Row
    total: Row


@dataclass(frozen=True)
class LatinSquareTable:
    treatment: Row
    row: Row
    column: Row
    error: Row
    total: Row


@dataclass(frozen=True)
class TreatmentResult:
    """`ci` comes from the error mean square, and so holds for these blocks, or these rows and columns."""

    name: str
    n: int
    mean: float
    ci: Interval


@dataclass(frozen=True)
class MarginsResult:
    confidence: float
    alpha: float
    anova: BlockTable | LatinSquareTable
    treatments: tuple[TreatmentResult, ...]
    comparisons: Comparisons | None
    transform: str | None
    back_transformed: BackTransformed | None = field(metadata=INLINE)
    assumptions: Assumptions | None = field(metadata=INLINE)
    notes: Notes
    _margins: tuple[Margin, ...] = field(repr=False, compare=False)


def _compared(treatments: Margin, error: Row, method: str, alpha: float) -> Comparisons:
    means, se = treatments.means, math.sqrt(2 * (error.ms or 0) / treatments.size)
    estimates = {
        (one, other): Estimate(difference(means[one], means[other]), se, error.df or 1)
        for one, other in all_pairs(len(means))
    }
    return adjusted(Differences(treatments.names, list(map(float, means)), estimates), method, alpha)


def _read_margins(given: Mapping[str, object], problems: Problems) -> list[Margin]:
    levels = {name: read_levels(name, items, problems) for name, items in given.items()}
    counts = [len(names) for names, _, _ in levels.values()]
    if len(counts) == 3 and all(counts) and (len(set(counts)) > 1 or counts[0] < 3):
        treatments, rows, columns = counts
        odd = [name for name, count in zip(levels, counts, strict=True) if counts.count(count) == 1] or ["treatments"]
        problems.add(
            odd[0],
            say(
                "A Latin square has equally many of each, and at least 3. Here there are {treatments} "
                "treatments, {rows} rows and {columns} columns.",
                treatments=treatments,
                rows=rows,
                columns=columns,
            ),
        )
    if problems:
        return []
    return [Margin(name, *parts, counts[0] * counts[1] // len(parts[0])) for name, parts in levels.items()]


def _assumptions(table: ObservedTable, notes: Notes) -> Assumptions:
    found = check_assumptions(table.by_treatment, table.residuals, notes, spread_of=table.scaled_residuals)
    if table.by_treatment.k == 2:
        notes["levene"] = notes["fligner"] = say(
            "Two treatments' residuals mirror each other, so their spreads are equal."
        )
        return replace(found, levene=None, fligner=None)
    notes.setdefault("levene", say("The spreads compared are those of the treatments' residuals, so p is approximate."))
    return found


def _analyse(
    given: Mapping[str, object], observations: object, confidence: Number, transform: str | None, method: str = "tukey"
) -> MarginsResult:
    problems, table = Problems(), None
    if observations is None:
        margins = _read_margins(given, problems)
        transformed([], transform, "", problems)
    else:
        if any(levels is not None for levels in given.values()):
            problems.add("observations", say("Give either the observations or the margins, not both."))
        table = read_observed_table([name.removesuffix("s") for name in given], observations, transform, problems)
        margins = table.margins if table else []
    alpha = rules.read_alpha(confidence, problems)
    problems.check("comparisons", rules.one_of(OF_MODELS), method, "")
    problems.raise_any()
    if not table:
        check_one_table(margins)

    notes, first = Notes(), margins[0]
    total_df = first.size * len(first.names) - 1
    error_ss = math.fsum(table.residuals**2) if table else margin_error.error_ss(margins)
    error = error_row(error_ss, total_df - sum(margin.df for margin in margins))
    rows = [tested_row(margin.ss, margin.df, error, alpha) for margin in margins]
    rows += [error, Row(sum(margin.ss for margin in margins) + error_ss, total_df)]
    if not error_ss:
        notes["anova"] = say("F is undefined, because the error SS is 0: the factors account for every observation.")
    if not table:
        margin_error.note_on_rounding(margins, rows[0], error, notes)
    se = math.sqrt((error.ms or 0) / first.size)
    treatments = tuple(
        TreatmentResult(name, first.size, float(mean), Estimate(float(mean), se, error.df or 1).interval(alpha))
        for name, mean in zip(first.names, first.means, strict=True)
    )
    compared = notes.attempt("comparisons", _compared, first, error, method, alpha)
    pairs = [("", pair) for pair in compared.pairs] if compared else []
    return MarginsResult(
        confidence=float(confidence),
        alpha=alpha,
        anova=BlockTable(*rows) if len(margins) == 2 else LatinSquareTable(*rows),
        treatments=treatments,
        comparisons=compared,
        transform=transform,
        back_transformed=back_transformed(transform, treatments, pairs, notes),
        assumptions=_assumptions(table, notes) if table else None,
        notes=notes,
        _margins=tuple(margins),
    )


def block(
    treatments: Levels | None = None,
    blocks: Levels | None = None,
    *,
    observations: Observations | None = None,
    confidence: Number = 0.95,
    transform: str | None = None,
    comparisons: str = "tukey",
) -> MarginsResult:
    """Analyse randomized blocks with one observation per treatment and block. Raises `InputError`.

    Give both margins, with the SDs of either; or `observations` with the keys treatment, block and value.
    """
    return _analyse({"treatments": treatments, "blocks": blocks}, observations, confidence, transform, comparisons)


def latin_square(
    treatments: Levels | None = None,
    rows: Levels | None = None,
    columns: Levels | None = None,
    *,
    observations: Observations | None = None,
    confidence: Number = 0.95,
    transform: str | None = None,
) -> MarginsResult:
    """Analyse a Latin square with one observation per cell. Raises `InputError`.

    Give the margins, with the SDs of any one; or `observations` with the keys treatment, row, column and value.
    """
    return _analyse({"treatments": treatments, "rows": rows, "columns": columns}, observations, confidence, transform)
