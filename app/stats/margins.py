"""Randomized blocks and Latin squares, from their margins alone."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..errors import Problems, listed, refusal
from . import rules
from .comparisons import Comparisons, Contrasts, adjusted, all_pairs
from .distributions import t_critical
from .exact import Number, difference
from .margin import Levels, Margin, check_one_table, read_levels
from .results import Interval, Notes, Row, around, error_row, tested_row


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
    notes: Notes
    _margins: tuple[Margin, ...] = field(repr=False, compare=False)


def sd_source(margins: Sequence[Margin]) -> Margin:
    """The margin whose SDs give the error: the treatments, if they have them."""
    for margin in margins:
        if margin.sds:
            return margin
    raise refusal("Give the SDs of one margin. Means alone do not tell the error.", "treatments.0.sd")


def _error_range(margins: Sequence[Margin]) -> Interval:
    source = sd_source(margins)
    least, most = np.sum([margin.ss_range for margin in margins if margin is not source], axis=0)
    return float(source.ss_within_range[0] - most), float(source.ss_within_range[1] - least)


def _error_ss(margins: Sequence[Margin]) -> float:
    source = sd_source(margins)
    others = [margin for margin in margins if margin is not source]
    ss = source.ss_within - sum(margin.ss for margin in others)
    if abs(ss) <= 1e-13 * source.ss_within:
        return 0.0
    if ss < 0:
        cause = "Rounding may be the cause: give more digits." if _error_range(margins)[1] >= 0 else "Are they SEs?"
        problems = Problems()
        problems.add(
            source.field,
            f"The SDs of the {source.field} are too small: they leave a negative error SS, {ss:.6g}, which no "
            f"table can have. {cause}",
        )
        for margin in others:
            problems.add(margin.field, f"Or the means of the {margin.field} lie too far apart. Check them too.")
        problems.raise_any()
    return ss


def _note_on_rounding(margins: Sequence[Margin], treatment: Row, error: Row, notes: Notes) -> None:
    """The error SS is a difference, so the rounding of its parts can weigh heavily."""
    (least, most), (low, high) = _error_range(margins), margins[0].ss_range
    threshold = (treatment.f_critical or 0) * margins[0].df / (error.df or 1)
    if error.ss and low < threshold * most and high > threshold * least:
        notes["rounding"] = (
            "If the means and SDs are rounded, that alone might change the conclusion about the treatments: the error "
            f"SS could lie anywhere from {max(least, 0):.4g} to {most:.4g}. More digits would settle it."
        )


def _tukey(treatments: Margin, error: Row, alpha: float) -> Comparisons:
    indices = all_pairs(len(treatments.names))
    differences = np.array([difference(treatments.means[first], treatments.means[second]) for first, second in indices])
    errors = np.full(len(indices), math.sqrt(2 * (error.ms or 0) / treatments.size))
    dfs = np.full(len(indices), float(error.df or 1))
    means = [float(mean) for mean in treatments.means]
    return adjusted(Contrasts(treatments.names, means, indices, differences, errors, dfs), "tukey", alpha)


def _read_margins(given: Mapping[str, object], problems: Problems) -> list[Margin]:
    levels = {name: read_levels(name, items, problems) for name, items in given.items()}
    counts = [len(names) for names, _, _ in levels.values()]
    if len(counts) == 3 and all(counts) and (len(set(counts)) > 1 or counts[0] < 3):
        sizes = listed(f"{count} {name}" for name, count in zip(levels, counts, strict=True))
        odd = [name for name, count in zip(levels, counts, strict=True) if counts.count(count) == 1] or ["treatments"]
        problems.add(odd[0], f"A Latin square has equally many of each, and at least 3. Here there are {sizes}.")
    if problems:
        return []
    return [Margin(name, *parts, counts[0] * counts[1] // len(parts[0])) for name, parts in levels.items()]


def _analyse(given: Mapping[str, object], confidence: Number) -> MarginsResult:
    problems = Problems()
    margins = _read_margins(given, problems)
    alpha = rules.read_alpha(confidence, problems)
    problems.raise_any()
    check_one_table(margins)

    notes, treatments = Notes(), margins[0]
    total_df = treatments.size * len(treatments.names) - 1
    error = error_row(_error_ss(margins), total_df - sum(margin.df for margin in margins))
    rows = [tested_row(margin.ss, margin.df, error, alpha) for margin in margins]
    rows += [error, Row(sum(margin.ss for margin in margins) + (error.ss or 0), total_df)]
    if not error.ss:
        notes["anova"] = "F is undefined, because the error SS is 0: the factors account for every observation."
    if len(with_sds := [margin.field for margin in margins if margin.sds]) > 1:
        notes["anova.checked"] = f"The SDs of the {listed(with_sds)} agree with each other, within their rounding."
    _note_on_rounding(margins, rows[0], error, notes)
    margin_of_error = t_critical(alpha, error.df or 1) * math.sqrt((error.ms or 0) / treatments.size)
    return MarginsResult(
        confidence=float(confidence),
        alpha=alpha,
        anova=BlockTable(*rows) if len(margins) == 2 else LatinSquareTable(*rows),
        treatments=tuple(
            TreatmentResult(name, treatments.size, float(mean), around(float(mean), margin_of_error))
            for name, mean in zip(treatments.names, treatments.means, strict=True)
        ),
        comparisons=notes.attempt("comparisons", _tukey, treatments, error, alpha),
        notes=notes,
        _margins=tuple(margins),
    )


def block(
    treatments: Levels | None = None, blocks: Levels | None = None, *, confidence: Number = 0.95
) -> MarginsResult:
    """Analyse randomized blocks with one observation per treatment and block. Raises `InputError`.

    The SDs of either margin are enough.
    """
    return _analyse({"treatments": treatments, "blocks": blocks}, confidence)


def latin_square(
    treatments: Levels | None = None,
    rows: Levels | None = None,
    columns: Levels | None = None,
    *,
    confidence: Number = 0.95,
) -> MarginsResult:
    """Analyse a Latin square with one observation per cell. Raises `InputError`.

    The SDs of any one margin are enough.
    """
    return _analyse({"treatments": treatments, "rows": rows, "columns": columns}, confidence)
